# Written by scripts/generate from contact.h. Do not edit it.

# The version of the C interface that this package calls.
const ABI_VERSION = 2

const OK = Int32(0)
const ERROR_ARGUMENT = Int32(1)
const ERROR_FORMULA = Int32(2)
const ERROR_OPTION = Int32(3)
const ERROR_UNSUPPORTED = Int32(4)
const ERROR_PARAMETER = Int32(5)
const ERROR_NO_STATE = Int32(6)
const ERROR_BLOW_UP = Int32(7)
const ERROR_NOT_FINITE = Int32(8)
const ERROR_MEMBERS_FAILED = Int32(9)
const ERROR_SHORT_BUFFER = Int32(10)
const ERROR_LIMIT = Int32(11)
const ERROR_MEMORY = Int32(12)
const ERROR_BACKEND = Int32(13)
const ERROR_INTERNAL = Int32(14)
const ERROR_NO_CONVERGENCE = Int32(15)
const ERROR_SINGULAR = Int32(16)
const ERROR_CALLBACK = Int32(17)
const ERROR_DERIVATIVE = Int32(18)
const ERROR_OUTSIDE_BOX = Int32(19)
const STOPPED = Int32(20)
const ERROR_CANCELLED = Int32(21)
const ERROR_TOLERANCE = Int32(22)
const ERROR_FILE = Int32(23)
const ERROR_CHECKPOINT = Int32(24)
const ERROR_MPI = Int32(25)

macro contact_function(routine)
    return esc(:(Routine{:contact_function}(@cfunction($routine, Int32, (Ptr{Cvoid}, Float64, Ptr{Float64}, Int64,
        Ptr{Float64}, Ptr{Float64})))))
end

macro contact_method(routine)
    return esc(:(Routine{:contact_method}(@cfunction($routine, Int32, (Ptr{Cvoid}, Float64, Float64, Ptr{Float64},
        Int64, Ptr{Float64})))))
end

macro contact_progress(routine)
    return esc(:(Routine{:contact_progress}(@cfunction($routine, Int32, (Ptr{Cvoid}, Float64, Float64)))))
end

contact_abi_version() =
    @libcall(:contact_abi_version, Int32, ())

contact_last_error() =
    @libcall(:contact_last_error, Cstring, ())

contact_list_options(name::CText, text::CArray{UInt8}, capacity::Integer, needed::Ref{Int64}) =
    @libcall(:contact_list_options, Int32, (Cstring, Ptr{UInt8}, Int64, Ptr{Int64}), name, text, capacity, needed)

contact_hamiltonian_create(n::Integer, out::Ref{Ptr{Cvoid}}) =
    @libcall(:contact_hamiltonian_create, Int32, (Int64, Ptr{Ptr{Cvoid}}), n, out)

contact_hamiltonian_parse(model::CText, options::CText, out::Ref{Ptr{Cvoid}}) =
    @libcall(:contact_hamiltonian_parse, Int32, (Cstring, Cstring, Ptr{Ptr{Cvoid}}), model, options, out)

contact_hamiltonian_add_formula(hamiltonian::CHandle{:contact_hamiltonian}, formula::CText, options::CText) =
    @libcall(:contact_hamiltonian_add_formula, Int32, (Ptr{Cvoid}, Cstring, Cstring), hamiltonian, formula, options)

contact_hamiltonian_add_table(hamiltonian::CHandle{:contact_hamiltonian}, name::CText, arguments::CArray{Float64},
    values::CArray{Float64}, length::Integer, options::CText) =
    @libcall(:contact_hamiltonian_add_table, Int32, (Ptr{Cvoid}, Cstring, Ptr{Float64}, Ptr{Float64}, Int64, Cstring),
        hamiltonian, name, arguments, values, length, options)

contact_hamiltonian_add_function(hamiltonian::CHandle{:contact_hamiltonian}, kind::CText,
    function_::CRoutine{:contact_function}, user::Ptr{Cvoid}, options::CText) =
    @libcall(:contact_hamiltonian_add_function, Int32, (Ptr{Cvoid}, Cstring, Ptr{Cvoid}, Ptr{Cvoid}, Cstring),
        hamiltonian, kind, function_, user, options)

