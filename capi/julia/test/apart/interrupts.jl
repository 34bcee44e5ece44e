# Another process sends the signals, so that they arrive at any place: in C, in a callback, or on the way between them.
using Contact, Test

Base.exit_on_sigint(false)

function is_interrupted(call, delay)
    sender = Base.run(`sh -c "sleep $delay; kill -INT $(getpid())"`; wait = false)
    try
        call()
    catch exception
        wait(sender)
        return exception isa InterruptException
    end
    return false
end

pendulum = add_function!(Hamiltonian("p^2/2"), :potential) do gradient, x, t
    gradient[1] = sin(x[1])
    -cos(x[1])
end
integrator = set_state!(Integrator(pendulum; order = 2), [1, 0, 0])
members = Ensemble(integrator, [1 2; 0 0; 0 0])
h = 1 / 8

for (run, read) in ((integrator, state), (members, states)), trial in 1:6
    twin = step!(copy(run), h, 100)
    step!(run, h, 100)
    # Julia takes signals that follow one another quickly as an order to end the call by force.
    sleep(0.4)
    @test is_interrupted(() -> step!(run, h, 10^15), 0.05 + 0.003 * trial)
    @test !get_zero_subnormals()
    @test read(run) == read(advance!(twin, current_time(run), h))
end
