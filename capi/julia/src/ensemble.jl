"""
    Ensemble(integrator, count; parameters = (), threads)
    Ensemble(integrator, z; t = 0, parameters = (), threads)

Many trajectories of the integrator's method, which start with its parameters. The matrix `z` has a state in each column.
"""
mutable struct Ensemble <: Handle{:contact_ensemble}
    pointer::Ptr{Cvoid}
    n::Int
    count::Int
    callbacks::Vector{Callback}
    progress::Union{Callback,Nothing}
    origin::Origin

    # Takes over the pointer.
    function Ensemble(pointer::Ptr{Cvoid}, origin::Origin)
        ensemble = finalizer(close, new(pointer, 0, 0, callbacks_of(origin), nothing, origin))
        ensemble.n, ensemble.count = size_of(ensemble, :n), size_of(ensemble, :members)
        return interruptible!(ensemble)
    end
end

function Ensemble(integrator::Integrator, count::Integer; parameters::Any = (), options...)
    pointer = created() do out
        contact_ensemble_create(integrator, count, option_text(; options...), out)
    end
    origin = Origin(integrator.origin.recipe, integrator.origin.backend, get(options, :threads, nothing))
    return set_parameters!(Ensemble(pointer, origin), parameters)
end

Ensemble(integrator::Integrator, z::AbstractMatrix{<:Real}; t::Real = 0, keywords...) =
    set_states!(Ensemble(integrator, size(z, 2); keywords...), z; t = t)

free(ensemble::Ensemble)::Nothing = contact_ensemble_free(ensemble)

# What takes steps.
const Runner = Union{Integrator,Ensemble}

Base.length(ensemble::Ensemble)::Int = ensemble.count
Base.firstindex(::Ensemble)::Int = 1
Base.lastindex(ensemble::Ensemble)::Int = ensemble.count
Base.keys(ensemble::Ensemble)::Base.OneTo{Int} = Base.OneTo(ensemble.count)
Base.eltype(::Type{Ensemble})::Type = Vector{Float64}

"`ensemble[i]` is the state of a member, and `ensemble[2:5]` a matrix with those of several. Each reads all states."
Base.getindex(ensemble::Ensemble, members::Any)::Array{Float64} = states(ensemble)[:, members]

Base.iterate(ensemble::Ensemble, (z, i) = (states(ensemble), 1)) = i > ensemble.count ? nothing : (z[:, i], (z, i + 1))

# The transpose has the right number of elements too, so the library could not tell.
function check_shape(ensemble::Ensemble, z::AbstractMatrix)::Nothing
    wanted = (state_size(ensemble), ensemble.count)
    size(z) == wanted || throw(DimensionMismatch("the states are the columns of a matrix of size $wanted, not $(size(z))"))
    return nothing
end

"""
    set_states!(ensemble, z; t = 0)

Sets the time and the states, one in each column, and makes failed members run again. The library reads a
`Matrix{Float64}`, or a contiguous view of one, where it lies.
"""
function set_states!(ensemble::Ensemble, z::AbstractMatrix{<:Real}; t::Real = 0)::Ensemble
    check_shape(ensemble, z)
    check(contact_ensemble_set_states(ensemble, t, packed(z), length(z)))
    return ensemble
end

"""
    set_starts!(ensemble, start; t = 0)

As `set_start!`, where each value is one number for all the members, or a vector with one for each.
"""
function set_starts!(ensemble::Ensemble, start::Union{NamedTuple,AbstractDict}; t::Real = 0)::Ensemble
    given = Matrix{Float64}(undef, length(start), length(ensemble))
    for (row, value) in enumerate(values(start))
        given[row, :] .= value
    end
    check(contact_ensemble_set_starts(ensemble, t, join(keys(start), ";"), given, length(given)))
    return ensemble
end

function set_parameter!(ensemble::Ensemble, name::Name, values::AbstractVector{<:Real})::Ensemble
    check(contact_ensemble_set_parameter(ensemble, String(name), packed(values), length(values)))
    return ensemble
end

