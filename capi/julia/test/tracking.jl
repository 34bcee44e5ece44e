tracked(hamiltonian) =
    jacobian(advance!(track!(set_state!(Integrator(hamiltonian), [0.3, 0.4, 0.5]), :jacobian), 0.5, 0.01))

@testset "Jacobians and exponents are those of the closed form" begin
    # x = x0 + a*t, u = u0*exp(-b*t), p = p0*exp(-b*t)
    run = set_state!(Integrator("a*p + b[1]*u"; parameters = ["a" => 2, "b[1]" => 0.5]), [1, 2, 3])
    @test caught(() -> jacobian(run)).status == Contact.ERROR_NO_STATE
    advance!(track!(run, :jacobian; parameters = ("b[1]", :a)), 2, 0.1)
    c = exp(-1)
    @test jacobian(run) ≈ [1 0 0 0 2; 0 c 0 -4c 0; 0 0 c -6c 0]
    @test size(jacobian(track!(run, "jacobian"; parameters = :a))) == (3, 4)
    # The sum of the exponents is exact at any time, while each converges as 1/T.
    @test sum(lyapunov(advance!(track!(run, :lyapunov), 4, 0.1))) ≈ -1
    @test defect(run, 0.1) < 1e-15
    @test lyapunov(advance!(run, 1e4, 1)) ≈ [0, -0.5, -0.5] atol = 1e-4
    @test caught(() -> lyapunov(track!(run, :none))).status == Contact.ERROR_NO_STATE
end

@testset "An ensemble starts by name, logs zeros and is tracked" begin
    # From q = 0 at the velocity v, q = v*sinh(t) and p_q = 2v*cosh(t).
    run = Integrator(Hamiltonian("positions q; L = q'^2 + q^2"))
    @test occursin("p_q' = 2*q", Contact.equations(run))
    @test state(set_start!(run, Dict("q'" => 3))) == [0, 0, 6]

    pair() = set_starts!(Ensemble(run, 2), Dict("q'" => [0, 1]))
    add_event!(run, "q - sinh(30)"; stop = true, log = "p_q/q")
    track!(run, :lyapunov; variables = :physical, count = 1, after = 20)
    ensemble = advance!(pair(), 40, 0.5)
    found = take_zeros!(ensemble)
    @test (found.member, found.event) == ([2], [1])
    @test [found.t found.state] ≈ [30 2]
    @test lyapunov(ensemble) ≈ [1 1]

    track!(run, :jacobian)
    @test jacobian(advance!(pair(), 1, 0.5))[1, 3, 2] ≈ sinh(1) / 2
end

@testset "Second derivatives give the Jacobian of the formula" begin
    quartic = add_function!((gradient, x, t) -> (gradient .= 4x .^ 3; x[1]^4), Hamiltonian("p^2/2"), :potential)
    @test caught(() -> tracked(quartic)).status == Contact.ERROR_UNSUPPORTED
    add_second_derivatives!((hessian, x, t) -> t < 9 ? hessian[1, 1] = 12x[1]^2 : sqrt(-t), quartic)
    GC.gc()
    @test tracked(quartic) ≈ tracked(Hamiltonian("p^2/2 + x^4"))
    @test_throws DomainError defect(set_state!(Integrator(quartic), [1, 0, 0]; t = 10), 0.1)

    field = add_function!(Hamiltonian(), :base_field) do rates, slopes, y, t
        rates .= y[2]^2, -y[1]
        slopes[1, 2], slopes[2, 1] = 2y[2], -1
    end
    add_second_derivatives!((second, y, t) -> second[1, 2, 2] = 2, field)
    check_callbacks(field, [0.3, 0.4, 0.5])
    @test tracked(field) ≈ tracked(Hamiltonian("u^2*p + x"))
    @test caught(() -> add_second_derivatives!(println, Hamiltonian("p"))).status == Contact.ERROR_ARGUMENT
end