contact_hamiltonian_add_second_derivatives(hamiltonian::CHandle{:contact_hamiltonian},
    function_::CRoutine{:contact_function}, user::Ptr{Cvoid}) =
    @libcall(:contact_hamiltonian_add_second_derivatives, Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}), hamiltonian,
        function_, user)

contact_hamiltonian_add_method(hamiltonian::CHandle{:contact_hamiltonian}, kind::CText,
    method::CRoutine{:contact_method}, user::Ptr{Cvoid}, options::CText) =
    @libcall(:contact_hamiltonian_add_method, Int32, (Ptr{Cvoid}, Cstring, Ptr{Cvoid}, Ptr{Cvoid}, Cstring),
        hamiltonian, kind, method, user, options)

contact_hamiltonian_check_callbacks(hamiltonian::CHandle{:contact_hamiltonian}, t::Real, h::Real, z::CArray{Float64},
    length::Integer) =
    @libcall(:contact_hamiltonian_check_callbacks, Int32, (Ptr{Cvoid}, Float64, Float64, Ptr{Float64}, Int64),
        hamiltonian, t, h, z, length)

contact_hamiltonian_get_size(hamiltonian::CHandle{:contact_hamiltonian}, name::CText, size::Ref{Int64}) =
    @libcall(:contact_hamiltonian_get_size, Int32, (Ptr{Cvoid}, Cstring, Ptr{Int64}), hamiltonian, name, size)

contact_hamiltonian_free(hamiltonian::CHandle{:contact_hamiltonian}) =
    @libcall(:contact_hamiltonian_free, Cvoid, (Ptr{Cvoid},), hamiltonian)

contact_integrator_create(hamiltonian::CHandle{:contact_hamiltonian}, options::CText, out::Ref{Ptr{Cvoid}}) =
    @libcall(:contact_integrator_create, Int32, (Ptr{Cvoid}, Cstring, Ptr{Ptr{Cvoid}}), hamiltonian, options, out)

contact_integrator_set_parameter(integrator::CHandle{:contact_integrator}, name::CText, value::Real) =
    @libcall(:contact_integrator_set_parameter, Int32, (Ptr{Cvoid}, Cstring, Float64), integrator, name, value)

contact_integrator_set_parameter_array(integrator::CHandle{:contact_integrator}, name::CText, values::CArray{Float64},
    length::Integer) =
    @libcall(:contact_integrator_set_parameter_array, Int32, (Ptr{Cvoid}, Cstring, Ptr{Float64}, Int64), integrator,
        name, values, length)

contact_integrator_set_state(integrator::CHandle{:contact_integrator}, t::Real, z::CArray{Float64}, length::Integer) =
    @libcall(:contact_integrator_set_state, Int32, (Ptr{Cvoid}, Float64, Ptr{Float64}, Int64), integrator, t, z, length)

contact_integrator_set_start(integrator::CHandle{:contact_integrator}, t::Real, names::CText, values::CArray{Float64},
    length::Integer) =
    @libcall(:contact_integrator_set_start, Int32, (Ptr{Cvoid}, Float64, Cstring, Ptr{Float64}, Int64), integrator, t,
        names, values, length)

contact_integrator_step(integrator::CHandle{:contact_integrator}, h::Real, steps::Integer) =
    @libcall(:contact_integrator_step, Int32, (Ptr{Cvoid}, Float64, Int64), integrator, h, steps)

contact_integrator_advance(integrator::CHandle{:contact_integrator}, t_end::Real, h::Real) =
    @libcall(:contact_integrator_advance, Int32, (Ptr{Cvoid}, Float64, Float64), integrator, t_end, h)

contact_integrator_sample(integrator::CHandle{:contact_integrator}, t_end::Real, h::Real, times::CArray{Float64},
    count::Integer, formulas::CText, values::CArray{Float64}, length::Integer) =
    @libcall(:contact_integrator_sample, Int32, (Ptr{Cvoid}, Float64, Float64, Ptr{Float64}, Int64, Cstring,
        Ptr{Float64}, Int64), integrator, t_end, h, times, count, formulas, values, length)

