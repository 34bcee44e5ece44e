@testset "A copy is independent, and goes on as the original does" begin
    hamiltonian = spring(Ref(2))
    twin = add!(copy(hamiltonian), "x1")
    energy(of) = evaluate(set_state!(Integrator(of; backend = :interpreter), [1, 0, 0, 0, 0]), :H)
    @test (energy(hamiltonian), energy(twin)) == (1, 2)

    run = step!(set_state!(Integrator(hamiltonian; backend = :interpreter), 1:5), 0.1, 7)
    members = Ensemble(run, reshape(1:15, 5, 3); threads = 1)
    close(hamiltonian)
    for (original, read) in ((run, state), (members, states))
        other = copy(original)
        ahead = read(step!(original, 0.1, 9))
        close(original)
        GC.gc()
        @test read(other) != ahead && read(step!(other, 0.1, 9)) == ahead
        @test occursin("backend: interpreter", Contact.describe(other))
    end

    kick = ContactMap(:gradient_step, "k*x^2/2"; parameters = (k = 2,))
    other = copy(kick)
    set_parameter!(kick, :k, 3)
    @test apply(other, [1, 0, 0]).state == [1, -1, -2]
end

@testset "An ensemble is indexed by its members" begin
    members = Ensemble(oscillator(), reshape(1:12, 3, 4))
    @test members[2] == [4, 5, 6] && members[end] == [10, 11, 12] && members[1:2] == [1 4; 2 5; 3 6]
    @test first.(collect(members)) == [1, 4, 7, 10]
    @test_throws BoundsError members[5]
end
