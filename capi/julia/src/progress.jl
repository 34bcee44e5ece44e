# Only :cancel cancels. A block that ends in `t > 1 && println(t)` returns false without meaning anything by it.
function call_progress(user::Ptr{Cvoid}, t::Float64, fraction::Float64)::Int32
    answer = Ref{Any}(nothing)
    status = guarded(() -> answer[] = (unsafe_pointer_to_objref(user)::Callback).routine(t, fraction))
    return answer[] === :cancel ? ERROR_CANCELLED : status
end

give_progress(integrator::Integrator, entry::CRoutine, user::Ptr{Cvoid}, options::String)::Int32 =
    contact_integrator_set_progress(integrator, entry, user, options)

give_progress(ensemble::Ensemble, entry::CRoutine, user::Ptr{Cvoid}, options::String)::Int32 =
    contact_ensemble_set_progress(ensemble, entry, user, options)

"""
    set_progress!(f, handle; every)
    set_progress!(nothing, handle)

Has an integrator or an ensemble call `f(t, fraction)` while it steps: about ten times a second, or `every` so many
steps. If `f` returns `:cancel`, the call throws a [`ContactError`](@ref) with `ERROR_CANCELLED`, and if it throws, the
call throws the same. Either way the run can go on from its last completed step. `nothing` removes it.
"""
function set_progress!(f::Any, handle::Runner; options...)::Handle
    callback = f === nothing ? nothing : Callback(f, false)
    entry = f === nothing ? NULL : @contact_progress(call_progress)
    user = f === nothing ? C_NULL : pointer_from_objref(callback)
    GC.@preserve callback check(give_progress(handle, entry, user, option_text(; options...)))
    handle.progress = callback
    return handle
end
