# Julia's values as C takes them, and C's text as Julia's.

const Name = Union{Symbol,AbstractString}

# One name or formula, or a list of them.
const Names = Union{Name,AbstractVector,Tuple}

list_text(name::Name)::String = String(name)
list_text(names::Names)::String = join(names, ";")

const Packed = Contiguous{Float64}

packed(values::Packed)::Packed = values
packed(values::AbstractArray{<:Real})::Array{Float64} = Array{Float64}(values)

# Calls `write` with an array that C can fill, and leaves the result in `target`.
fill_by(write::Function, target::Packed)::Packed = (write(target); target)

function fill_by(write::Function, target::AbstractArray{<:Real})::AbstractArray
    return copyto!(target, fill_by(write, Array{Float64}(undef, size(target))))
end

option_value(value::Bool)::String = value ? "yes" : "no"
option_value(value::Integer)::String = string(value)
option_value(value::Real)::String = string(Float64(value))
option_value(value::Name)::String = String(value)
option_value(range::Tuple{Real,Real})::String = join(option_value.(range), ":")
option_value(range::UnitRange{<:Integer})::String = option_value((first(range), last(range)))

# -1.2:1.2 ends at 0.8, so a range of floats is no way to write an interval.
option_value(value::Any)::String =
    throw(ArgumentError("an option is a name, a number, a Bool or a tuple (low, high), not $(repr(value))"))

function option_word(key::Name, value::Any)::String
    word = "$key=$(option_value(value))"
    occursin(r"[\s,]", word) && throw(ArgumentError("the option $(repr(word)) holds a blank or a comma"))
    return word
end

# `box = (u = (-3, 1), p = (-1, 1))` is box.u and box.p, and `others` in it is box itself.
option_word(key::Name, parts::NamedTuple)::String =
    join((option_word(part == :others ? key : "$key.$part", value) for (part, value) in pairs(parts)), " ")

"Keywords as an option string. One that is `nothing` is left out."
option_text(; options...)::String = join((option_word(key, value) for (key, value) in options if value !== nothing), " ")

"The text of a function that takes a buffer, its capacity, and a place for the size that it needs."
function text_of(write::Function)::String
    needed = Ref{Int64}(0)
    check(write(NULL, 0, needed))
    buffer = Vector{UInt8}(undef, needed[])
    check(write(buffer, length(buffer), needed))
    return String(resize!(buffer, needed[] - 1))
end
