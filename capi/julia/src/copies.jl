"""
    copy(handle)

An independent copy of a Hamiltonian, an integrator, an ensemble or a map. It shares the callbacks of H, and has no
progress callback. The copy of a run goes on bit for bit as the run does.
"""
Base.copy(hamiltonian::Hamiltonian)::Hamiltonian = Hamiltonian(hamiltonian.recipe)

Base.copy(map::ContactMap)::ContactMap = add!(ContactMap(map.n), map)

function Base.copy(handle::T)::T where {T<:Runner}
    origin = handle.origin
    callbacks = origin.recipe === nothing ? nothing : Hamiltonian(origin.recipe)
    twin = load(T, save(handle); callbacks = callbacks, backend = origin.backend, threads = origin.threads)
    handle isa Integrator && (twin.stopped = handle.stopped)
    return twin
end
