# What the functions in raw.jl accept for each kind of pointer in C. Anything else is a MethodError, where a bare
# `ccall` would let C read memory of another type.

# The argument NULL, where contact.h allows it.
struct Null end
const NULL = Null()

Base.cconvert(::Type{Ptr{T}}, ::Null) where {T} = Ptr{T}(C_NULL)
Base.cconvert(::Type{Cstring}, ::Null) = Cstring(C_NULL)

# Owns an object of the library, whose type in C is called `name`. Passed to `ccall` itself, it outlives the call.
abstract type Handle{name} end

function Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle)::Ptr{Cvoid}
    handle.pointer == C_NULL && throw(ArgumentError("this $(nameof(typeof(handle))) has been closed"))
    return handle.pointer
end

# A function that C can call, whose type in C is called `name`. The macro of that name in raw.jl makes one.
struct Routine{name}
    pointer::Ptr{Cvoid}
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, routine::Routine)::Ptr{Cvoid} = routine.pointer

# Arrays that C can use where they lie.
const Contiguous{T} = Union{Array{T},Base.FastContiguousSubArray{T,N,<:Array{T}} where {N}}

const CArray{T} = Union{Contiguous{T},Base.RefValue{T},Null}
const CHandle{name} = Union{Handle{name},Null}
const CRoutine{name} = Union{Routine{name},Null}
const CText = Union{AbstractString,Null}
