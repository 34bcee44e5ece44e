# What all handles can do. Each has the fields `pointer` and `n`, and a method of `free`.

"""
    close(handle)

Frees a Hamiltonian, an integrator, an ensemble or a map now. Otherwise the garbage collector does, which does not know
how much memory it holds.
"""
function Base.close(handle::Handle)::Nothing
    handle.pointer == C_NULL || free(handle)
    handle.pointer = C_NULL
    return nothing
end

# A second object with the same pointer would outlive what it points to.
Base.deepcopy_internal(handle::Handle, ::IdDict) =
    throw(ArgumentError("this $(nameof(typeof(handle))) has no deep copy, since its callbacks are shared; use copy"))

"The pointer that `create` makes."
function created(create::Function)::Ptr{Cvoid}
    out = Ref{Ptr{Cvoid}}(C_NULL)
    check(create(out))
    return out[]
end

state_size(handle::Handle)::Int = 2 * handle.n + 1

# All that an integrator or an ensemble may call while it steps.
stepping_callbacks(handle::Handle)::Vector{Callback} =
    handle.progress === nothing ? handle.callbacks : [handle.callbacks; handle.progress]

Base.show(io::IO, handle::Handle) =
    print(io, nameof(typeof(handle)), "(n = ", handle.n, handle.pointer == C_NULL ? ", closed)" : ")")

# Integrators and ensembles show their plan.
function show_plan(io::IO, handle::Handle)::Nothing
    show(io, handle)
    handle.pointer == C_NULL || print(io, "\n", chomp(describe(handle)))
    return nothing
end

# From a NamedTuple, a Dict or a list of pairs.
function set_parameters!(handle::Handle, parameters::Any)::Handle
    for (name, value) in (parameters isa NamedTuple ? pairs(parameters) : parameters)
        is_array = value isa AbstractVector && handle isa Integrator
        is_array ? set_parameter_array!(handle, name, value) : set_parameter!(handle, name, value)
    end
    return handle
end
