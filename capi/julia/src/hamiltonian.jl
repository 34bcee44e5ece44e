"""
    Hamiltonian(formula; n, options...)
    Hamiltonian(n)

An ordered list of pieces, whose sum is H, on states with `n` positions. If `n` is left out, it is the least with which
the formula can be read. The options are those of [`add!`](@ref).
"""
mutable struct Hamiltonian <: Handle{:contact_hamiltonian}
    pointer::Ptr{Cvoid}
    n::Int
    recipe::Recipe

    function Hamiltonian(recipe::Recipe)
        hamiltonian = finalizer(close, new(created(recipe.create), 0, copy(recipe)))
        hamiltonian.n = size_of(hamiltonian, :n)
        foreach(add -> check(add(hamiltonian)), recipe.additions)
        return hamiltonian
    end
end

Hamiltonian(n::Integer = 1) = Hamiltonian(Recipe(out -> contact_hamiltonian_create(n, out), [], []))

function Hamiltonian(formula::AbstractString; n::Union{Integer,Nothing} = nothing, options...)
    n === nothing || return add!(Hamiltonian(n), formula; options...)
    text = option_text(; options...)
    return Hamiltonian(Recipe(out -> contact_hamiltonian_parse(formula, text, out), [], []))
end

function size_of(hamiltonian::Hamiltonian, name::Name)::Int
    value = Ref{Int64}(0)
    check(contact_hamiltonian_get_size(hamiltonian, String(name), value))
    return value[]
end

free(hamiltonian::Hamiltonian)::Nothing = contact_hamiltonian_free(hamiltonian)

# Makes the C call `add(hamiltonian)`, and keeps it for copies.
function addition!(add::Function, hamiltonian::Hamiltonian)::Hamiltonian
    check(add(hamiltonian))
    push!(hamiltonian.recipe.additions, add)
    return hamiltonian
end

"""
    add!(hamiltonian, formula; lift, gadget, surrogate, ...)

Adds a piece. The keywords are the options of `contact_hamiltonian_add_formula`, such as `lift = :rk4` or `box = (-1, 1)`.
"""
function add!(hamiltonian::Hamiltonian, formula::AbstractString; options...)::Hamiltonian
    text = option_text(; options...)
    return addition!(target -> contact_hamiltonian_add_formula(target, formula, text), hamiltonian)
end

"""
    add_table!(hamiltonian, name, arguments, values)

Adds a function of one argument, which is the cubic spline through these points. Formulas that are added afterwards may
call it by its name. For the first formula, announce the names with `Hamiltonian(formula; tables = "F;G")`.
"""
function add_table!(
    hamiltonian::Hamiltonian, name::Name, arguments::AbstractVector{<:Real}, values::AbstractVector{<:Real}; options...
)::Hamiltonian
    length(arguments) == length(values) || throw(DimensionMismatch("a table needs one value for each argument"))
    x, y, text = collect(Float64, arguments), collect(Float64, values), option_text(; options...)
    return addition!(target -> contact_hamiltonian_add_table(target, String(name), x, y, length(x), text), hamiltonian)
end

# Without thread_safe, the library runs a callback only on the thread that called it.
function add_callback!(add::Function, hamiltonian::Hamiltonian, callback::Callback; options...)::Hamiltonian
    text = option_text(; options...)
    if occursin("thread_safe", text)
        throw(ArgumentError("thread_safe is not for Julia, which cannot be entered from the library's threads"))
    end
    addition!(target -> add(target, pointer_from_objref(callback), text), hamiltonian)
    push!(hamiltonian.recipe.callbacks, callback)
    return hamiltonian
end

"""
    add_function!(f, hamiltonian, kind; options...)

Adds a piece that `f` computes. For the kinds `:kinetic`, `:potential`, `:strict` and `:general`, `f(gradient, y, t)`
fills the gradient and returns the value. For `:base_field`, `f(rates, jacobian, y, t)` fills both.
"""
function add_function!(f::Any, hamiltonian::Hamiltonian, kind::Name; options...)::Hamiltonian
    entry = @contact_function(call_function)
    return add_callback!(hamiltonian, Callback(f, String(kind) == "base_field"); options...) do target, user, text
        contact_hamiltonian_add_function(target, String(kind), entry, user, text)
    end
end

"""
    add_second_derivatives!(f, hamiltonian)

Gives the last piece, which must be a function, the second derivatives that [`track!`](@ref) and [`defect`](@ref) need.
`f(hessian, y, t)` fills the Hessian. For a `:base_field`, `f(second, y, t)` fills `second[i, j, k]`, the derivative of
`jacobian[i, j]` by `y[k]`.
"""
function add_second_derivatives!(f::Any, hamiltonian::Hamiltonian)::Hamiltonian
    entry = @contact_function(call_second)
    callbacks = hamiltonian.recipe.callbacks
    is_base_field = !isempty(callbacks) && last(callbacks).has_jacobian
    return add_callback!(hamiltonian, Callback(f, is_base_field)) do target, user, _
        contact_hamiltonian_add_second_derivatives(target, entry, user)
    end
end

"""
    add_method!(f, hamiltonian, kind; order, symmetric, ...)

Adds a piece of which `f` takes one step, from `t` to `t + h`, by changing `y`. For the kinds `:symplectic` and `:flow`,
`f(y, t, h)` returns G or the conformal factor. For `:base_map`, `f(y, jacobian, t, h)` fills the Jacobian.
"""
function add_method!(f::Any, hamiltonian::Hamiltonian, kind::Name; options...)::Hamiltonian
    entry = @contact_method(call_method)
    return add_callback!(hamiltonian, Callback(f, String(kind) == "base_map", true); options...) do target, user, text
        contact_hamiltonian_add_method(target, String(kind), entry, user, text)
    end
end

"""
    check_callbacks(hamiltonian, z; t = 0, h = 0.1)

Throws if the derivatives that a callback gives at the state `z` disagree with differences of its values.
"""
function check_callbacks(hamiltonian::Hamiltonian, z::AbstractVector{<:Real}; t::Real = 0, h::Real = 0.1)::Nothing
    calling_back(hamiltonian.recipe.callbacks) do
        contact_hamiltonian_check_callbacks(hamiltonian, t, h, packed(z), length(z))
    end
    return nothing
end
