# `save` and `load` are not exported, since FileIO and others export these names.

"`Contact.save(handle, path)` writes a checkpoint of an integrator or an ensemble."
save(integrator::Integrator, path::AbstractString)::Nothing =
    check(contact_integrator_save(integrator, path))

save(ensemble::Ensemble, path::AbstractString)::Nothing =
    check(contact_ensemble_save(ensemble, path))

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
function load(::Type{T}, path::AbstractString; callbacks::Union{Hamiltonian,Nothing} = nothing,
              options...)::T where {T<:Runner}
    pointer = created(out -> read_checkpoint(T, path, something(callbacks, NULL), option_text(; options...), out))
    return T(pointer, callbacks === nothing ? Callback[] : callbacks.callbacks)
end