contact_integrator_choose_step(integrator::CHandle{:contact_integrator}, t_end::Real, tolerance::Real, options::CText,
    h::Ref{Float64}, error::Ref{Float64}) =
    @libcall(:contact_integrator_choose_step, Int32, (Ptr{Cvoid}, Float64, Float64, Cstring, Ptr{Float64},
        Ptr{Float64}), integrator, t_end, tolerance, options, h, error)

contact_integrator_set_progress(integrator::CHandle{:contact_integrator}, progress::CRoutine{:contact_progress},
    user::Ptr{Cvoid}, options::CText) =
    @libcall(:contact_integrator_set_progress, Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Cstring), integrator,
        progress, user, options)

contact_integrator_get_state(integrator::CHandle{:contact_integrator}, t::CArray{Float64}, z::CArray{Float64},
    length::Integer) =
    @libcall(:contact_integrator_get_state, Int32, (Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Int64), integrator, t, z,
        length)

contact_integrator_get_conformal(integrator::CHandle{:contact_integrator}, log_factor::Ref{Float64}, sign::Ref{Int32}) =
    @libcall(:contact_integrator_get_conformal, Int32, (Ptr{Cvoid}, Ptr{Float64}, Ptr{Int32}), integrator, log_factor,
        sign)

contact_integrator_get_poles(integrator::CHandle{:contact_integrator}, poles::Ref{Int64}) =
    @libcall(:contact_integrator_get_poles, Int32, (Ptr{Cvoid}, Ptr{Int64}), integrator, poles)

contact_integrator_evaluate(integrator::CHandle{:contact_integrator}, formulas::CText, values::CArray{Float64},
    length::Integer) =
    @libcall(:contact_integrator_evaluate, Int32, (Ptr{Cvoid}, Cstring, Ptr{Float64}, Int64), integrator, formulas,
        values, length)

contact_integrator_add_event(integrator::CHandle{:contact_integrator}, formula::CText, options::CText) =
    @libcall(:contact_integrator_add_event, Int32, (Ptr{Cvoid}, Cstring, Cstring), integrator, formula, options)

contact_integrator_clear_events(integrator::CHandle{:contact_integrator}) =
    @libcall(:contact_integrator_clear_events, Int32, (Ptr{Cvoid},), integrator)

contact_integrator_take_zeros(integrator::CHandle{:contact_integrator}, event::CArray{Int64}, t::CArray{Float64},
    count::Integer, z::CArray{Float64}, length::Integer) =
    @libcall(:contact_integrator_take_zeros, Int32, (Ptr{Cvoid}, Ptr{Int64}, Ptr{Float64}, Int64, Ptr{Float64}, Int64),
        integrator, event, t, count, z, length)

contact_integrator_track(integrator::CHandle{:contact_integrator}, kind::CText, options::CText) =
    @libcall(:contact_integrator_track, Int32, (Ptr{Cvoid}, Cstring, Cstring), integrator, kind, options)

contact_integrator_get_jacobian(integrator::CHandle{:contact_integrator}, jacobian::CArray{Float64}, length::Integer) =
    @libcall(:contact_integrator_get_jacobian, Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64), integrator, jacobian, length)

contact_integrator_get_lyapunov(integrator::CHandle{:contact_integrator}, exponents::CArray{Float64}, length::Integer) =
    @libcall(:contact_integrator_get_lyapunov, Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64), integrator, exponents, length)

contact_integrator_get_defect(integrator::CHandle{:contact_integrator}, h::Real, defect::Ref{Float64}) =
    @libcall(:contact_integrator_get_defect, Int32, (Ptr{Cvoid}, Float64, Ptr{Float64}), integrator, h, defect)

contact_integrator_get_size(integrator::CHandle{:contact_integrator}, name::CText, size::Ref{Int64}) =
    @libcall(:contact_integrator_get_size, Int32, (Ptr{Cvoid}, Cstring, Ptr{Int64}), integrator, name, size)

contact_integrator_get_names(integrator::CHandle{:contact_integrator}, kind::CText, text::CArray{UInt8},
    capacity::Integer, needed::Ref{Int64}) =
    @libcall(:contact_integrator_get_names, Int32, (Ptr{Cvoid}, Cstring, Ptr{UInt8}, Int64, Ptr{Int64}), integrator,
        kind, text, capacity, needed)

