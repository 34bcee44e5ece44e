"""
    Integrator(hamiltonian; parameters = (), order, scheme, split, backend)
    Integrator(formula; n, parameters = (), ...)

A compiled method with one trajectory. `parameters` is a named tuple, a dictionary or a list of pairs. `display` shows
the plan. If `n` is left out, it is found from the formula.
"""
mutable struct Integrator <: Handle{:contact_integrator}
    pointer::Ptr{Cvoid}
    n::Int
    callbacks::Vector{Callback}
    progress::Union{Callback,Nothing}
    stopped::Bool
    origin::Origin

    # Takes over the pointer.
    function Integrator(pointer::Ptr{Cvoid}, origin::Origin)
        integrator = finalizer(close, new(pointer, 0, callbacks_of(origin), nothing, false, origin))
        integrator.n = size_of(integrator, :n)
        return interruptible!(integrator)
    end
end

function Integrator(hamiltonian::Hamiltonian; parameters::Any = (), options...)
    pointer = created() do out
        contact_integrator_create(hamiltonian, option_text(; options...), out)
    end
    return set_parameters!(Integrator(pointer, Origin(hamiltonian; options...)), parameters)
end

Integrator(formula::AbstractString; n::Union{Integer,Nothing} = nothing, keywords...) =
    Integrator(Hamiltonian(formula; n = n); keywords...)

free(integrator::Integrator)::Nothing = contact_integrator_free(integrator)

"""
    set_parameter!(handle, name, value)

Gives a parameter of an integrator, an ensemble or a map its value. A vector gives an ensemble one value for each
member. [`set_parameter_array!`](@ref) sets all of an indexed parameter.
"""
function set_parameter!(integrator::Integrator, name::Name, value::Real)::Integrator
    check(contact_integrator_set_parameter(integrator, String(name), value))
    return integrator
end

"""
    set_parameter_array!(handle, name, values)

Sets all of an indexed parameter by its bare name, so that `m[i]` is `values[i]`. The length is the highest index that H
uses. The members of an ensemble share the values.
"""
function set_parameter_array!(integrator::Integrator, name::Name, values::AbstractVector{<:Real})::Integrator
    check(contact_integrator_set_parameter_array(integrator, String(name), packed(values), length(values)))
    return integrator
end

"""
    set_state!(integrator, z; t = 0)

Sets the state `[x; u; p]` and the time, and so starts a new run: see `contact_integrator_set_state`.
"""
function set_state!(integrator::Integrator, z::AbstractVector{<:Real}; t::Real = 0)::Integrator
    check(contact_integrator_set_state(integrator, t, packed(z), length(z)))
    integrator.stopped = false
    return integrator
end

"""
    set_start!(integrator, start; t = 0)

Starts a new run from values that are given by name, as in `(a = 1, b′ = 0.5)` or `Dict("x[3]'" => 2)`. A name with a
prime is a velocity, and all that is not named starts at rest: see `contact_integrator_set_start`.
"""
function set_start!(integrator::Integrator, start::Union{NamedTuple,AbstractDict}; t::Real = 0)::Integrator
    given = Float64[value for value in values(start)]
    check(contact_integrator_set_start(integrator, t, join(keys(start), ";"), given, length(given)))
    integrator.stopped = false
    return integrator
end

# Makes a C call that steps, and notes whether an event has stopped it.
function stepping!(call::Function, integrator::Integrator, partial::Any = nothing)::Integrator
    integrator.stopped = false
    integrator.stopped = calling_back(call, stepping_callbacks(integrator), STOPPED, partial) == STOPPED
    return integrator
end

"""
    step!(integrator, h, steps = 1)

Takes steps of size `h`. If one fails, the state stays at the last that was completed, and this throws a
[`ContactError`](@ref), or the exception of a callback. An event may end it early: see [`stopped`](@ref).
"""
function step!(integrator::Integrator, h::Real, steps::Integer = 1)::Integrator
    return stepping!(integrator) do
        contact_integrator_step(integrator, h, steps)
    end
end

"""
    advance!(integrator, t_end, h)
    advance!(ensemble, t_end, h; allow_failures = false)

Takes steps of size `abs(h)` toward `t_end`, and ends on it exactly. With the option `tolerance`, the run chooses its
steps, and `h` is the largest that is allowed, or 0 for no limit. Failures and events are as for [`step!`](@ref).
"""
function advance!(integrator::Integrator, t_end::Real, h::Real)::Integrator
    return stepping!(integrator) do
        contact_integrator_advance(integrator, t_end, h)
    end
