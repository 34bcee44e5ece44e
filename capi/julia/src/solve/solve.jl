const DEFAULT_TIMES = 1001
const BAR_WIDTH = 30
const IN_PLACE_OF_SCIMLS = (reltol = :tolerance, abstol = :tolerance, saveat = :times, dt = :step, callback = :events)

"""
    solve(model, span; start, parameters, times, ...)

Integrates a model over the span `(first time, last time)`, for one trajectory or a sweep, and returns a
[`Solution`](@ref Contact.Solution). The model is a formula, model text or a [`Hamiltonian`](@ref).

    run = solve("p^2/2 + x^2/2 + γ*u", (0, 20); start = (x = 1,), parameters = (γ = 0.3,))
    run.t, run[:x]

- `start`: variables, or velocities such as `"x'"`, in a named tuple, a dictionary or a list of pairs. What is left out
  starts at rest.
- `parameters`: values by name. Arrays here and in `start` broadcast to a sweep. A name such as `"m[:]"` or `"x[:]"` stands
  for all the elements of an array, which run along the first dimension of its value.
- `times`: the times of the results. By default 1001 for one trajectory, and the last time for a sweep.
- `columns`: formulas to give in place of the variables, `H` and `log_conformal`.
- `events`: formulas whose zeros are found, each alone or with options: `["p", "x" => (stop = true,)]`.
- `tables`: functions that are interpolated from points: `(F = (arguments, values),)`.
- `lyapunov`: `true` for the Lyapunov exponents of the physical variables, or the number of the largest to find.
- `after`: leaves the run before this time out of the default times, the zeros and the exponents.
- `step`: a fixed step. Without it the run chooses its steps, at a tolerance near round-off. With the option `tolerance` it
  is the largest step.
- `progress`: `true` for a progress bar, or a function as [`set_progress!`](@ref) takes it.
- `allow_failures`: returns the result also if a trajectory has failed. Otherwise that throws a [`ContactError`](@ref),
  whose `partial` is the result.

Other keywords are options of a model, an integrator or an ensemble, such as `tolerance`, `order` and `threads`.
"""
solve(model::Union{AbstractString,Hamiltonian}, span::Any; keywords...)::Solution =
    Base.invokelatest(solve_with, model, span, values(keywords))

# Julia compiles this once, whatever the types of the arguments, since `invokelatest` hides them from its inference. The
# keywords that this does not take for itself are options.
function solve_with(@nospecialize(model), @nospecialize(span), @nospecialize(given::NamedTuple))::Solution
    keywords = Dict{Symbol,Any}()
    for place in 1:nfields(given)
        keywords[fieldname(typeof(given), place)] = getfield(given, place)
    end
    take(key, default = nothing) = something(pop!(keywords, key, nothing), Some(default))
    for (theirs, ours) in pairs(IN_PLACE_OF_SCIMLS)
        haskey(keywords, theirs) && throw(ArgumentError("in place of SciML's $theirs, give $ours"))
    end
    t_first, t_last, after = read_span(span, take(:after))
    starts, values = by_name(take(:start, ()), "start"), by_name(take(:parameters, ()), "parameters")
    times, columns, events, lyapunov = take(:times), take(:columns), take(:events, ()), take(:lyapunov, false)
    step, progress, allow_failures, threads = take(:step), take(:progress, false), take(:allow_failures, false), take(:threads)
    keywords[:tolerance] = take(:tolerance, step === nothing ? :auto : nothing)
    tables = read_tables(take(:tables, ()))

    compiled = compiled_for(model, tables, keywords, starts, values)
    runner = integrator = compiled.integrator
    try
        elements, starts = one_by_one(values, compiled.parameters, false), one_by_one(starts, compiled.variables, true)
        shape = sweep_size([elements; starts])
        names = columns === nothing ? usual_columns(compiled) : String.(strip.(split(list_text(columns), ";")))
        watch!(integrator, events, names)
        if lyapunov != 0
            track!(integrator, :lyapunov; variables = :physical, count = lyapunov === true ? nothing : lyapunov, after = after)
        end
        shape == () && union!(compiled.changed, first.(values))
        runner = started(integrator, shape, t_first, starts, elements, threads)
        usual_times = shape == () ? range(something(after, t_first), t_last; length = DEFAULT_TIMES) : [t_last]
        instants = vec(input_value("times", something(times, usual_times)))
        samples, failure = reporting(runner, progress, t_last) do
            sampled!(runner, t_last, Float64(something(step, 0)), instants, names)
        end

        status = statuses_after(runner, samples, failure !== nothing)
        varied = [elements; Input[Input("start_$name", value) for (name, value) in starts]]
        message = failure === nothing ? "" : replace(failure.message, "contact_ensemble_get_status" => "the result's status")
        solution = Solution(names, instants, reshape(samples, length(names), shape..., length(instants)), shape,
                            shape == () ? status[1] : reshape(status, shape), message,
                            final_columns(runner, names, status, shape), zero_columns(runner, names, t_first, after),
                            lyapunov == 0 ? nothing : exponents_of(runner, status, shape),
                            Input[name => for_members(value, shape) for (name, value) in varied if ndims(value) > 0])
        (failure === nothing || allow_failures) && return solution
        advice = ". With allow_failures = true, solve returns what there is"
        throw(ContactError(failure.status, message * advice, solution))
    finally
        runner === integrator || close(runner)
        give_back(compiled)
    end
