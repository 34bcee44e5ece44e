@testset "A run is advanced, evaluated and sampled" begin
    run = advance!(oscillator(), 1.05, 0.1)
    @test current_time(run) == 1.05 && !stopped(run)
    x, u, p = state(run)
    @test evaluate(run, :H) ≈ p^2 / 2 + x^2 / 2 + 0.3u
    @test evaluate(run, ["x", "log_conformal"]) ≈ [exact(0.3, 1.05), -0.315]
    @test caught(() -> evaluate(run, "x; p")).status == Contact.ERROR_ARGUMENT

    at = 0:0.7:5
    @test sample!(oscillator(), 5, 0.1, at, "x") ≈ exact.(0.3, at)
    @test sample!(oscillator(), 5, 0.1, at, (:t, "γ*x")) ≈ [at 0.3exact.(0.3, at)]'
    z = sample!(oscillator(), 5, 0.1, at)
    @test size(z) == (3, 8) && z[1, :] ≈ exact.(0.3, at)
    @test sample!(zeros(8, 3)', oscillator(), 5, 0.1, at) == z
    @test_throws DimensionMismatch sample!(zeros(8, 3), oscillator(), 5, 0.1, at)
    @test size(sample!(oscillator(), 5, 0.1, Float64[])) == (3, 0)
end

@testset "An ensemble adds a dimension for its members" begin
    dampings = [0.1, 0.7]
    sweep = Ensemble(oscillator(), [1 1; 0 0; 0 0]; parameters = (γ = dampings,), threads = 1)
    @test evaluate(advance!(sweep, 1.05, 0.1), "x") ≈ exact.(dampings, 1.05)
    @test evaluate(sweep, [:γ, :t, :n]) == [0.1 0.7; 1.05 1.05; 1 1]
    @test sample!(sweep, 3, 0.1, [2, 2.55, 3], :x) ≈ exact.(dampings, [2 2.55 3])
    z = sample!(sweep, 4, 0.1, [4])
    @test size(z) == (3, 2, 1) && z[:, :, 1] == states(sweep)
end

@testset "Samples outlive a failure" begin
    # u = -1 / (1 - t)
    blowing() = set_state!(Integrator("u^2"), [0, -1, 0])
    failure = caught(() -> sample!(blowing(), 2, 0.3, [0.5, 1.5], "u"))
    @test failure.status == Contact.ERROR_BLOW_UP && failure.partial[1] ≈ -2 && isnan(failure.partial[2])

    members() = Ensemble(blowing(), [0 0; 1 -1; 0 0])
    u = sample!(members(), 2, 0.3, [0.5, 1.5], "u"; allow_failures = true)
    @test u[1:3] ≈ [2 / 3, -2, 0.4] && isnan(u[4])
    @test isequal(caught(() -> sample!(members(), 2, 0.3, [0.5, 1.5], "u")).partial, u)
    @test statuses(advance!(members(), 2, 0.3; allow_failures = true)) == [Contact.OK, Contact.ERROR_BLOW_UP]

    table = zeros(2, 2)
    run = pendulum((x, t) -> t > 0.3 && sqrt(-1.0))
    @test_throws DomainError sample!(view(table, 1, :), run, 1, 0.1, [0.2, 0.9], :t)
    @test isequal(table, [0.2 NaN; 0 0])
    @test_throws DomainError evaluate(set_state!(run, [1, 0, 0]; t = 1), :H)
end

@testset "A step size is chosen" begin
    # x = cos(t)
    run = set_state!(Integrator("p^2/2 + x^2/2"; scheme = :strang), [1, 0, 0])
    h, estimate = choose_step!(run, 5, 1e-5)
    @test 0 < estimate <= 1e-5 && 1e-7 < abs(state(advance!(run, 5, h))[1] - cos(5)) <= 1e-5
    failure = caught(() -> choose_step!(set_state!(run, [1, 0, 0]), 5, 1e-6; max_steps = 1000))
    @test failure.status == Contact.ERROR_TOLERANCE && 1e-5 < failure.partial.error < 1.2e-5
    @test_throws DomainError choose_step!(pendulum((x, t) -> sqrt(-1.0)), 1, 1e-3)
    set_progress!((t, fraction) -> :cancel, run; every = 1)
    @test caught(() -> choose_step!(run, 10, 1e-5)).status == Contact.ERROR_CANCELLED
end

@testset "An event stops a run without an exception" begin
    # p is zero at the multiples of this time.
    half = π / sqrt(1 - 0.3^2 / 4)
    run = add_event!(add_event!(oscillator(), "t - 1.03"), :p; direction = :rising, stop = true)
    x = sample!(run, 10, 0.1, [3, 4], :x)
    @test stopped(run) && current_time(run) ≈ half && x[1] ≈ exact(0.3, 3) && isnan(x[2])
    @test Contact.size_of(run, :zeros) == 2
    found = take_zeros!(run)
    @test found.event == [1, 2] && found.t ≈ [1.03, half] && found.state[1, :] ≈ exact.(0.3, found.t)
    @test size(take_zeros!(run).state) == (3, 0)
    @test !stopped(advance!(run, 9, 0.1)) && stopped(step!(run, 0.1, 100)) && current_time(run) ≈ 3half
    @test !stopped(set_state!(run, [1, 0, 0])) && !stopped(advance!(clear_events!(run), 20, 0.1))
end

@testset "A progress callback reports, cancels and throws" begin
    for make in (oscillator, () -> Ensemble(oscillator(), ones(3, 2)))
        seen = Float64[]
        run = set_progress!(make(); every = 10) do t, fraction
            push!(seen, fraction)
            t > 2.5 && :cancel
        end
        @test caught(() -> set_progress!(println, run; every = 0)).status == Contact.ERROR_OPTION
        GC.gc()
        @test caught(() -> advance!(run, 10, 0.1)).status == Contact.ERROR_CANCELLED
        @test seen ≈ [0.1, 0.2, 0.3] && current_time(run) ≈ 3
        @test_throws DomainError step!(set_progress!((t, fraction) -> sqrt(-t), run; every = 10), 0.1, 50)
        @test current_time(run) ≈ 4
        @test current_time(advance!(set_progress!(nothing, run), 10, 0.1)) == 10
    end
    members = Ensemble(set_progress!((t, fraction) -> :cancel, oscillator(); every = 1), ones(3, 2))
    @test current_time(advance!(members, 1, 0.1)) == 1
end
