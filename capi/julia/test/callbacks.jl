# Only the integrator refers to the closure once this has returned.
@noinline function pendulum(visit)
    gravity = [1.0]
    hamiltonian = add_function!(Hamiltonian("p^2/2 + u/5"), :potential) do gradient, x, t
        visit(x, t)
        gradient[1] = gravity[1] * sin(x[1])
        -gravity[1] * cos(x[1])
    end
    return set_state!(Integrator(hamiltonian; order = 2), [1, 0, 0])
end

by_formula(formula, steps; options...) = state(step!(set_state!(Integrator(formula; options...), [1, 0, 0]), 0.1, steps))

@testset "Closures survive collections between and inside their calls" begin
    kept = Vector{Float64}[]
    run = pendulum((x, t) -> (push!(kept, x); GC.gc()))
    for _ in 1:3
        GC.gc()
        foreach(_ -> Ref(rand(10)), 1:10_000)
        step!(run, 0.1, 2)
    end
    @test state(run) ≈ by_formula("p^2/2 + u/5 - cos(x)", 6; order = 2)
    @test allunique(kept)

    members = Ensemble(run, [1 1; 0 0; 0 0])
    close(run)
    run = nothing
    GC.gc()
    @test states(step!(members, 0.1, 2))[:, 2] ≈ by_formula("p^2/2 + u/5 - cos(x)", 2; order = 2)
end

@testset "An exception in a callback comes back to the caller" begin
    run = pendulum((x, t) -> t > 0.3 && sqrt(-1.0))
    @test_throws DomainError step!(run, 0.1, 10)
    @test current_time(run) ≈ 0.3
    @test current_time(step!(run, -0.1, 3)) ≈ 0 atol = 1e-15
    @test caught(() -> step!(pendulum((x, t) -> throw(nothing)), 0.1)) === nothing

    members = Ensemble(pendulum((x, t) -> x[1] > 2 && error("too far")), [1 3; 0 0; 0 0])
    @test caught(() -> step!(members, 0.1, 4; allow_failures = true)).msg == "too far"
    @test statuses(members) == [Contact.OK, Contact.ERROR_CALLBACK] && times(members) ≈ [0.4, 0]

    forgetful = add_function!((gradient, x, t) -> nothing, Hamiltonian(), :potential)
    @test_throws ArgumentError check_callbacks(forgetful, [1, 0, 0])
    resizing = add_function!((gradient, x, t) -> (push!(gradient, 0); 0), Hamiltonian(), :potential)
    @test_throws DimensionMismatch check_callbacks(resizing, [1, 0, 0])
end

@testset "A callback may yield, and use another handle that fails" begin
    inner = pendulum((x, t) -> error("inner"))
    outer = pendulum((x, t) -> (yield(); @test caught(() -> step!(inner, 0.1)).msg == "inner"))
    @test current_time(step!(outer, 0.1)) == 0.1
end

@testset "Callbacks stay on the caller's thread" begin
    threads = Set{Culong}()
    run = pendulum((x, t) -> push!(threads, ccall(:pthread_self, Culong, ())))
    step!(Ensemble(run, ones(3, 2000)), 0.1)
    @test threads == Set([ccall(:pthread_self, Culong, ())])
    @test caught(() -> Ensemble(run, 2000; threads = 2)).status == Contact.ERROR_OPTION
    @test_throws ArgumentError add_function!((g, x, t) -> 0, Hamiltonian(), :potential; thread_safe = true)
end

@testset "Every kind of callback gives what its formula gives" begin
    agrees(hamiltonian, formula) = begin
        check_callbacks(hamiltonian, [0.3, 0.4, 0.5])
        isapprox(state(step!(set_state!(Integrator(hamiltonian), [1, 0, 0]), 0.1, 5)), by_formula(formula, 5); atol = 1e-8)
    end
    field = add_function!(Hamiltonian(), :base_field) do rates, jacobian, y, t
        rates .= y[2], -2y[1]
        jacobian[1, 2], jacobian[2, 1] = 1, -2
    end
    @test agrees(field, "u*p + 2*x")
    shear = add_method!(Hamiltonian("2*x"), :base_map; order = 8) do y, jacobian, t, h
        y[1] += h * y[2]
        jacobian .= [1 h; 0 1]
    end
    @test agrees(shear, "u*p + 2*x")
    drift = add_method!((y, t, h) -> (y[1] += h * y[2]; h * y[2]^2 / 2), Hamiltonian("x^4"), :symplectic; order = 8)
    @test agrees(drift, "p^2/2 + x^4")
    decay = add_method!((y, t, h) -> (y[2:3] .*= exp(-h); exp(-h)), Hamiltonian("p^2/2 + x"), :flow)
    @test agrees(decay, "p^2/2 + x + u")

    wrong = add_function!((gradient, x, t) -> (gradient[1] = -1; x[1]), Hamiltonian(), :potential)
    @test caught(() -> check_callbacks(wrong, [1, 2, 3])).status == Contact.ERROR_DERIVATIVE
end