contact_integrator_describe(integrator::CHandle{:contact_integrator}, text::CArray{UInt8}, capacity::Integer,
    needed::Ref{Int64}) =
    @libcall(:contact_integrator_describe, Int32, (Ptr{Cvoid}, Ptr{UInt8}, Int64, Ptr{Int64}), integrator, text,
        capacity, needed)

contact_integrator_get_equations(integrator::CHandle{:contact_integrator}, text::CArray{UInt8}, capacity::Integer,
    needed::Ref{Int64}) =
    @libcall(:contact_integrator_get_equations, Int32, (Ptr{Cvoid}, Ptr{UInt8}, Int64, Ptr{Int64}), integrator, text,
        capacity, needed)

contact_integrator_get_modified_hamiltonian(integrator::CHandle{:contact_integrator}, options::CText,
    text::CArray{UInt8}, capacity::Integer, needed::Ref{Int64}) =
    @libcall(:contact_integrator_get_modified_hamiltonian, Int32, (Ptr{Cvoid}, Cstring, Ptr{UInt8}, Int64, Ptr{Int64}),
        integrator, options, text, capacity, needed)

contact_integrator_save(integrator::CHandle{:contact_integrator}, path::CText) =
    @libcall(:contact_integrator_save, Int32, (Ptr{Cvoid}, Cstring), integrator, path)

contact_integrator_load(path::CText, callbacks::CHandle{:contact_hamiltonian}, options::CText, out::Ref{Ptr{Cvoid}}) =
    @libcall(:contact_integrator_load, Int32, (Cstring, Ptr{Cvoid}, Cstring, Ptr{Ptr{Cvoid}}), path, callbacks, options,
        out)

contact_integrator_save_to_memory(integrator::CHandle{:contact_integrator}, bytes::Ptr{Cvoid}, capacity::Integer,
    needed::Ref{Int64}) =
    @libcall(:contact_integrator_save_to_memory, Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Int64, Ptr{Int64}), integrator, bytes,
        capacity, needed)

contact_integrator_load_from_memory(bytes::Ptr{Cvoid}, size::Integer, callbacks::CHandle{:contact_hamiltonian},
    options::CText, out::Ref{Ptr{Cvoid}}) =
    @libcall(:contact_integrator_load_from_memory, Int32, (Ptr{Cvoid}, Int64, Ptr{Cvoid}, Cstring, Ptr{Ptr{Cvoid}}),
        bytes, size, callbacks, options, out)

contact_integrator_free(integrator::CHandle{:contact_integrator}) =
    @libcall(:contact_integrator_free, Cvoid, (Ptr{Cvoid},), integrator)

contact_ensemble_create(integrator::CHandle{:contact_integrator}, count::Integer, options::CText,
    out::Ref{Ptr{Cvoid}}) =
    @libcall(:contact_ensemble_create, Int32, (Ptr{Cvoid}, Int64, Cstring, Ptr{Ptr{Cvoid}}), integrator, count, options,
        out)

contact_ensemble_set_states(ensemble::CHandle{:contact_ensemble}, t::Real, z::CArray{Float64}, length::Integer) =
    @libcall(:contact_ensemble_set_states, Int32, (Ptr{Cvoid}, Float64, Ptr{Float64}, Int64), ensemble, t, z, length)

contact_ensemble_set_starts(ensemble::CHandle{:contact_ensemble}, t::Real, names::CText, values::CArray{Float64},
    length::Integer) =
    @libcall(:contact_ensemble_set_starts, Int32, (Ptr{Cvoid}, Float64, Cstring, Ptr{Float64}, Int64), ensemble, t,
        names, values, length)

contact_ensemble_set_parameter(ensemble::CHandle{:contact_ensemble}, name::CText, values::CArray{Float64},
    length::Integer) =
    @libcall(:contact_ensemble_set_parameter, Int32, (Ptr{Cvoid}, Cstring, Ptr{Float64}, Int64), ensemble, name, values,
        length)

contact_ensemble_set_parameter_array(ensemble::CHandle{:contact_ensemble}, name::CText, values::CArray{Float64},
    length::Integer) =
    @libcall(:contact_ensemble_set_parameter_array, Int32, (Ptr{Cvoid}, Cstring, Ptr{Float64}, Int64), ensemble, name,
        values, length)