end

function read_span(@nospecialize(span), @nospecialize(after))::Tuple{Float64,Float64,Union{Float64,Nothing}}
    if !(span isa Union{Tuple,Vector} && length(span) == 2 && all(t -> t isa Real && isfinite(t), span))
        throw(ArgumentError("the span is the first time and the last, as in (0, 20), and not $(repr(span))"))
    end
    if after !== nothing && !(minimum(span) <= after <= maximum(span))
        throw(ArgumentError("after is $after, which is not in the span"))
    end
    return span[1], span[2], after
end

function read_tables(@nospecialize(tables))::Vector{Pair{String,Vector{Vector{Float64}}}}
    found = Pair{String,Vector{Vector{Float64}}}[]
    for (name, points) in named(tables, "tables")
        is_pair = points isa Union{Tuple,Vector} && length(points) == 2 && all(part -> part isa AbstractVector, points)
        is_pair || throw(ArgumentError("the table $name must be a tuple of two vectors: (arguments, values)"))
        push!(found, name => [input_value(name, part) for part in points])
    end
    return found
end

options_key(options::AbstractDict)::String = option_text(; sort!(collect(options); by = first)...)

function compiled_for(hamiltonian::Hamiltonian, tables::Vector, options::Dict, ::Inputs, values::Inputs)::Compiled
    isempty(tables) || throw(ArgumentError("give the tables to the Hamiltonian, before the formulas that use them"))
    source = Any[hamiltonian.recipe.create, copy(hamiltonian.recipe.additions), options_key(options)]
    return take_compiled(() -> Integrator(hamiltonian; options...), source, first.(values), Dict{String,Int}())
end

function compiled_for(text::AbstractString, tables::Vector, options::Dict, start::Inputs, values::Inputs)::Compiled
    keys_of_model = [Symbol(split(option.name, ".")[1]) for option in list_options(:contact_hamiltonian_parse)]
    of_model = Dict{Symbol,Any}(key => pop!(options, key) for key in keys(options) ∩ keys_of_model)
    get(of_model, :n, nothing) === nothing && get!(of_model, :min_n, least_n(start))
    isempty(tables) || (of_model[:tables] = list_text(first.(tables)))
    numbers = whole_numbers(values)
    return take_compiled(Any[text, tables, options_key(of_model), options_key(options)], first.(values), numbers) do
        hamiltonian = Hamiltonian(text; of_model..., (Symbol("size.", name) => value for (name, value) in numbers)...)
        foreach(((name, points),) -> add_table!(hamiltonian, name, points...), tables)
        Integrator(hamiltonian; options...)
    end
end

# A piece that is a method has no value, and a parameter hides what the library offers under its name.
function usual_columns(compiled::Compiled)::Vector{String}
    further = any(callback -> callback.is_method, compiled.integrator.callbacks) ? ["log_conformal"] : ["H", "log_conformal"]
    return [compiled.variables; setdiff(further, compiled.parameters, compiled.variables)]
end

# An event that stops the run ignores a zero at the start, unless its options say otherwise.
function watch!(integrator::Integrator, @nospecialize(events), names::Vector{String})::Nothing
    for event in (events isa Union{Name,Pair,Function} ? (events,) : events isa NamedTuple ? pairs(events) : events)
        formula, options = event isa Pair ? event : (event, NamedTuple())
        if !(formula isa Name && options isa NamedTuple) || haskey(options, :log)
            throw(ArgumentError("give an event as \"x\" or as \"x\" => (stop = true,), with no option log, not $(repr(event))"))
        end
        stops = option_value(get(options, :stop, false)) == "yes"
        add_event!(integrator, formula; at_start = !stops, options..., log = names)
    end
