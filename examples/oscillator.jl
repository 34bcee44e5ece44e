using Contact, Printf

integrator = Integrator("p^2/2 + x^2/2 + γ*u"; tolerance = :auto, parameters = (γ = 0.3,))
set_state!(integrator, [1, 0, 0])  # x, u, p
advance!(integrator, 20, 0)
@printf("x(%g) = %12.9f\n", current_time(integrator), state(integrator)[1])
