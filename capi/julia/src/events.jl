"""
    add_event!(integrator, formula; direction = :any, stop = false)

Watches for the zeros of a formula, and logs them for [`take_zeros!`](@ref). `direction` may be `:rising` or `:falling`.
With `stop = true`, a zero ends the call that steps: see [`stopped`](@ref). Events are numbered from 1 as they are added.
"""
function add_event!(integrator::Integrator, formula::Name; options...)::Integrator
    check(contact_integrator_add_event(integrator, String(formula), option_text(; options...)))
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
    event, t, z = zeros(Int64, count), zeros(count), zeros(state_size(integrator), count)
    check(contact_integrator_take_zeros(integrator, event, t, count, z, length(z)))
    return (event = event .+ 1, t = t, state = z)
end
