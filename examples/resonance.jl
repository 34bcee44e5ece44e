# The resonance curve of a forced, damped Duffing oscillator: one member of an ensemble for each frequency.
using Contact, Printf

ω = 0.5:0.125:1.5
z = zeros(3, length(ω))
sweep = Ensemble(Integrator("p^2/2 + x^2/2 + x^4/4 + 0.2*u - 0.1*x*cos(ω*t)"), z; parameters = (ω = ω,))

# The transient dies out, and then the largest |x| is watched for longer than any period.
step!(sweep, 0.1, 2000)
amplitude = zeros(length(ω))
for _ in 1:1300
    states!(z, step!(sweep, 0.01))
    amplitude .= max.(amplitude, abs.(z[1, :]))
end
for i in eachindex(ω)
    @printf("omega = %5.3f, amplitude = %11.9f\n", ω[i], amplitude[i])
end
