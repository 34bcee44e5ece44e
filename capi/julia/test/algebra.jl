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
