"""
Compiled, exactly contact integrators for a Hamiltonian H(x, u, p, t), through libcontact.

[`solve`](@ref) gives a trajectory or a sweep in one call. [`Hamiltonian`](@ref) and [`Integrator`](@ref) lead to all the
rest. A state is the vector `[x1, ..., xn, u, p1, ..., pn]`.
"""
module Contact

import Libdl

export solve
export ContactError, Hamiltonian, Integrator, Ensemble, ContactMap
export add!, add_table!, add_function!, add_method!, add_second_derivatives!, check_callbacks
export set_parameter!, set_parameter_array!, set_state!, set_states!, set_start!, set_starts!
export step!, advance!, sample!, choose_step!, set_progress!
export state, state!, states, states!, current_time, times, statuses, conformal, poles, evaluate
export add_event!, clear_events!, take_zeros!, stopped
export track!, jacobian, lyapunov, defect
export modified_hamiltonian, derive, classify, apply

include("library.jl")
include("pointers.jl")
include("calls.jl")
include("raw.jl")
include("errors.jl")
include("arguments.jl")
include("callbacks.jl")
include("handles.jl")
include("recipes.jl")
include("hamiltonian.jl")
include("integrator.jl")
include("ensemble.jl")
include("progress.jl")
include("sampling.jl")
include("events.jl")
include("tracking.jl")
include("checkpoints.jl")
include("map.jl")
include("copies.jl")
include("formulas.jl")
include("options.jl")
include("solve/inputs.jl")
include("solve/solution.jl")
include("solve/compiled.jl")
include("solve/solve.jl")
include("solve/warm_up.jl")

end