contact_ensemble_step(ensemble::CHandle{:contact_ensemble}, h::Real, steps::Integer) =
    @libcall(:contact_ensemble_step, Int32, (Ptr{Cvoid}, Float64, Int64), ensemble, h, steps)

contact_ensemble_advance(ensemble::CHandle{:contact_ensemble}, t_end::Real, h::Real) =
    @libcall(:contact_ensemble_advance, Int32, (Ptr{Cvoid}, Float64, Float64), ensemble, t_end, h)

contact_ensemble_sample(ensemble::CHandle{:contact_ensemble}, t_end::Real, h::Real, times::CArray{Float64},
    count::Integer, formulas::CText, values::CArray{Float64}, length::Integer) =
    @libcall(:contact_ensemble_sample, Int32, (Ptr{Cvoid}, Float64, Float64, Ptr{Float64}, Int64, Cstring, Ptr{Float64},
        Int64), ensemble, t_end, h, times, count, formulas, values, length)

contact_ensemble_set_progress(ensemble::CHandle{:contact_ensemble}, progress::CRoutine{:contact_progress},
    user::Ptr{Cvoid}, options::CText) =
    @libcall(:contact_ensemble_set_progress, Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Cstring), ensemble, progress,
        user, options)

contact_ensemble_evaluate(ensemble::CHandle{:contact_ensemble}, formulas::CText, values::CArray{Float64},
    length::Integer) =
    @libcall(:contact_ensemble_evaluate, Int32, (Ptr{Cvoid}, Cstring, Ptr{Float64}, Int64), ensemble, formulas, values,
        length)

contact_ensemble_get_states(ensemble::CHandle{:contact_ensemble}, t::CArray{Float64}, z::CArray{Float64},
    length::Integer) =
    @libcall(:contact_ensemble_get_states, Int32, (Ptr{Cvoid}, Ptr{Float64}, Ptr{Float64}, Int64), ensemble, t, z,
        length)

contact_ensemble_get_status(ensemble::CHandle{:contact_ensemble}, status::CArray{Int32}, length::Integer) =
    @libcall(:contact_ensemble_get_status, Int32, (Ptr{Cvoid}, Ptr{Int32}, Int64), ensemble, status, length)

contact_ensemble_get_times(ensemble::CHandle{:contact_ensemble}, t::CArray{Float64}, length::Integer) =
    @libcall(:contact_ensemble_get_times, Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64), ensemble, t, length)

contact_ensemble_get_conformal(ensemble::CHandle{:contact_ensemble}, log_factor::CArray{Float64}, sign::CArray{Int32},
    length::Integer) =
    @libcall(:contact_ensemble_get_conformal, Int32, (Ptr{Cvoid}, Ptr{Float64}, Ptr{Int32}, Int64), ensemble,
        log_factor, sign, length)

contact_ensemble_get_poles(ensemble::CHandle{:contact_ensemble}, poles::CArray{Int64}, length::Integer) =
    @libcall(:contact_ensemble_get_poles, Int32, (Ptr{Cvoid}, Ptr{Int64}, Int64), ensemble, poles, length)

contact_ensemble_take_zeros(ensemble::CHandle{:contact_ensemble}, member::CArray{Int64}, event::CArray{Int64},
    t::CArray{Float64}, count::Integer, z::CArray{Float64}, length::Integer) =
    @libcall(:contact_ensemble_take_zeros, Int32, (Ptr{Cvoid}, Ptr{Int64}, Ptr{Int64}, Ptr{Float64}, Int64,
        Ptr{Float64}, Int64), ensemble, member, event, t, count, z, length)

contact_ensemble_get_jacobians(ensemble::CHandle{:contact_ensemble}, jacobians::CArray{Float64}, length::Integer) =
    @libcall(:contact_ensemble_get_jacobians, Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64), ensemble, jacobians, length)

contact_ensemble_get_lyapunov(ensemble::CHandle{:contact_ensemble}, exponents::CArray{Float64}, length::Integer) =
    @libcall(:contact_ensemble_get_lyapunov, Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64), ensemble, exponents, length)

