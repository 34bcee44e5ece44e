"""
    track!(integrator, :jacobian; parameters = ())
    track!(integrator, :lyapunov; variables = :all, count, after)
    track!(integrator, :none)

Carries the exact derivative of the steps along with them, for [`jacobian`](@ref) or [`lyapunov`](@ref). `parameters` is
a name or a list of names, as symbols or strings.
"""
function track!(integrator::Integrator, kind::Name; parameters::Names = (), options...)::Integrator
    names = list_text(parameters)
    settings = option_text(; parameters = isempty(names) ? nothing : names, options...)
    check(contact_integrator_track(integrator, String(kind), settings))
    return integrator
end

"`jacobian(integrator)` is the tracked derivative of the state: by the starting state, then by each parameter."
function jacobian(integrator::Integrator)::Matrix{Float64}
    matrix = Matrix{Float64}(undef, state_size(integrator), size_of(integrator, :columns))
    check(contact_integrator_get_jacobian(integrator, matrix, length(matrix)))
    return matrix
end

"`lyapunov(integrator)` is the vector of the tracked Lyapunov exponents, the largest first."
function lyapunov(integrator::Integrator)::Vector{Float64}
    exponents = Vector{Float64}(undef, size_of(integrator, :exponents))
    check(contact_integrator_get_lyapunov(integrator, exponents, length(exponents)))
    return exponents
end

"`jacobian(ensemble)` has the members as its last dimension."
function jacobian(ensemble::Ensemble)::Array{Float64,3}
    matrices = Array{Float64}(undef, state_size(ensemble), size_of(ensemble, :columns), ensemble.count)
    check(contact_ensemble_get_jacobians(ensemble, matrices, length(matrices)))
    return matrices
end

"`lyapunov(ensemble)` has the exponents of a member in each column."
function lyapunov(ensemble::Ensemble)::Matrix{Float64}
    exponents = Matrix{Float64}(undef, size_of(ensemble, :exponents), ensemble.count)
    check(contact_ensemble_get_lyapunov(ensemble, exponents, length(exponents)))
    return exponents
end

"`defect(integrator, h)` is how far a step of size `h` from the present state is from a contact map."
function defect(integrator::Integrator, h::Real)::Float64
    value = Ref(0.0)
    calling_back(integrator.callbacks) do
        contact_integrator_get_defect(integrator, h, value)
    end
    return value[]
end
