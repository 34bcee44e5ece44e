"""
    Integrator(hamiltonian; parameters = (), order, scheme, split, backend)
    Integrator(formula; n = 1, parameters = (), ...)

A compiled method with one trajectory. `parameters` is a named tuple, a dictionary or a list of pairs. `display` shows
the plan.
"""
mutable struct Integrator <: Handle
    pointer::Ptr{Cvoid}
    n::Int
    callbacks::Vector{Callback}

    function Integrator(hamiltonian::Hamiltonian; parameters::Any = (), options...)
        pointer = created() do out
            ccall((:contact_integrator_create, libcontact), Int32, (Ptr{Cvoid}, Cstring, Ref{Ptr{Cvoid}}),
                  hamiltonian, option_text(; options...), out)
        end
        return set_parameters!(finalizer(close, new(pointer, hamiltonian.n, copy(hamiltonian.callbacks))), parameters)
    end
end

Integrator(formula::AbstractString; n::Integer = 1, keywords...) = Integrator(Hamiltonian(formula; n = n); keywords...)

free(::Type{Integrator}, pointer::Ptr{Cvoid})::Nothing =
    ccall((:contact_integrator_free, libcontact), Cvoid, (Ptr{Cvoid},), pointer)

"""
    set_parameter!(handle, name, value)

Gives a parameter of an integrator, an ensemble or a map its value. An ensemble also takes one value for each member.
"""
function set_parameter!(integrator::Integrator, name::Name, value::Real)::Integrator
    check(ccall((:contact_integrator_set_parameter, libcontact), Int32, (Ptr{Cvoid}, Cstring, Float64),
                integrator, String(name), value))
    return integrator
end

"""
    set_state!(integrator, z; t = 0)

Sets the state `[x; u; p]` and the time, and resets the conformal factor.
"""
function set_state!(integrator::Integrator, z::AbstractVector{<:Real}; t::Real = 0)::Integrator
    check(ccall((:contact_integrator_set_state, libcontact), Int32, (Ptr{Cvoid}, Float64, Ptr{Float64}, Int64),
                integrator, t, packed(z), length(z)))
    return integrator
end

"""
    step!(integrator, h, steps = 1)

Takes steps of size `h`. If one fails, the state stays at the last that was completed, and this throws a
[`ContactError`](@ref), or the exception of a callback.
"""
function step!(integrator::Integrator, h::Real, steps::Integer = 1)::Integrator
    calling_back(integrator.callbacks) do
        ccall((:contact_integrator_step, libcontact), Int32, (Ptr{Cvoid}, Float64, Int64), integrator, h, steps)
    end
    return integrator
end

function read_state!(z::Packed, integrator::Integrator)::Float64
    t = Ref(0.0)
    check(ccall((:contact_integrator_get_state, libcontact), Int32, (Ptr{Cvoid}, Ref{Float64}, Ptr{Float64}, Int64),
                integrator, t, z, length(z)))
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
    check(ccall((:contact_integrator_get_conformal, libcontact), Int32, (Ptr{Cvoid}, Ref{Float64}, Ref{Int32}),
                integrator, log_factor, sign))
    return (log_factor = log_factor[], sign = sign[])
end

"The net number of poles of p that an integrator, or each member of an ensemble, has crossed."
function poles(integrator::Integrator)::Int64
    count = Ref{Int64}(0)
    check(ccall((:contact_integrator_get_poles, libcontact), Int32, (Ptr{Cvoid}, Ref{Int64}), integrator, count))
    return count[]
end

"The plan of an integrator or an ensemble, as `display` shows it."
function describe(integrator::Integrator)::String
    return text_of() do buffer, capacity, needed
        ccall((:contact_integrator_describe, libcontact), Int32, (Ptr{Cvoid}, Ptr{UInt8}, Int64, Ref{Int64}),
              integrator, buffer, capacity, needed)
    end
end

Base.show(io::IO, ::MIME"text/plain", integrator::Integrator) = show_plan(io, integrator)

"""
    modified_hamiltonian(integrator; through = 4, step = :h)

A formula for the series in the step size whose exact flow is a step of this method.
"""
function modified_hamiltonian(integrator::Integrator; options...)::String
    return text_of() do buffer, capacity, needed
        ccall((:contact_integrator_get_modified_hamiltonian, libcontact), Int32,
              (Ptr{Cvoid}, Cstring, Ptr{UInt8}, Int64, Ref{Int64}),
              integrator, option_text(; options...), buffer, capacity, needed)
    end
end
