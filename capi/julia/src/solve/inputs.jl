# The starts and the parameters of `solve`: arrays of them are broadcast to a sweep, and "m[:]" names all of m.

# The lists here state their element types. Julia would otherwise compile a conversion for each kind of input, and the
# first `solve` of a session would wait for that.
const Input = Pair{String,Array{Float64}}
const Inputs = Vector{Input}

input_value(::Any, value::Real)::Array{Float64} = fill(Float64(value))

function input_value(name::Any, value::Any)::Array{Float64}
    is_real = value isa Union{AbstractArray,Tuple} && all(element -> element isa Real, value)
    return is_real ? collect(Float64, value) : throw(ArgumentError("the value of $name must be real numbers"))
end

# From a named tuple, a dictionary, a pair or a list of pairs.
function named(@nospecialize(given), what::String)::Vector{Pair{String,Any}}
    entries = given isa NamedTuple ? pairs(given) : given isa Pair ? (given,) : given
    found = Pair{String,Any}[]
    for entry in (entries isa Union{Number,Name} ? (entries,) : entries)
        entry isa Pair || throw(ArgumentError("give the $what by name, as in (x = 1,) with its comma, or [\"x'\" => 1]"))
        push!(found, Pair{String,Any}(replace(strip(String(entry.first)::String), '′' => '\''), entry.second))
    end
    return found
end

by_name(@nospecialize(given), what::String)::Inputs =
    Input[Input(name, input_value(name, value)) for (name, value) in named(given, what)]

# The number of positions that a start such as x3 or x[:] calls for.
function least_n(start::Inputs)::Int
    n = 1
    for (name, value) in start
        found = match(r"^[xp]'?\[?(\d+|:)]?'?$", name)
        found === nothing || (n = max(n, found[1] == ":" ? size(value, 1) : parse(Int, found[1])))
    end
    return n
end

# Those names that are elements of the array, in the order of their indices. Without the line "positions", x[2] is
# called x2.
function elements_of(array::AbstractString, names::Vector{String})::Vector{Pair{Int,String}}
    pattern = array in ("x", "p") ? r"^(?|\[(-?\d+)]|(\d+))$" : r"^\[(-?\d+)]$"
    elements = Pair{Int,String}[]
    for name in names
        found = startswith(name, array) ? match(pattern, name[ncodeunits(array)+1:end]) : nothing
        found === nothing || push!(elements, parse(Int, found[1]) => name)
    end
    return sort!(elements; by = first)
end

# The elements that a name with [:] stands for. An indexed parameter may have some that H does not use.
function expand(name::String, value::Array{Float64}, known::Vector{String}, is_start::Bool)::Inputs
    array, primes = rstrip(replace(name, "[:]" => ""), '\''), "'"^count(==('\''), name)
    elements = filter(element -> is_start || endswith(last(element), "]"), elements_of(array, known))
    isempty(elements) && is_start && array in ("x", "p") && array in known && push!(elements, 1 => array)
    isempty(elements) && throw(ArgumentError("the model has no array of $(is_start ? "variables" : "parameters") \"$array\""))
    lowest = is_start ? first(elements[1]) : min(1, first(elements[1]))
    wanted = first(elements[end]) - lowest + 1
    ndims(value) == 0 && return [element * primes => value for (_, element) in elements]
    if size(value, 1) != wanted
        throw(DimensionMismatch("$name has $wanted elements, but the first dimension of its value has $(size(value, 1))"))
    end
    return [element * primes => collect(selectdim(value, 1, index - lowest + 1)) for (index, element) in elements]
end

# Gives each element of an array its own entry. `known` are the model's variables, or its parameters.
function one_by_one(inputs::Inputs, known::Vector{String}, is_start::Bool)::Inputs
    found, seen = Inputs(), Set{String}()
    for (name, value) in inputs
        array = rstrip(name, '\'')
        if !occursin('[', name) && !(array in known) && length(elements_of(array, known)) > 1
            whole = replace(name, array => "$array[:]"; count = 1)
            throw(ArgumentError("$array is an array in this model; give all of it as \"$whole\", or its elements singly"))
        end
        occursin("[:]", name) ? append!(found, expand(name, value, known, is_start)) : push!(found, Input(name, value))
    end
    for (name, _) in found
        name in seen ? throw(ArgumentError("$name is given twice")) : push!(seen, name)
    end
    return found
end

# The size to which all values broadcast. It is () for one trajectory.
function sweep_size(inputs::Inputs)::Dims
    arrays = filter(input -> ndims(last(input)) > 0, inputs)
    sizes() = join(("$name has $(size(value))" for (name, value) in unique(size ∘ last, arrays)), ", ")
    extents = map(1:mapreduce(ndims ∘ last, max, arrays; init = 0)) do dimension
        found = setdiff([size(value, dimension) for (_, value) in arrays], 1)
        advice = "For a grid give each its own dimension, as in values'"
        length(found) <= 1 || throw(DimensionMismatch("the sizes do not broadcast: $(sizes()). $advice"))
        isempty(found) ? 1 : found[1]
    end
    0 in extents && throw(ArgumentError("the sweep has no members: $(sizes())"))
    return Tuple(extents)
end

for_members(value::Array{Float64}, sweep::Dims)::Vector{Float64} = vec(Array{Float64}(undef, sweep) .= value)
