@noinline function spring(stiffness)
    return add_function!(Hamiltonian("p1^2/2 + p2^2/2 + u/5"; n = 2), :potential) do gradient, x, t
        gradient .= stiffness[] .* x
        stiffness[] * sum(abs2, x) / 2
    end
end

@testset "A loaded handle goes on bit for bit, and keeps its closures" begin
    mktempdir() do folder
        path = joinpath(folder, "run γ.contact")
        run = step!(set_state!(Integrator(spring(Ref(2))), 1:5), 0.1, 7)
        members = step!(Ensemble(run, reshape(1:15, 5, 3)), 0.1, 7)
        for (saved, read) in ((run, state), (members, states))
            Contact.save(saved, path)
            loaded = Contact.load(typeof(saved), path; callbacks = spring(Ref(2)))
            GC.gc()
            foreach(_ -> Ref(rand(10)), 1:10_000)
            @test read(step!(loaded, 0.1, 9)) == read(step!(saved, 0.1, 9))
            @test current_time(loaded) == current_time(saved)
            @test read(Contact.load(typeof(saved), Contact.save(saved); callbacks = spring(Ref(2)))) == read(saved)
        end
        @test caught(() -> Contact.load(Integrator, path)).status == Contact.ERROR_CHECKPOINT
        @test caught(() -> Contact.load(Ensemble, joinpath(folder, "none"))).status == Contact.ERROR_FILE

        Contact.save(oscillator(), path)
        loaded = Contact.load(Integrator, path; backend = :interpreter)
        @test state(advance!(loaded, 2, 0.1))[1] ≈ exact(0.3, 2)
    end
end
