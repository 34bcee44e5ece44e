# What a run does to the Julia around it. Tests that need signals, threads or another environment start a Julia of their own.

function succeeds_apart(script, flags = ``, environment...)
    package, file = dirname(@__DIR__), joinpath(@__DIR__, script)
    command = `$(Base.julia_cmd()) --startup-file=no --project=$package $flags $file`
    return withenv(() -> success(pipeline(command; stdout = stdout, stderr = stderr)), environment...)
end

@testset "Callbacks that yield leave subnormal numbers to all tasks" begin
    tiny, quotients = Ref(1e-308), Float64[]
    runs = [pendulum((x, t) -> (yield(); push!(quotients, tiny[] / 10))) for _ in 1:2]
    @sync for (run, steps) in zip(runs, (2, 5))
        @async step!(run, 0.1, steps)
    end
    @test length(quotients) >= 7 && all(>(0), quotients)
    @test tiny[] / 10 > 0 && !get_zero_subnormals()
end

@testset "Ctrl-C leaves a run at a completed step" begin
    @test succeeds_apart("apart/interrupts.jl")
end

@testset "A long call lets other threads collect garbage" begin
    @test succeeds_apart("apart/collection.jl", `--threads=2`)
end

@testset "LD_LIBRARY_PATH neither aborts an error nor overrides CONTACT_LIBRARY" begin
    mktempdir() do folder
        library = Contact.Libdl.dlpath(Contact.Libdl.dlopen(Contact.library_path(), Contact.Libdl.RTLD_LOCAL))
        cp(library, joinpath(folder, "libcontact.so.0"); follow_symlinks = true)
        path = join(filter(!isempty, [get(ENV, "LD_LIBRARY_PATH", ""), folder]), ":")
        @test succeeds_apart("apart/search_path.jl", ``, "LD_LIBRARY_PATH" => path, "CONTACT_LIBRARY" => library)
    end
end
