"""
    ContactMap(n = 1)
    ContactMap(kind, formulas...; n = 1, parameters = ())

Contact maps that stand alone, applied one after another. The kinds are those of `contact_map_add_formula`.
"""
mutable struct ContactMap <: Handle{:contact_map}
    pointer::Ptr{Cvoid}
    n::Int

    function ContactMap(n::Integer = 1)
        pointer = created(out -> contact_map_create(n, out))
        return finalizer(close, new(pointer, n))
    end
end

ContactMap(kind::Name, formulas::AbstractString...; n::Integer = 1, parameters::Any = (), options...) =
    set_parameters!(add!(ContactMap(n), kind, formulas...; options...), parameters)

free(map::ContactMap)::Nothing = contact_map_free(map)

"""
    add!(map, kind, formulas...)
    add!(map, next)

Appends a map given by formulas, or a snapshot of another `ContactMap`.
"""
function add!(map::ContactMap, kind::Name, formulas::AbstractString...; options...)::ContactMap
    check(contact_map_add_formula(map, String(kind), join(formulas, ";"), option_text(; options...)))
    return map
end

function add!(map::ContactMap, next::ContactMap)::ContactMap
    check(contact_map_add_map(map, next))
    return map
end

function set_parameter!(map::ContactMap, name::Name, value::Real)::ContactMap
    check(contact_map_set_parameter(map, String(name), value))
    return map
end

"`apply(map, z)` is the image of the state with the conformal factor there, as `(state, log_factor, sign)`."
function apply(map::ContactMap, z::AbstractVector{<:Real})::NamedTuple
    image, log_factor, sign = Vector{Float64}(z), Ref(0.0), Ref{Int32}(0)
    check(contact_map_apply(map, image, length(image), log_factor, sign))
    return (state = image, log_factor = log_factor[], sign = sign[])
end
