@testset "An integrator follows the damped oscillator" begin
    run = Integrator(OSCILLATOR; scheme = :suzuki8, parameters = (γ = 0.3,))
    step!(set_state!(run, [1, 0, 0]; t = 2), 1 // 10, 200)
    @test state(run)[1] ≈ exact(0.3, 20) atol = 1e-12
    @test current_time(run) == 22
    @test conformal(run).log_factor ≈ -6 && conformal(run).sign == 1 && poles(run) == 0
    row = zeros(2, 3)
    state!(view(row, 2, :), run)
    @test row == [zeros(1, 3); state(run)']
    @test repr(run) == "Integrator(n = 1)"
    @test occursin("scheme: suzuki8", repr(MIME"text/plain"(), run))
end

# Julia has an LLVM of its own in the process.
@testset "The compiled back end works" begin
    if get(ENV, "CONTACT_TEST_LLVM", "YES") == "YES"
        ends = map((:jit, :interpreter)) do backend
            run = Integrator("p^2/2 - cos(x) + u/10"; backend = backend)
            @test occursin("backend: $backend", Contact.describe(run))
            [state(step!(set_state!(run, [1, 0, 0]), 0.1, 50)) states(step!(Ensemble(run, ones(3, 9)), 0.1, 50))]
        end
        @test ends[1] ≈ ends[2] rtol = 1e-13
    else
        @test caught(() -> Integrator("p^2"; backend = :jit)).status == Contact.ERROR_BACKEND
    end
end

@testset "Failures are exceptions with the message" begin
    failure = caught(() -> Hamiltonian("2x"))
    @test failure isa ContactError && failure.status == Contact.ERROR_FORMULA
    @test occursin("write \"2*x\"", sprint(showerror, failure))
    @test occursin("\"oder\"", caught(() -> Integrator("p"; oder = 4)).message)
    @test caught(() -> step!(Integrator("p"), 0.1)).status == Contact.ERROR_NO_STATE
    @test caught(() -> set_state!(Integrator("p"), [1, 2])).status == Contact.ERROR_ARGUMENT
    @test_throws ArgumentError Hamiltonian("p\0 + x")
end

@testset "Keywords become options" begin
    box = (u = (-3, 0.5), others = -2:2)
    run = Integrator(Hamiltonian("sin(p*u)"; surrogate = :chebyshev, degree = 4, box = box, lift = nothing))
    @test occursin("box: -3 <= u <= 0.5, -2 <= p <= 2", Contact.describe(run))
    @test Contact.option_text(symmetric = true, rtol = 1f-3 * 0, lift = "rk4") == "symmetric=yes rtol=0.0 lift=rk4"
    @test_throws ArgumentError Contact.option_text(box = -1.2:1.2)
    @test_throws ArgumentError Contact.option_text(lift = "rk4 substeps=2")
    masses = Integrator("p1/m[1] + p2/m[2]"; n = 2, parameters = Dict("m[1]" => 2, "m[2]" => 4))
    @test state(step!(set_state!(masses, zeros(5)), 1))[1:2] == [0.5, 0.25]
end

@testset "A vector sets all of an indexed parameter" begin
    run = Integrator("(a + m[1] + 10*m[2])*p"; parameters = (a = 100, m = 1:2))
    @test caught(() -> set_parameter_array!(run, :m, [1, 2, 3])).status == Contact.ERROR_ARGUMENT
    @test caught(() -> set_parameter_array!(run, :a, [1])).status == Contact.ERROR_PARAMETER
    @test state(step!(set_state!(run, zeros(3)), 1))[1] ≈ 121
    pair = set_parameter_array!(Ensemble(run, zeros(3, 2); parameters = (a = [100, 200],)), "m", [3.0, 4.0])
    @test states(step!(pair, 1))[1, :] ≈ [143, 243]
end

@testset "An ensemble is a matrix" begin
    dampings = range(0, 1; length = 20_000)
    z = repeat([1.0, 0, 0], 1, length(dampings))
    sweep = Ensemble(Integrator(OSCILLATOR), z; parameters = [:γ => dampings], threads = 1)
    @test states!(z, step!(sweep, 0.5, 10)) === z
    @test z[1, :] ≈ exact.(dampings, 5)
    @test conformal(sweep).log_factor ≈ -5 .* dampings
    @test current_time(sweep) == 5 && all(==(5), times(sweep)) && all(iszero, poles(sweep))
    @test length(sweep) == 20_000 && occursin("by member", repr(MIME"text/plain"(), sweep))

    wider = zeros(3, 20_001)
    for matrix in (z, view(wider, :, 2:20_001))
        round_trip() = set_states!(sweep, states!(matrix, sweep))
        round_trip()
        @test (@allocated round_trip()) < sizeof(z) ÷ 100
    end
    @test states!(zeros(20_000, 3)', sweep) == z
    @test_throws DimensionMismatch set_states!(sweep, permutedims(z))
end

@testset "Members that fail stop" begin
    members = Ensemble(Integrator("u^2"), [0 0; 1 -1; 0 0])
    @test caught(() -> step!(members, 0.4, 5)).status == Contact.ERROR_MEMBERS_FAILED
    step!(members, 0.4, 5; allow_failures = true)
    @test statuses(members) == [Contact.OK, Contact.ERROR_BLOW_UP]
    @test times(members) ≈ [4, 0.8]
    @test caught(() -> step!(members, 0; allow_failures = true)).status == Contact.ERROR_ARGUMENT
end

@testset "Handles are freed once, in any order" begin
    hamiltonian = Hamiltonian("p")
    run = set_state!(Integrator(hamiltonian), [0, 0, 0])
    finalize(hamiltonian)
    @test repr(hamiltonian) == "Hamiltonian(n = 1, closed)"
    @test state(step!(run, 2)) == [2, 0, 0]
    @test_throws ArgumentError deepcopy(run)
    close(run)
    close(run)
    @test_throws ArgumentError step!(run, 1)
    @test repr(MIME"text/plain"(), run) == "Integrator(n = 1, closed)"
end
