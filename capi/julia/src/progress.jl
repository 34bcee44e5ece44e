# Only :cancel cancels. A block that ends in `t > 1 && println(t)` returns false without meaning anything by it.
function call_progress(user::Ptr{Cvoid}, t::Float64, fraction::Float64)::Int32
    answer = Ref{Any}(nothing)
    report = (unsafe_pointer_to_objref(user)::Callback).routine
    status = guarded(() -> answer[] = reenable_sigint(() -> report(t, fraction)))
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
call throws the same. Either way the run can go on from its last completed step. Ctrl-C is noticed at the
same moments. `nothing` removes it.
"""
function set_progress!(f::Any, handle::Runner; options...)::Handle
    callback = f === nothing ? nothing : Callback(f, false)
    entry = f === nothing ? NULL : @contact_progress(call_progress)
    user = f === nothing ? C_NULL : pointer_from_objref(callback)
    GC.@preserve callback check(give_progress(handle, entry, user, option_text(; options...)))
    handle.progress = callback
    return f === nothing ? interruptible!(handle) : handle
end

no_report(t::Float64, fraction::Float64)::Nothing = nothing

# Ctrl-C ends a run with callbacks only at a report of progress, so such a run always has one.
interruptible!(handle::Runner)::Handle = isempty(handle.callbacks) ? handle : set_progress!(no_report, handle)

calls_back(handle::Runner, arguments...)::Bool = handle.progress !== nothing || !isempty(handle.callbacks)
calls_back(hamiltonian::Hamiltonian, arguments...)::Bool = !isempty(hamiltonian.recipe.callbacks)
