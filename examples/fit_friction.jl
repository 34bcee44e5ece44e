# Fits the friction of a pendulum, and the speed at which it was let go, to measured angles. It plots the result in
# fit_friction.svg, which it writes by itself so that it needs no other package.
using Contact, LinearAlgebra, Printf

const PENDULUM = """
positions a
L = a'^2/2 + cos(a) - γ*u
"""

# The angles of a pendulum with γ = 0.25 that was let go at a = 1 with a' = 0.4, read to two decimals.
const TIMES = 1:20
const ANGLES = [0.95, 0.24, -0.50, -0.69, -0.31, 0.23, 0.46, 0.28, -0.08, -0.30,
                -0.23, 0.01, 0.19, 0.18, 0.02, -0.12, -0.13, -0.03, 0.07, 0.09]

swing(γ, speed; keywords...) =
    solve(PENDULUM, (0, 20); start = ["a" => 1, "a'" => speed], parameters = (γ = γ,), keywords...)

# The Gauss-Newton method. One sweep of three members gives the angles, and their differences by both unknowns.
function fit(γ, speed; δ = 1e-7)
    for _ in 1:20
        angles = swing(γ .+ [0, δ, 0], speed .+ [0, 0, δ]; times = TIMES)[:a]
        slopes = (angles[2:3, :]' .- angles[1, :]) / δ
        change = slopes \ (ANGLES - angles[1, :])
        γ, speed = [γ, speed] + change
        norm(change) < 1e-6 && return γ, speed
    end
    error("the fit does not converge")
end

γ, speed = fit(0.1, 0.1)
@printf("gamma = %.2f, a'(0) = %.2f\n", γ, speed)

run = swing(γ, speed)
pixel(t, angle) = (round(40 + 28t; digits = 1), round(200 - 150angle; digits = 1))
curve = join(("$x,$y" for (x, y) in pixel.(run.t, run[:a])), " ")
dots = join("<circle cx='$x' cy='$y' r='4'/>" for (x, y) in pixel.(TIMES, ANGLES))
write("fit_friction.svg", """
<svg xmlns='http://www.w3.org/2000/svg' width='640' height='360'>
<rect width='640' height='360' fill='white'/><path d='M40 20V340M40 200H600' stroke='gray'/>
<text x='12' y='55'>1</text><text x='12' y='205'>0</text><text x='585' y='235'>t = 20</text>
<text x='200' y='40'>The measured angles, and the fit with γ = $(round(γ; digits = 3))</text>
<polyline points='$curve' fill='none' stroke='darkorange' stroke-width='2'/>$dots
</svg>
""")
