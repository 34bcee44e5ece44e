# What handles remember of how they were made, so that they can be copied.

# The calls that have built a Hamiltonian, and so can build its copy. Each addition takes a Hamiltonian.
struct Recipe
    create::Function
    additions::Vector{Function}
    callbacks::Vector{Callback}
end

Base.copy(recipe::Recipe)::Recipe = Recipe(recipe.create, copy(recipe.additions), copy(recipe.callbacks))

# All that a copy of an integrator or an ensemble needs beside its checkpoint. The recipe gives the callbacks.
struct Origin
    recipe::Union{Recipe,Nothing}
    backend::Any
    threads::Any
end

function Origin(hamiltonian::Union{Handle,Nothing}; backend::Any = nothing, threads::Any = nothing, others...)
    has_callbacks = hamiltonian !== nothing && !isempty(hamiltonian.recipe.callbacks)
    return Origin(has_callbacks ? copy(hamiltonian.recipe) : nothing, backend, threads)
end

callbacks_of(origin::Origin)::Vector{Callback} = origin.recipe === nothing ? Callback[] : origin.recipe.callbacks
