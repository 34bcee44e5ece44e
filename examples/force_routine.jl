# A damped pendulum whose potential is a closure, and whose other terms are a formula.
using Contact, Printf

function pendulum(gravity)
    # It returns V and fills in the gradient, which is minus the force.
    return add_function!(Hamiltonian("p^2/20 + 0.2*u"), :potential) do gradient, x, t
        gradient .= gravity .* sin.(x)
        -gravity * sum(cos, x)
    end
end

H = pendulum(1.0)
z = [1, 0, 2]
check_callbacks(H, z)
integrator = set_state!(Integrator(H), z)
step!(integrator, 0.1, 100)
@printf("x(%g) = %12.9f\n", current_time(integrator), state(integrator)[1])