end

"""
    choose_step!(integrator, t_end, tolerance; max_steps)

`(h, error)`: a step size with which [`advance!`](@ref) reaches `t_end` within the tolerance, and the estimate of the
error. The integrator is not moved, but may change its scheme. If the tolerance is out of reach, this throws a
[`ContactError`](@ref) whose `partial.error` is that of the best trial.
"""
function choose_step!(integrator::Integrator, t_end::Real, tolerance::Real;
                      options...)::NamedTuple{(:h, :error),Tuple{Float64,Float64}}
    h, estimate, text = Ref(NaN), Ref(NaN), option_text(; options...)
    status = calling_back(stepping_callbacks(integrator), ERROR_TOLERANCE) do
        contact_integrator_choose_step(integrator, t_end, tolerance, text, h, estimate)
    end
    choice = (h = h[], error = estimate[])
    return status == OK ? choice : throw(last_error(status, choice))
end

function read_state!(z::Packed, integrator::Integrator)::Float64
    t = Ref(0.0)
    check(contact_integrator_get_state(integrator, t, z, length(z)))
    return t[]
end

"`state!(z, integrator)` writes the state `[x; u; p]` to `z`."
state!(z::AbstractVector{<:Real}, integrator::Integrator)::AbstractVector = fill_by(y -> read_state!(y, integrator), z)

"`state(integrator)` is the state `[x; u; p]`, in a new vector."
state(integrator::Integrator)::Vector{Float64} = state!(Vector{Float64}(undef, state_size(integrator)), integrator)

"The time of an integrator, or of the running members of an ensemble."
current_time(integrator::Integrator)::Float64 = read_state!(Vector{Float64}(undef, state_size(integrator)), integrator)

"The conformal factor since the state was set, as `(log_factor, sign)`. For an ensemble, both are vectors."
function conformal(integrator::Integrator)::NamedTuple{(:log_factor, :sign),Tuple{Float64,Int32}}
    log_factor, sign = Ref(0.0), Ref{Int32}(0)
    check(contact_integrator_get_conformal(integrator, log_factor, sign))
    return (log_factor = log_factor[], sign = sign[])
end

"The net number of poles of p that an integrator, or each member of an ensemble, has crossed."
function poles(integrator::Integrator)::Int64
    count = Ref{Int64}(0)
    check(contact_integrator_get_poles(integrator, count))
    return count[]
end

"`size_of(handle, name)` is `:n`, `:zeros` or `:columns` of an integrator, or `:n` or `:members` of an ensemble."
function size_of(integrator::Integrator, name::Name)::Int
    value = Ref{Int64}(0)
    check(contact_integrator_get_size(integrator, String(name), value))
    return value[]
end

"""
    Contact.names_of(integrator, kind)

The names of the `:variables` of the state or of the `:parameters`, or those of t and n that are `:used` by H.
"""
function names_of(integrator::Integrator, kind::Name)::Vector{String}
    text = text_of() do buffer, capacity, needed
        contact_integrator_get_names(integrator, String(kind), buffer, capacity, needed)
    end
    return split(text, ";"; keepempty = false)
end

"The plan of an integrator or an ensemble, as `display` shows it."
function describe(integrator::Integrator)::String
    return text_of() do buffer, capacity, needed
        contact_integrator_describe(integrator, buffer, capacity, needed)
    end
end

Base.show(io::IO, ::MIME"text/plain", integrator::Integrator) = show_plan(io, integrator)

"""
    Contact.equations(integrator)

The equations of motion as text, and before them the H of a model.
"""
function equations(integrator::Integrator)::String
    return text_of() do buffer, capacity, needed
        contact_integrator_get_equations(integrator, buffer, capacity, needed)
    end
end

"""
    modified_hamiltonian(integrator; through = 4, step = :h)

A formula for the series in the step size whose exact flow is a step of this method.
"""
function modified_hamiltonian(integrator::Integrator; options...)::String
    return text_of() do buffer, capacity, needed
        contact_integrator_get_modified_hamiltonian(integrator, option_text(; options...), buffer, capacity, needed)
    end
end
