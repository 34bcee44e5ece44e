# The result of `solve`.

# Arrays by name. Each has the fields `names`, `t` and `values`, whose first dimension runs over the names.
abstract type Columns end

struct FinalColumns <: Columns
    names::Vector{String}
    t::Union{Float64,Array{Float64}}
    values::Array{Float64}
end

struct ZeroColumns <: Columns
    names::Vector{String}
    t::Vector{Float64}
    values::Matrix{Float64}
    event::Vector{Int64}
    member::Vector{Int64}
end

"""
What [`solve`](@ref) returns. `run[:x]` has the size of the sweep, followed by the times `run.t`. Values that a
trajectory did not reach are `NaN`. The name of an array of variables gives its elements along a new first dimension.
`NamedTuple(run)` is a table, such as `DataFrame` takes.

- `names`: the names of the columns.
- `shape`: the size of the sweep, or `()` for one trajectory.
- `status`: `:done`, `:stopped` by an event, or `:failed`. For a sweep it is an array of those.
- `message`: the library's message about a failure, or `""`.
- `final`: the time and the values at which each trajectory ended, as in `run.final.t` and `run.final[:x]`. The values of
  one that failed are `NaN`.
- `zeros`: the zeros of the events, as in `run.zeros.t` and `run.zeros[:x]`, ordered by member and then by time.
  `run.zeros.event` is the place of each one's event in `events`, and `run.zeros.member` its linear index in the sweep.
- `lyapunov`: the exponents along the last dimension, the largest first, or `nothing` if they were not asked for.
"""
struct Solution <: Columns
    names::Vector{String}
    t::Vector{Float64}
    values::Array{Float64}
    shape::Dims
    status::Union{Symbol,Array{Symbol}}
    message::String
    final::FinalColumns
    zeros::ZeroColumns
    lyapunov::Union{Array{Float64},Nothing}
    varied::Inputs
end

const MOST_NAMES_SHOWN = 8
const ROWS_SHOWN_AT_EACH_END = 3

listed(names::Vector{String})::String =
    join(length(names) <= MOST_NAMES_SHOWN ? names : [names[1:4]; "..."; names[end-2:end]], ", ")

Base.keys(columns::Columns)::Vector{String} = copy(columns.names)

spelling(name::String)::String = replace(replace(name, " " => ""), "′" => "'")

function Base.getindex(columns::Columns, name::Name)::Union{Float64,Array{Float64}}
    text, names = spelling(String(name)), spelling.(columns.names)
    rest = ntuple(_ -> :, ndims(columns.values) - 1)
    place = findfirst(in((text, replace(text, r"^([xp])\[(\d+)]$" => s"\1\2"))), names)
    place === nothing || return columns.values[place, rest...]
    elements = last.(elements_of(text, names))
    isempty(elements) || return columns.values[Int.(indexin(elements, names)), rest...]
    text == "t" && return columns.t
    throw(ArgumentError("$text is not among $(listed(columns.names)); ask solve for other formulas with columns = [...]"))
end

# The columns of a table, each as a function of the number of the row.
function table_of(columns::Columns)::Vector{Pair{String,Function}}
    values = reshape(columns.values, length(columns.names), :)
    leading = columns isa ZeroColumns ? ["member" => i -> columns.member[i], "event" => i -> columns.event[i]] : []
    return [leading; "t" => i -> columns.t[i]; [name => i -> values[k, i] for (k, name) in enumerate(columns.names)]]
end

function table_of(run::Solution)::Vector{Pair{String,Function}}
    values = reshape(run.values, length(run.names), prod(run.shape), length(run.t))
    member, instant = i -> fld1(i, length(run.t)), i -> mod1(i, length(run.t))
    table = ["t" => i -> run.t[instant(i)];
             [name => i -> values[k, member(i), instant(i)] for (k, name) in enumerate(run.names)]]
    run.shape == () && return run.status == :done ? table : [table; "status" => _ -> run.status]
    varied = [name => i -> value[member(i)] for (name, value) in run.varied]
    return ["member" => member; varied; table; "status" => i -> run.status[member(i)]]
end

row_count(columns::Columns)::Int = length(columns.values) ÷ length(columns.names)

function Base.NamedTuple(columns::Columns)::NamedTuple
    table = unique(first, table_of(columns))
    return NamedTuple{Tuple(Symbol.(first.(table)))}(Tuple(map(cell, 1:row_count(columns)) for (_, cell) in table))
end

short(value::Any)::String = sprint(print, value; context = :compact => true)

# The first rows and the last.
function show_rows(io::IO, columns::Columns)::Nothing
    table, count, ends = table_of(columns), row_count(columns), ROWS_SHOWN_AT_EACH_END
    rows = count <= 2 * ends + 1 ? collect(1:count) : [1:ends; 0; count-ends+1:count]
    length(table) > MOST_NAMES_SHOWN + 2 && (table = [table[1:MOST_NAMES_SHOWN-2]; "..." => _ -> "..."; table[end-2:end]])
    texts = [String[name; [row == 0 ? "..." : short(cell(row)) for row in rows]] for (name, cell) in table]
    texts = [lpad.(column, maximum(textwidth, column)) for column in texts]
    join(io, (join((column[line] for column in texts), "  ") for line in 1:length(rows)+1), "\n")
    return nothing
end

Base.show(io::IO, columns::Columns) = print(io, nameof(typeof(columns)), "(", listed(columns.names), ")")
Base.show(io::IO, ::MIME"text/plain", columns::Columns) = show_rows(io, columns)

function Base.show(io::IO, ::MIME"text/plain", run::Solution)
    if run.shape == ()
        println(io, "Solution: ", run.status, " at t = ", short(run.final.t))
    else
        counts = ("$(count(==(word), run.status)) $word" for word in sort(unique(run.status)))
        println(io, "Solution of ", join(run.shape, " x "), " members: ", join(counts, ", "))
    end
    isempty(run.message) || println(io, run.message)
    isempty(run.zeros.t) || println(io, "Zeros of events: ", length(run.zeros.t))
    run.lyapunov === nothing || run.shape != () || println(io, "Lyapunov exponents: ", listed(short.(run.lyapunov)))
    return show_rows(io, run)
end
