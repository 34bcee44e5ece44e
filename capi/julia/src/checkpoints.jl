# `save` and `load` are not exported, since FileIO and others export these names.

"`Contact.save(handle, path)` writes a checkpoint of an integrator or an ensemble."
save(integrator::Integrator, path::AbstractString)::Nothing =
    check(contact_integrator_save(integrator, path))

save(ensemble::Ensemble, path::AbstractString)::Nothing =
    check(contact_ensemble_save(ensemble, path))

write_checkpoint(integrator::Integrator, bytes::Ptr{Cvoid}, capacity::Int, needed::Ref{Int64})::Int32 =
    contact_integrator_save_to_memory(integrator, bytes, capacity, needed)

write_checkpoint(ensemble::Ensemble, bytes::Ptr{Cvoid}, capacity::Int, needed::Ref{Int64})::Int32 =
    contact_ensemble_save_to_memory(ensemble, bytes, capacity, needed)

"`Contact.save(handle)` is the checkpoint as a vector of bytes, which `Contact.load` takes in place of a path."
function save(handle::Runner)::Vector{UInt8}
    needed = Ref{Int64}(0)
    check(write_checkpoint(handle, C_NULL, 0, needed))
    bytes = Vector{UInt8}(undef, needed[])
    GC.@preserve bytes check(write_checkpoint(handle, Ptr{Cvoid}(pointer(bytes)), length(bytes), needed))
    return bytes
end

read_checkpoint(::Type{Integrator}, bytes::Vector{UInt8}, callbacks::Any, options::String, out::Ref)::Int32 =
    GC.@preserve bytes contact_integrator_load_from_memory(Ptr{Cvoid}(pointer(bytes)), length(bytes), callbacks, options, out)

read_checkpoint(::Type{Ensemble}, bytes::Vector{UInt8}, callbacks::Any, options::String, out::Ref)::Int32 =
    GC.@preserve bytes contact_ensemble_load_from_memory(Ptr{Cvoid}(pointer(bytes)), length(bytes), callbacks, options, out)

read_checkpoint(::Type{Integrator}, path::AbstractString, callbacks::Any, options::String, out::Ref)::Int32 =
    contact_integrator_load(path, callbacks, options, out)

read_checkpoint(::Type{Ensemble}, path::AbstractString, callbacks::Any, options::String, out::Ref)::Int32 =
    contact_ensemble_load(path, callbacks, options, out)

"""
    Contact.load(Integrator, path; callbacks, backend)
    Contact.load(Ensemble, path; callbacks, backend, threads)

What was saved, with no progress callback. If it had pieces that are callbacks, `callbacks` is a `Hamiltonian` with the
same ones in the same order. The new handle keeps them alive.
"""
function load(::Type{T}, source::Union{AbstractString,Vector{UInt8}};
              callbacks::Union{Hamiltonian,Nothing} = nothing, options...)::T where {T<:Runner}
    pointer = created(out -> read_checkpoint(T, source, something(callbacks, NULL), option_text(; options...), out))
    return T(pointer, Origin(callbacks; options...))
end
