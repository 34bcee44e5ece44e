# The integrators of the last few calls of `solve`, so that another call with the same model compiles nothing.

# An integrator, with all that it was made from, and the names of the parameters that have been set on it.
struct Compiled
    source::Vector{Any}
    integrator::Integrator
    variables::Vector{String}
    parameters::Vector{String}
    sizes::Dict{String,Int}  # that were given, such as the N of "positions x[1:N]"
    changed::Set{String}
end

const MOST_KEPT = 16
const LARGEST_SIZE = 1_000_000
const KEPT = Compiled[]  # the most recent last
const KEPT_LOCK = ReentrantLock()

# Any of these may be a size of the model, so all are offered as such.
whole_numbers(values::Inputs)::Dict{String,Int} =
    Dict(name => value[] for (name, value) in values
         if Base.isidentifier(name) && ndims(value) == 0 && isinteger(value[]) && 0 <= value[] <= LARGEST_SIZE)

sizes_among(numbers::Dict{String,Int}, parameters::Vector{String})::Dict{String,Int} =
    filter(number -> !(first(number) in parameters), numbers)

# An integrator that is the caller's alone until `give_back`. `make` makes a new one.
#
# A parameter cannot be unset. So an integrator is used again only if the caller is going to set all those that an earlier
# call has changed.
function take_compiled(make::Function, source::Vector{Any}, given::Vector{String}, numbers::Dict{String,Int})::Compiled
    kept = lock(KEPT_LOCK) do
        place = findlast(KEPT) do other
            isequal(other.source, source) && other.changed ⊆ given && other.sizes == sizes_among(numbers, other.parameters)
        end
        place === nothing ? nothing : splice!(KEPT, place)
    end
    kept === nothing || return kept
    integrator = make()
    parameters = names_of(integrator, :parameters)
    return Compiled(source, integrator, names_of(integrator, :variables), parameters, sizes_among(numbers, parameters), Set())
end

function give_back(compiled::Compiled)::Nothing
    track!(clear_events!(set_progress!(nothing, compiled.integrator)), :none)
    lock(KEPT_LOCK) do
        length(push!(KEPT, compiled)) > MOST_KEPT && close(popfirst!(KEPT).integrator)
    end
    return nothing
end
