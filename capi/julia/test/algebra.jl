@testset "Formulas are derived and classified" begin
    @test derive(:bracket, "-u^2/2", "p^2") == ["p^2*u"]
    @test derive(:vector_field, "p1*x2"; n = 2) == ["x2", "0", "0", "0", "-p1"]
    @test classify("p*u") == (strict = false, prolonged = true, degree = 1)
    @test classify("sin(p)") == (strict = true, prolonged = false, degree = nothing)
    strang = Integrator("p^2/2 + x^2/2"; scheme = :strang)
    @test modified_hamiltonian(strang; through = 2, step = :τ) == "p^2/2 + x^2/2 + τ^2*(-p^2/24 + x^2/12)"
end

@testset "Maps compose, and leave their argument alone" begin
    scaling = ContactMap(:prolongation, "x", "k*u"; parameters = (k = -2,))
    z = [1.0, 2, 3]
    @test apply(scaling, z) == (state = [1, -4, -6], log_factor = log(2), sign = -1)
    @test apply(add!(add!(ContactMap(), scaling), :gradient_step, "x^2"), z).state == [1, -5, -8]
    @test z == [1, 2, 3]
end

@testset "n is found, and names and options are listed" begin
    run = Integrator("p1^2 + k*x2")
    @test Contact.names_of(run, :variables) == ["x1", "x2", "u", "p1", "p2"]
    @test Contact.names_of(run, :parameters) == ["k"]
    @test Contact.names_of(run, :used) == []
    @test length(state(set_state!(run, zeros(5)))) == 5
    @test Contact.size_of(Hamiltonian("x2"; n = 4), :n) == 4
    @test Contact.size_of(Hamiltonian("sum(i=1:n, x[i])"), :n) == 1
    @test occursin("lift of gauss", Contact.describe(Integrator(Hamiltonian("p2^2 + x1^4"; lift = :gauss))))
    @test caught(() -> Hamiltonian("x + x2")).status == Contact.ERROR_FORMULA
    @test derive(:value, "3/4") == ["0.75"]
    stop = Contact.list_options(:contact_integrator_add_event)[2]
    @test (stop.name, stop.values, stop.default) == ("stop", "yes, no", "no")
end