contact_ensemble_get_size(ensemble::CHandle{:contact_ensemble}, name::CText, size::Ref{Int64}) =
    @libcall(:contact_ensemble_get_size, Int32, (Ptr{Cvoid}, Cstring, Ptr{Int64}), ensemble, name, size)

contact_ensemble_describe(ensemble::CHandle{:contact_ensemble}, text::CArray{UInt8}, capacity::Integer,
    needed::Ref{Int64}) =
    @libcall(:contact_ensemble_describe, Int32, (Ptr{Cvoid}, Ptr{UInt8}, Int64, Ptr{Int64}), ensemble, text, capacity,
        needed)

contact_ensemble_save(ensemble::CHandle{:contact_ensemble}, path::CText) =
    @libcall(:contact_ensemble_save, Int32, (Ptr{Cvoid}, Cstring), ensemble, path)

contact_ensemble_load(path::CText, callbacks::CHandle{:contact_hamiltonian}, options::CText, out::Ref{Ptr{Cvoid}}) =
    @libcall(:contact_ensemble_load, Int32, (Cstring, Ptr{Cvoid}, Cstring, Ptr{Ptr{Cvoid}}), path, callbacks, options,
        out)

contact_ensemble_save_to_memory(ensemble::CHandle{:contact_ensemble}, bytes::Ptr{Cvoid}, capacity::Integer,
    needed::Ref{Int64}) =
    @libcall(:contact_ensemble_save_to_memory, Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Int64, Ptr{Int64}), ensemble, bytes,
        capacity, needed)

contact_ensemble_load_from_memory(bytes::Ptr{Cvoid}, size::Integer, callbacks::CHandle{:contact_hamiltonian},
    options::CText, out::Ref{Ptr{Cvoid}}) =
    @libcall(:contact_ensemble_load_from_memory, Int32, (Ptr{Cvoid}, Int64, Ptr{Cvoid}, Cstring, Ptr{Ptr{Cvoid}}),
        bytes, size, callbacks, options, out)

contact_ensemble_free(ensemble::CHandle{:contact_ensemble}) =
    @libcall(:contact_ensemble_free, Cvoid, (Ptr{Cvoid},), ensemble)

contact_formula_derive(n::Integer, operation::CText, formulas::CText, options::CText, text::CArray{UInt8},
    capacity::Integer, needed::Ref{Int64}) =
    @libcall(:contact_formula_derive, Int32, (Int64, Cstring, Cstring, Cstring, Ptr{UInt8}, Int64, Ptr{Int64}), n,
        operation, formulas, options, text, capacity, needed)

contact_formula_classify(n::Integer, formula::CText, strict::Ref{Int32}, degree::Ref{Int64}) =
    @libcall(:contact_formula_classify, Int32, (Int64, Cstring, Ptr{Int32}, Ptr{Int64}), n, formula, strict, degree)

contact_map_create(n::Integer, out::Ref{Ptr{Cvoid}}) =
    @libcall(:contact_map_create, Int32, (Int64, Ptr{Ptr{Cvoid}}), n, out)

contact_map_add_formula(map::CHandle{:contact_map}, kind::CText, formulas::CText, options::CText) =
    @libcall(:contact_map_add_formula, Int32, (Ptr{Cvoid}, Cstring, Cstring, Cstring), map, kind, formulas, options)

contact_map_add_map(map::CHandle{:contact_map}, next::CHandle{:contact_map}) =
    @libcall(:contact_map_add_map, Int32, (Ptr{Cvoid}, Ptr{Cvoid}), map, next)

contact_map_set_parameter(map::CHandle{:contact_map}, name::CText, value::Real) =
    @libcall(:contact_map_set_parameter, Int32, (Ptr{Cvoid}, Cstring, Float64), map, name, value)

contact_map_apply(map::CHandle{:contact_map}, z::CArray{Float64}, length::Integer, log_factor::Ref{Float64},
    sign::Ref{Int32}) =
    @libcall(:contact_map_apply, Int32, (Ptr{Cvoid}, Ptr{Float64}, Int64, Ptr{Float64}, Ptr{Int32}), map, z, length,
        log_factor, sign)

contact_map_free(map::CHandle{:contact_map}) =
    @libcall(:contact_map_free, Cvoid, (Ptr{Cvoid},), map)
