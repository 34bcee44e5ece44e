using Contact
using Test

const OSCILLATOR = "p^2/2 + x^2/2 + γ*u"

# Its x from (1, 0, 0).
exact(γ, t) = (ω = sqrt(1 - γ^2 / 4); exp(-γ * t / 2) * (cos(ω * t) + γ / (2ω) * sin(ω * t)))

oscillator(; options...) = set_state!(Integrator(OSCILLATOR; parameters = (γ = 0.3,), options...), [1, 0, 0])

function caught(call)
    try
        call()
    catch exception
        return exception
    end
    error("nothing was thrown")
end

@testset "Contact" begin
    include("stepping.jl")
    include("callbacks.jl")
    include("runs.jl")
    include("tracking.jl")
    include("checkpoints.jl")
    include("algebra.jl")
    include("copies.jl")
    include("solve.jl")
    include("hosts.jl")
end