end

function started(integrator::Integrator, shape::Dims, t::Float64, starts::Inputs, parameters::Inputs, threads::Any)::Runner
    flat(inputs) = Dict{String,Any}(name => ndims(v) == 0 ? v[] : for_members(v, shape) for (name, v) in inputs)
    shape == () && return set_start!(set_parameters!(integrator, flat(parameters)), flat(starts); t = t)
    ensemble = Ensemble(integrator, prod(shape); parameters = flat(parameters), threads = threads)
    return set_starts!(ensemble, flat(starts); t = t)
end

function draw_bar(t::Float64, fraction::Float64)::Nothing
    bar = rpad("#"^floor(Int, fraction * BAR_WIDTH), BAR_WIDTH)
    print(stderr, "\r[", bar, "] ", lpad(floor(Int, 100 * fraction), 3), "%  t = ", rpad(short(t), 12))
    flush(stderr)
    return nothing
end

# Also without a bar there is a report of progress, so that Ctrl-C ends the run.
function reporting(run::Function, runner::Runner, @nospecialize(progress), t_last::Float64)::Tuple
    set_progress!(progress === true ? draw_bar : progress === false ? no_report : progress, runner)
    progress === true || return run()
    try
        result = run()
        (runner isa Ensemble || current_time(runner) == t_last) && draw_bar(t_last, 1.0)
        return result
    finally
        println(stderr)
    end
end

const FAILURES_OF_A_RUN = (ERROR_BLOW_UP, ERROR_NOT_FINITE, ERROR_MEMBERS_FAILED, ERROR_NO_CONVERGENCE, ERROR_SINGULAR,
                           ERROR_OUTSIDE_BOX, ERROR_TOLERANCE)

function sampled!(runner::Runner, t_last::Float64, h::Float64, times::Vector{Float64}, names::Vector{String})::Tuple
    samples = fill(NaN, value_shape(runner, names)..., length(times))
    try
        return sample!(samples, runner, t_last, h, times, names), nothing
    catch failure
        failure isa ContactError && failure.partial === samples || rethrow()
        failure.status in FAILURES_OF_A_RUN || throw(ContactError(failure.status, failure.message))
        return samples, failure
    end
end

statuses_after(integrator::Integrator, ::Array{Float64}, has_failed::Bool)::Vector{Symbol} =
    [has_failed ? :failed : stopped(integrator) ? :stopped : :done]

# A member goes on when only the side step to one of its samples has failed.
function statuses_after(ensemble::Ensemble, samples::Array{Float64}, has_failed::Bool)::Vector{Symbol}
    lacks_a_sample(member) = has_failed && any(i -> all(isnan, view(samples, :, member, i)), axes(samples, 3))
    return [status == STOPPED ? :stopped : status != OK || lacks_a_sample(member) ? :failed : :done
            for (member, status) in enumerate(statuses(ensemble))]
end

# A column for each member, which is NaN if it has failed.
function final_values(runner::Runner, formulas::Vector{String}, status::Vector{Symbol})::Matrix{Float64}
    values = reshape(evaluate(runner, formulas), length(formulas), :)
    values[:, status .== :failed] .= NaN
    return values
end

function final_columns(runner::Runner, names::Vector{String}, status::Vector{Symbol}, shape::Dims)::FinalColumns
    t = runner isa Integrator ? current_time(runner) : reshape(times(runner), shape)
    return FinalColumns(names, t, reshape(final_values(runner, names, status), :, shape...))
end

function exponents_of(runner::Runner, status::Vector{Symbol}, shape::Dims)::Array{Float64}
    formulas = ["lyapunov[$k]" for k in 1:size_of(runner, :exponents)]
    return reshape(permutedims(final_values(runner, formulas, status)), shape..., :)
end

function zero_columns(runner::Runner, names::Vector{String}, t_first::Float64, after::Union{Float64,Nothing})::ZeroColumns
    found = take_zeros!(runner)
    kept = findall(t -> abs(t - t_first) >= abs(something(after, t_first) - t_first), found.t)
    values = isempty(kept) ? zeros(length(names), 0) : found.state[:, kept]
    members = runner isa Ensemble ? found.member[kept] : ones(Int64, length(kept))
    return ZeroColumns(names, found.t[kept], values, found.event[kept], members)
end
