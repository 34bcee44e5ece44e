"""
    derive(operation, formulas...; n = 1, options...)

The results of an operation of `contact_formula_derive`, as a vector of formulas: `derive(:bracket, "-u^2/2", "p^2")`.
"""
function derive(operation::Name, formulas::AbstractString...; n::Integer = 1, options...)::Vector{String}
    settings = option_text(; options...)
    text = text_of() do buffer, capacity, needed
        contact_formula_derive(n, String(operation), join(formulas, ";"), settings, buffer, capacity, needed)
    end
    return strip.(split(text, ";"))
end

"""
    classify(formula; n = 1)

`(strict, prolonged, degree)`, where the degree in p is `nothing` for what is no polynomial in it.
"""
function classify(formula::AbstractString; n::Integer = 1)::NamedTuple
    strict, degree = Ref{Int32}(0), Ref{Int64}(0)
    check(contact_formula_classify(n, formula, strict, degree))
    return (strict = strict[] == 1, prolonged = 0 <= degree[] <= 1, degree = degree[] < 0 ? nothing : degree[])
end
