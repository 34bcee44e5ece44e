const CHAIN = "sum(i=1:n, p[i]^2/(2*m[i]) + x[i]^2/2)"
const THROW = "positions y; g = 9.81; L = y'^2/2 - g*y"
const BLOWS_UP = "p^2/2 - x^4/2"  # From x = √p = a, the solution is x = a/(1 - a*t).

damped(γ = 0.3, x = 1; keywords...) = solve(OSCILLATOR, (0, 20); start = (x = x,), parameters = (γ = γ,), keywords...)
agree(found, expected, tolerance = 1e-11) =
    size(found) == size(expected) && all(isapprox.(found, expected; atol = tolerance, nans = true))

@testset "solve is right to round-off by default" begin
    run = damped()
    @test (run.t[1], run.t[end], run.status, run.names) == (0, 20, :done, ["x", "u", "p", "H", "log_conformal"])
    @test agree(run[:x], exact.(0.3, run.t)) && run.final[:log_conformal] ≈ -6
    @test agree(damped(times = [10, 20], columns = ["2*x", "x'"])["2*x"], 2 * exact.(0.3, [10, 20]))
    errors = [solve("p^2/2 + x^4", (0, 1); start = (x = 1,), step = h, order = 2).final[:H] - 1 for h in (0.02, 0.01)]
    @test errors[1] / errors[2] ≈ 4 atol = 0.1
    @test agree(solve(THROW, (1, 3); start = "y'" => 5, times = [2])[:y], [5 - 9.81 / 2])
    @test agree(solve(spring(Ref(1)), (0, 2); start = Dict(:x2 => 1), times = 2)["x[2]"], [exact(0.2, 2)])
    for k in (1, 4)
        tabled = solve("p^2/2 + V(x)", (0, 3); start = (x = 1,), tables = (V = (-2:2, k * (-2:2) .^ 2 / 2),))
        @test agree(tabled[:x], cos.(sqrt(k) * tabled.t), 1e-9)
    end

    lines = split(repr(MIME"text/plain"(), run), "\n")
    @test lines[1] == "Solution: done at t = 20.0" && split(lines[2]) == ["t"; run.names] && length(lines) == 9
    endless() = solve("p^2/2 + x^4", (0, 1e15); start = (x = 1,), progress = (t, fraction) -> :cancel)
    @test caught(endless).status == Contact.ERROR_CANCELLED
    mktemp() do path, file
        redirect_stderr(() -> damped(progress = true), file)
        @test occursin("100%", read(path, String))
    end
end

@testset "Arrays broadcast to a sweep, unless they are arrays of the model" begin
    γ, x, instants = [0.1, 0.2, 0.3], [1 2], [5, 10, 15, 20]
    run = damped(γ, x; times = instants)
    @test agree(run[:x], x .* exact.(γ, reshape(instants, 1, 1, :))) && run.status == fill(:done, 3, 2)
    @test startswith(repr(MIME"text/plain"(), run), "Solution of 3 x 2 members: 6 done")
    table = NamedTuple(run)
    @test keys(table)[1:5] == (:member, :γ, :start_x, :t, :x) && table.member[4:5] == [1, 2]
    @test agree(table.x, table.start_x .* exact.(table.γ, table.t))

    m, x = [1, 4, 9] .* [1 2], [1, 2, 3]
    @test agree(solve(CHAIN, (0, 2); start = ["x[:]" => x], parameters = ["m[:]" => m]).final[:x], x .* cos.(2 ./ sqrt.(m)))
    for N in (3, 2)
        free = solve("positions q[1:N]; L = sum(i=1:N, q[i]'^2)", (0, 2); start = ["q'[:]" => x[1:N]], parameters = (N = N,))
        @test agree(free.final[:q], 2x[1:N])
    end

    # Both roots of s^2 + γ*s + 1 are real.
    exponents(γ, count) = solve(OSCILLATOR, (0, 60); start = (x = 1,), parameters = (γ = γ,), lyapunov = count, after = 40).lyapunov
    @test agree(exponents([2.5, 4.25], true), [-0.5 -2; -0.25 -4], 1e-7) && agree(exponents(2.5, 1), [-0.5], 1e-7)
end

@testset "The events of solve give zeros, and stop members" begin
    run = damped(events = ["t - 7", "p" => (direction = :rising,)], after = 5)
    half = π / sqrt(1 - 0.3^2 / 4)
    @test agree(run.zeros.t, [7, 3half, 5half]) && agree(run.zeros[:x], exact.(0.3, run.zeros.t))
    @test run.zeros.event == [1, 2, 2] && isempty(damped().zeros[:x])
    run = solve(THROW, (0, 3); start = ["y'" => [5, 10, 20]], events = "y" => (stop = true,), times = [1.5])
    @test run.status == [:stopped, :stopped, :done] && agree(run.final.t, [10 / 9.81, 20 / 9.81, 3])
    @test vec(isnan.(run[:y])) == [true, false, false] && NamedTuple(run.zeros).member == [1, 2]
end

@testset "A failure of solve never looks like a success" begin
    run = caught(() -> solve(BLOWS_UP, (0, 2); start = (x = 1, p = 1), times = [0.5, 2])).partial
    @test run.status == :failed && agree(run[:x], [2, NaN])
    start = (x = [0.25, 1], p = [0.0625, 1])
    @test_throws ContactError solve(BLOWS_UP, (0, 2); start = start)
    run = solve(BLOWS_UP, (0, 2); start = start, allow_failures = true)
    @test run.status == [:done, :failed] && agree(run.final[:x], [0.5, NaN]) && !isempty(run.message)

    says(words, call) = occursin(words, sprint(showerror, caught(call)))
    @test says("with its comma", () -> solve("p", (0, 1); start = (x = 1)))
    @test says("do not broadcast", () -> damped([1, 2], [1, 2, 3]))
    @test says("real numbers", () -> damped(1im))
    @test says("unknown option", () -> damped(ordre = 4))
    @test says("saveat, give times", () -> damped(saveat = 0:20))
    @test says("give an event as", () -> damped(events = identity))
    @test says("the result's status", () -> solve(BLOWS_UP, (0, 2); start = start))
    @test says("first time and the last", () -> solve("p", 0:0.1:1))
    @test says("as \"m[:]\"", () -> solve(CHAIN, (0, 1); n = 2, parameters = (m = [1, 2],)))
    @test says("has 2 elements", () -> solve(CHAIN, (0, 1); n = 2, parameters = ["m[:]" => [1, 2, 3]]))
end

@testset "A later solve uses the same integrator, and inherits nothing" begin
    first_run, integrator = damped(), last(Contact.KEPT).integrator
    damped(1, 3; events = "x" => (stop = true,), lyapunov = true)
    @test damped()[:x] == first_run[:x] && last(Contact.KEPT).integrator === integrator
    for (given, g) in (((), 9.81), ((g = 1.62,), 1.62), ((), 9.81))
        @test solve(THROW, (0, 1); parameters = given).final[:y] ≈ -g / 2
    end
    @test caught(() -> solve(OSCILLATOR, (0, 1))).status == Contact.ERROR_PARAMETER
end
