"""
    add_event!(integrator, formula; direction = :any, stop = false, at_start = true, log = ())

Watches for the zeros of a formula, and logs them for [`take_zeros!`](@ref). `direction` may be `:rising` or `:falling`.
With `stop = true`, a zero ends the call that steps: see [`stopped`](@ref). Events are numbered from 1 as they are added.
`log` is a formula or a list of formulas, whose values are logged in place of the state.
"""
function add_event!(integrator::Integrator, formula::Name; log::Names = (), options...)::Integrator
    logged = list_text(log)
    settings = option_text(; options...) * (isempty(logged) ? "" : " log=\"$logged\"")
    check(contact_integrator_add_event(integrator, String(formula), settings))
    return integrator
end

"`clear_events!(integrator)` removes all events, and empties their log."
function clear_events!(integrator::Integrator)::Integrator
    check(contact_integrator_clear_events(integrator))
    return integrator
end

"""
    stopped(integrator)

Whether an event ended the last [`step!`](@ref), [`advance!`](@ref) or [`sample!`](@ref) of this run. The next goes on
from there.
"""
stopped(integrator::Integrator)::Bool = integrator.stopped

"""
    take_zeros!(integrator)

Empties the log of the events into `(event, t, state)`, the oldest first: the number of each zero's event, its time, and
a matrix with its state in a column.
"""
function take_zeros!(integrator::Integrator)::NamedTuple
    count = size_of(integrator, :zeros)
    event, t, z = zeros(Int64, count), zeros(count), zeros(size_of(integrator, :logged), count)
    check(contact_integrator_take_zeros(integrator, event, t, count, z, length(z)))
    return (event = event .+ 1, t = t, state = z)
end

"`take_zeros!(ensemble)` gives `(member, event, t, state)`, ordered by member and then by time."
function take_zeros!(ensemble::Ensemble)::NamedTuple
    count = size_of(ensemble, :zeros)
    member, event, t, z = zeros(Int64, count), zeros(Int64, count), zeros(count), zeros(size_of(ensemble, :logged), count)
    check(contact_ensemble_take_zeros(ensemble, member, event, t, count, z, length(z)))
    return (member = member .+ 1, event = event .+ 1, t = t, state = z)
end
