using Contact, Printf

run = solve("p^2/2 + x^2/2 + γ*u", (0, 20); start = (x = 1,), parameters = (γ = 0.3,))
@printf("x(%g) = %12.9f\n", run.t[end], run[:x][end])