set_parameter!(ensemble::Ensemble, name::Name, value::Real)::Ensemble = set_parameter!(ensemble, name, [value])

function set_parameter_array!(ensemble::Ensemble, name::Name, values::AbstractVector{<:Real})::Ensemble
    check(contact_ensemble_set_parameter_array(ensemble, String(name), packed(values), length(values)))
    return ensemble
end

function stepping!(call::Function, ensemble::Ensemble, partial::Any = nothing; allow_failures::Bool = false)::Ensemble
    calling_back(call, stepping_callbacks(ensemble), allow_failures ? ERROR_MEMBERS_FAILED : OK, partial)
    return ensemble
end

"""
    step!(ensemble, h, steps = 1; allow_failures = false)

Steps every running member. One that fails stops, and the others go on. Afterwards this throws if any has stopped, unless
`allow_failures` is set: see [`statuses`](@ref). The first exception of a callback is always thrown.
"""
function step!(ensemble::Ensemble, h::Real, steps::Integer = 1; allow_failures::Bool = false)::Ensemble
    return stepping!(ensemble; allow_failures = allow_failures) do
        contact_ensemble_step(ensemble, h, steps)
    end
end

function advance!(ensemble::Ensemble, t_end::Real, h::Real; allow_failures::Bool = false)::Ensemble
    return stepping!(ensemble; allow_failures = allow_failures) do
        contact_ensemble_advance(ensemble, t_end, h)
    end
end

function read_states!(z::Packed, ensemble::Ensemble)::Float64
    t = Ref(0.0)
    check(contact_ensemble_get_states(ensemble, t, z, length(z)))
    return t[]
end

new_states(ensemble::Ensemble)::Matrix{Float64} = Matrix{Float64}(undef, state_size(ensemble), ensemble.count)

"`states!(z, ensemble)` writes a state to each column of `z`, with no other copy for a `Matrix{Float64}`."
function states!(z::AbstractMatrix{<:Real}, ensemble::Ensemble)::AbstractMatrix
    check_shape(ensemble, z)
    return fill_by(y -> read_states!(y, ensemble), z)
end

"`states(ensemble)` is a new matrix with a state in each column."
states(ensemble::Ensemble)::Matrix{Float64} = states!(new_states(ensemble), ensemble)

current_time(ensemble::Ensemble)::Float64 = read_states!(new_states(ensemble), ensemble)

"For each member `Contact.OK`, or the reason why it stopped."
function statuses(ensemble::Ensemble)::Vector{Int32}
    values = Vector{Int32}(undef, ensemble.count)
    check(contact_ensemble_get_status(ensemble, values, ensemble.count))
    return values
end

"The time of each member, which for a failed one is where it stopped."
function times(ensemble::Ensemble)::Vector{Float64}
    values = Vector{Float64}(undef, ensemble.count)
    check(contact_ensemble_get_times(ensemble, values, ensemble.count))
    return values
end

function conformal(ensemble::Ensemble)::NamedTuple{(:log_factor, :sign),Tuple{Vector{Float64},Vector{Int32}}}
    log_factor, sign = Vector{Float64}(undef, ensemble.count), Vector{Int32}(undef, ensemble.count)
    check(contact_ensemble_get_conformal(ensemble, log_factor, sign, ensemble.count))
    return (log_factor = log_factor, sign = sign)
end

function poles(ensemble::Ensemble)::Vector{Int64}
    values = Vector{Int64}(undef, ensemble.count)
    check(contact_ensemble_get_poles(ensemble, values, ensemble.count))
    return values
end

function size_of(ensemble::Ensemble, name::Name)::Int
    value = Ref{Int64}(0)
    check(contact_ensemble_get_size(ensemble, String(name), value))
    return value[]
end

function describe(ensemble::Ensemble)::String
    return text_of() do buffer, capacity, needed
        contact_ensemble_describe(ensemble, buffer, capacity, needed)
    end
end

Base.show(io::IO, ::MIME"text/plain", ensemble::Ensemble) = show_plan(io, ensemble)
