# Values of formulas, now or along a run. Their dimensions are formulas, members and times, in this order. A single
# formula that is in no list has no dimension, and nor has an integrator.

formula_shape(::Runner, ::Name)::Tuple{} = ()
formula_shape(::Runner, formulas::Names)::Tuple{Int} = (length(formulas),)
formula_shape(handle::Runner, ::Nothing)::Tuple{Int} = (state_size(handle),)

value_shape(integrator::Integrator, formulas::Any)::Dims = formula_shape(integrator, formulas)
value_shape(ensemble::Ensemble, formulas::Any)::Dims = (formula_shape(ensemble, formulas)..., ensemble.count)

write_values!(values::Packed, integrator::Integrator, text::String)::Int32 =
    contact_integrator_evaluate(integrator, text, values, length(values))

write_values!(values::Packed, ensemble::Ensemble, text::String)::Int32 =
    contact_ensemble_evaluate(ensemble, text, values, length(values))

"""
    evaluate(handle, formula)
    evaluate(handle, formulas)

The value of a formula now, or a vector of values for a list of them. They may use the parameters, `H` and
`log_conformal`. An ensemble adds a last dimension for its members.
"""
function evaluate(handle::Runner, formulas::Names)::Union{Float64,Array{Float64}}
    values = Array{Float64}(undef, value_shape(handle, formulas))
    calling_back(() -> write_values!(values, handle, list_text(formulas)), handle.callbacks)
    return ndims(values) == 0 ? values[] : values
end

write_samples!(values::Packed, integrator::Integrator, t_end::Real, h::Real, times::Packed, text::Any)::Int32 =
    contact_integrator_sample(integrator, t_end, h, times, length(times), text, values, length(values))

write_samples!(values::Packed, ensemble::Ensemble, t_end::Real, h::Real, times::Packed, text::Any)::Int32 =
    contact_ensemble_sample(ensemble, t_end, h, times, length(times), text, values, length(values))

"""
    sample!([values,] integrator, t_end, h, times, [formulas])
    sample!([values,] ensemble, t_end, h, times, [formulas]; allow_failures = false)

Advances as [`advance!`](@ref) does, and returns what [`evaluate`](@ref) would give at each of the times, which are the
last dimension. Without formulas it gives the states.

Where the run ends early, the values beyond are `NaN`. After a failure they are the `partial` of the
[`ContactError`](@ref). To have them also after the exception of a callback, pass an array of your own as `values`.
"""
function sample!(values::AbstractArray{<:Real}, handle::Runner, t_end::Real, h::Real, times::AbstractVector{<:Real},
                 formulas::Union{Names,Nothing} = nothing; keywords...)::AbstractArray
    wanted = (value_shape(handle, formulas)..., length(times))
    size(values) == wanted || throw(DimensionMismatch("the samples need an array of size $wanted, not $(size(values))"))
    text = formulas === nothing ? NULL : list_text(formulas)
    written = packed(values)
    try
        stepping!(() -> write_samples!(written, handle, t_end, h, packed(times), text), handle, values; keywords...)
    finally
        written === values || copyto!(values, written)
    end
    return values
end

function sample!(handle::Runner, t_end::Real, h::Real, times::AbstractVector{<:Real},
                 formulas::Union{Names,Nothing} = nothing; keywords...)::Array{Float64}
    values = fill(NaN, value_shape(handle, formulas)..., length(times))
    return sample!(values, handle, t_end, h, times, formulas; keywords...)
end
