! Written by scripts/generate from contact.h. Do not edit it.

module libcontact_constants
  implicit none
  public

  integer, parameter :: contact_ok = 0
  integer, parameter :: contact_error_argument = 1
  integer, parameter :: contact_error_formula = 2
  integer, parameter :: contact_error_option = 3
  integer, parameter :: contact_error_unsupported = 4
  integer, parameter :: contact_error_parameter = 5
  integer, parameter :: contact_error_no_state = 6
  integer, parameter :: contact_error_blow_up = 7
  integer, parameter :: contact_error_not_finite = 8
  integer, parameter :: contact_error_members_failed = 9
  integer, parameter :: contact_error_short_buffer = 10
  integer, parameter :: contact_error_limit = 11
  integer, parameter :: contact_error_memory = 12
  integer, parameter :: contact_error_backend = 13
  integer, parameter :: contact_error_internal = 14
  integer, parameter :: contact_error_no_convergence = 15
  integer, parameter :: contact_error_singular = 16
  integer, parameter :: contact_error_callback = 17
  integer, parameter :: contact_error_derivative = 18
  integer, parameter :: contact_error_outside_box = 19
  integer, parameter :: contact_stopped = 20
  integer, parameter :: contact_error_cancelled = 21
  integer, parameter :: contact_error_tolerance = 22
  integer, parameter :: contact_error_file = 23
  integer, parameter :: contact_error_checkpoint = 24
  integer, parameter :: contact_error_mpi = 25
end module libcontact_constants

! The functions of contact.h as they are. Programs use the module contact instead.
module contact_c
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr
  implicit none
  public

  abstract interface
    function c_function(user, t, y, length, value, derivative) bind(c)
      import
      implicit none
      type(c_ptr), value :: user
      real(c_double), value :: t
      real(c_double), intent(in) :: y(*)
      integer(c_int64_t), value :: length
      real(c_double), intent(inout), target :: value(*)
      real(c_double), intent(inout), target :: derivative(*)
      integer(c_int32_t) :: c_function
    end function c_function
    function c_method(user, t, h, y, length, extra) bind(c)
      import
      implicit none
      type(c_ptr), value :: user
      real(c_double), value :: t
      real(c_double), value :: h
      real(c_double), intent(inout), target :: y(*)
      integer(c_int64_t), value :: length
      real(c_double), intent(inout), target :: extra(*)
      integer(c_int32_t) :: c_method
    end function c_method
    function c_progress(user, t, fraction) bind(c)
      import
      implicit none
      type(c_ptr), value :: user
      real(c_double), value :: t
      real(c_double), value :: fraction
      integer(c_int32_t) :: c_progress
    end function c_progress
  end interface

  interface
    function c_abi_version() bind(c, name="contact_abi_version")
      import
      implicit none
      integer(c_int32_t) :: c_abi_version
    end function c_abi_version
    function c_last_error() bind(c, name="contact_last_error")
      import
      implicit none
      type(c_ptr) :: c_last_error
    end function c_last_error
    function c_list_options(name, text, capacity, needed) bind(c, name="contact_list_options")
      import
      implicit none
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: text
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_list_options
    end function c_list_options
    function c_hamiltonian_create(n, out) bind(c, name="contact_hamiltonian_create")
      import
      implicit none
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_hamiltonian_create
    end function c_hamiltonian_create
    function c_hamiltonian_parse(model, options, out) bind(c, name="contact_hamiltonian_parse")
      import
      implicit none
      character(kind=c_char), intent(in) :: model(*)
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_hamiltonian_parse
    end function c_hamiltonian_parse
    function c_hamiltonian_add_formula(hamiltonian, formula, options) bind(c, name="contact_hamiltonian_add_formula")
      import
      implicit none
      type(c_ptr), value :: hamiltonian
      character(kind=c_char), intent(in) :: formula(*)
      character(kind=c_char), intent(in) :: options(*)
      integer(c_int32_t) :: c_hamiltonian_add_formula
    end function c_hamiltonian_add_formula
    function c_hamiltonian_add_table(hamiltonian, name, arguments, values, length, options) &
        bind(c, name="contact_hamiltonian_add_table")
      import
      implicit none
      type(c_ptr), value :: hamiltonian
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: arguments(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
      character(kind=c_char), intent(in) :: options(*)
      integer(c_int32_t) :: c_hamiltonian_add_table
    end function c_hamiltonian_add_table
    function c_hamiltonian_add_function(hamiltonian, kind, function, user, options) &
        bind(c, name="contact_hamiltonian_add_function")
      import
      implicit none
      type(c_ptr), value :: hamiltonian
      character(kind=c_char), intent(in) :: kind(*)
      procedure(c_function) :: function
      type(c_ptr), value :: user
      character(kind=c_char), intent(in) :: options(*)
      integer(c_int32_t) :: c_hamiltonian_add_function
    end function c_hamiltonian_add_function
    function c_hamiltonian_add_second_derivatives(hamiltonian, function, user) &
        bind(c, name="contact_hamiltonian_add_second_derivatives")
      import
      implicit none
      type(c_ptr), value :: hamiltonian
      procedure(c_function) :: function
      type(c_ptr), value :: user
      integer(c_int32_t) :: c_hamiltonian_add_second_derivatives
    end function c_hamiltonian_add_second_derivatives
    function c_hamiltonian_add_method(hamiltonian, kind, method, user, options) &
        bind(c, name="contact_hamiltonian_add_method")
      import
      implicit none
      type(c_ptr), value :: hamiltonian
      character(kind=c_char), intent(in) :: kind(*)
      procedure(c_method) :: method
      type(c_ptr), value :: user
      character(kind=c_char), intent(in) :: options(*)
      integer(c_int32_t) :: c_hamiltonian_add_method
    end function c_hamiltonian_add_method
    function c_hamiltonian_check_callbacks(hamiltonian, t, h, z, length) &
        bind(c, name="contact_hamiltonian_check_callbacks")
      import
      implicit none
      type(c_ptr), value :: hamiltonian
      real(c_double), value :: t
      real(c_double), value :: h
      real(c_double), intent(in) :: z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_hamiltonian_check_callbacks
    end function c_hamiltonian_check_callbacks
    function c_hamiltonian_get_size(hamiltonian, name, size) bind(c, name="contact_hamiltonian_get_size")
      import
      implicit none
      type(c_ptr), value :: hamiltonian
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(inout) :: size
      integer(c_int32_t) :: c_hamiltonian_get_size
    end function c_hamiltonian_get_size
    subroutine c_hamiltonian_free(hamiltonian) bind(c, name="contact_hamiltonian_free")
      import
      implicit none
      type(c_ptr), value :: hamiltonian
    end subroutine c_hamiltonian_free
    function c_integrator_create(hamiltonian, options, out) bind(c, name="contact_integrator_create")
      import
      implicit none
      type(c_ptr), value :: hamiltonian
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_integrator_create
    end function c_integrator_create
    function c_integrator_set_parameter(integrator, name, value) bind(c, name="contact_integrator_set_parameter")
      import
      implicit none
      type(c_ptr), value :: integrator
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
      integer(c_int32_t) :: c_integrator_set_parameter
    end function c_integrator_set_parameter
    function c_integrator_set_parameter_array(integrator, name, values, length) &
        bind(c, name="contact_integrator_set_parameter_array")
      import
      implicit none
      type(c_ptr), value :: integrator
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_integrator_set_parameter_array
    end function c_integrator_set_parameter_array
    function c_integrator_set_state(integrator, t, z, length) bind(c, name="contact_integrator_set_state")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), value :: t
      real(c_double), intent(in) :: z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_integrator_set_state
    end function c_integrator_set_state
    function c_integrator_set_start(integrator, t, names, values, length) bind(c, name="contact_integrator_set_start")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), value :: t
      character(kind=c_char), intent(in) :: names(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_integrator_set_start
    end function c_integrator_set_start
    function c_integrator_step(integrator, h, steps) bind(c, name="contact_integrator_step")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), value :: h
      integer(c_int64_t), value :: steps
      integer(c_int32_t) :: c_integrator_step
    end function c_integrator_step
    function c_integrator_advance(integrator, t_end, h) bind(c, name="contact_integrator_advance")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), value :: t_end
      real(c_double), value :: h
      integer(c_int32_t) :: c_integrator_advance
    end function c_integrator_advance
    function c_integrator_sample(integrator, t_end, h, times, count, formulas, values, length) &
        bind(c, name="contact_integrator_sample")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), value :: t_end
      real(c_double), value :: h
      real(c_double), intent(in) :: times(*)
      integer(c_int64_t), value :: count
      type(c_ptr), value :: formulas
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_integrator_sample
    end function c_integrator_sample
    function c_integrator_choose_step(integrator, t_end, tolerance, options, h, error) &
        bind(c, name="contact_integrator_choose_step")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), value :: t_end
      real(c_double), value :: tolerance
      character(kind=c_char), intent(in) :: options(*)
      real(c_double), intent(inout) :: h
      real(c_double), intent(inout) :: error
      integer(c_int32_t) :: c_integrator_choose_step
    end function c_integrator_choose_step
    function c_integrator_set_progress(integrator, progress, user, options) &
        bind(c, name="contact_integrator_set_progress")
      import
      implicit none
      type(c_ptr), value :: integrator
      type(c_funptr), value :: progress
      type(c_ptr), value :: user
      character(kind=c_char), intent(in) :: options(*)
      integer(c_int32_t) :: c_integrator_set_progress
    end function c_integrator_set_progress
    function c_integrator_get_state(integrator, t, z, length) bind(c, name="contact_integrator_get_state")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), intent(inout) :: t(*)
      real(c_double), intent(inout) :: z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_integrator_get_state
    end function c_integrator_get_state
    function c_integrator_get_conformal(integrator, log_factor, sign) bind(c, name="contact_integrator_get_conformal")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), intent(inout) :: log_factor
      integer(c_int32_t), intent(inout) :: sign
      integer(c_int32_t) :: c_integrator_get_conformal
    end function c_integrator_get_conformal
    function c_integrator_get_poles(integrator, poles) bind(c, name="contact_integrator_get_poles")
      import
      implicit none
      type(c_ptr), value :: integrator
      integer(c_int64_t), intent(inout) :: poles
      integer(c_int32_t) :: c_integrator_get_poles
    end function c_integrator_get_poles
    function c_integrator_evaluate(integrator, formulas, values, length) bind(c, name="contact_integrator_evaluate")
      import
      implicit none
      type(c_ptr), value :: integrator
      character(kind=c_char), intent(in) :: formulas(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_integrator_evaluate
    end function c_integrator_evaluate
    function c_integrator_add_event(integrator, formula, options) bind(c, name="contact_integrator_add_event")
      import
      implicit none
      type(c_ptr), value :: integrator
      character(kind=c_char), intent(in) :: formula(*)
      character(kind=c_char), intent(in) :: options(*)
      integer(c_int32_t) :: c_integrator_add_event
    end function c_integrator_add_event
    function c_integrator_clear_events(integrator) bind(c, name="contact_integrator_clear_events")
      import
      implicit none
      type(c_ptr), value :: integrator
      integer(c_int32_t) :: c_integrator_clear_events
    end function c_integrator_clear_events
    function c_integrator_take_zeros(integrator, event, t, count, z, length) &
        bind(c, name="contact_integrator_take_zeros")
      import
      implicit none
      type(c_ptr), value :: integrator
      integer(c_int64_t), intent(inout) :: event(*)
      real(c_double), intent(inout) :: t(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(inout) :: z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_integrator_take_zeros
    end function c_integrator_take_zeros
    function c_integrator_track(integrator, kind, options) bind(c, name="contact_integrator_track")
      import
      implicit none
      type(c_ptr), value :: integrator
      character(kind=c_char), intent(in) :: kind(*)
      character(kind=c_char), intent(in) :: options(*)
      integer(c_int32_t) :: c_integrator_track
    end function c_integrator_track
    function c_integrator_get_jacobian(integrator, jacobian, length) bind(c, name="contact_integrator_get_jacobian")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), intent(inout) :: jacobian(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_integrator_get_jacobian
    end function c_integrator_get_jacobian
    function c_integrator_get_lyapunov(integrator, exponents, length) bind(c, name="contact_integrator_get_lyapunov")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), intent(inout) :: exponents(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_integrator_get_lyapunov
    end function c_integrator_get_lyapunov
    function c_integrator_get_defect(integrator, h, defect) bind(c, name="contact_integrator_get_defect")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), value :: h
      real(c_double), intent(inout) :: defect
      integer(c_int32_t) :: c_integrator_get_defect
    end function c_integrator_get_defect
    function c_integrator_get_size(integrator, name, size) bind(c, name="contact_integrator_get_size")
      import
      implicit none
      type(c_ptr), value :: integrator
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(inout) :: size
      integer(c_int32_t) :: c_integrator_get_size
    end function c_integrator_get_size
    function c_integrator_get_names(integrator, kind, text, capacity, needed) &
        bind(c, name="contact_integrator_get_names")
      import
      implicit none
      type(c_ptr), value :: integrator
      character(kind=c_char), intent(in) :: kind(*)
      type(c_ptr), value :: text
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_integrator_get_names
    end function c_integrator_get_names
    function c_integrator_describe(integrator, text, capacity, needed) bind(c, name="contact_integrator_describe")
      import
      implicit none
      type(c_ptr), value :: integrator
      type(c_ptr), value :: text
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_integrator_describe
    end function c_integrator_describe
    function c_integrator_get_equations(integrator, text, capacity, needed) &
        bind(c, name="contact_integrator_get_equations")
      import
      implicit none
      type(c_ptr), value :: integrator
      type(c_ptr), value :: text
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_integrator_get_equations
    end function c_integrator_get_equations
    function c_integrator_get_modified_hamiltonian(integrator, options, text, capacity, needed) &
        bind(c, name="contact_integrator_get_modified_hamiltonian")
      import
      implicit none
      type(c_ptr), value :: integrator
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), value :: text
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_integrator_get_modified_hamiltonian
    end function c_integrator_get_modified_hamiltonian
    function c_integrator_save(integrator, path) bind(c, name="contact_integrator_save")
      import
      implicit none
      type(c_ptr), value :: integrator
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t) :: c_integrator_save
    end function c_integrator_save
    function c_integrator_load(path, callbacks, options, out) bind(c, name="contact_integrator_load")
      import
      implicit none
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: callbacks
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_integrator_load
    end function c_integrator_load
    function c_integrator_save_to_memory(integrator, bytes, capacity, needed) &
        bind(c, name="contact_integrator_save_to_memory")
      import
      implicit none
      type(c_ptr), value :: integrator
      type(c_ptr), value :: bytes
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_integrator_save_to_memory
    end function c_integrator_save_to_memory
    function c_integrator_load_from_memory(bytes, size, callbacks, options, out) &
        bind(c, name="contact_integrator_load_from_memory")
      import
      implicit none
      type(c_ptr), value :: bytes
      integer(c_int64_t), value :: size
      type(c_ptr), value :: callbacks
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_integrator_load_from_memory
    end function c_integrator_load_from_memory
    subroutine c_integrator_free(integrator) bind(c, name="contact_integrator_free")
      import
      implicit none
      type(c_ptr), value :: integrator
    end subroutine c_integrator_free
    function c_ensemble_create(integrator, count, options, out) bind(c, name="contact_ensemble_create")
      import
      implicit none
      type(c_ptr), value :: integrator
      integer(c_int64_t), value :: count
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_ensemble_create
    end function c_ensemble_create
    function c_ensemble_set_states(ensemble, t, z, length) bind(c, name="contact_ensemble_set_states")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: t
      real(c_double), intent(in) :: z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_set_states
    end function c_ensemble_set_states
    function c_ensemble_set_starts(ensemble, t, names, values, length) bind(c, name="contact_ensemble_set_starts")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: t
      character(kind=c_char), intent(in) :: names(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_set_starts
    end function c_ensemble_set_starts
    function c_ensemble_set_parameter(ensemble, name, values, length) bind(c, name="contact_ensemble_set_parameter")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_set_parameter
    end function c_ensemble_set_parameter
    function c_ensemble_set_parameter_array(ensemble, name, values, length) &
        bind(c, name="contact_ensemble_set_parameter_array")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_set_parameter_array
    end function c_ensemble_set_parameter_array
    function c_ensemble_step(ensemble, h, steps) bind(c, name="contact_ensemble_step")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: h
      integer(c_int64_t), value :: steps
      integer(c_int32_t) :: c_ensemble_step
    end function c_ensemble_step
    function c_ensemble_advance(ensemble, t_end, h) bind(c, name="contact_ensemble_advance")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: t_end
      real(c_double), value :: h
      integer(c_int32_t) :: c_ensemble_advance
    end function c_ensemble_advance
    function c_ensemble_sample(ensemble, t_end, h, times, count, formulas, values, length) &
        bind(c, name="contact_ensemble_sample")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: t_end
      real(c_double), value :: h
      real(c_double), intent(in) :: times(*)
      integer(c_int64_t), value :: count
      type(c_ptr), value :: formulas
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_sample
    end function c_ensemble_sample
    function c_ensemble_set_progress(ensemble, progress, user, options) bind(c, name="contact_ensemble_set_progress")
      import
      implicit none
      type(c_ptr), value :: ensemble
      type(c_funptr), value :: progress
      type(c_ptr), value :: user
      character(kind=c_char), intent(in) :: options(*)
      integer(c_int32_t) :: c_ensemble_set_progress
    end function c_ensemble_set_progress
    function c_ensemble_evaluate(ensemble, formulas, values, length) bind(c, name="contact_ensemble_evaluate")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: formulas(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_evaluate
    end function c_ensemble_evaluate
    function c_ensemble_get_states(ensemble, t, z, length) bind(c, name="contact_ensemble_get_states")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), intent(inout) :: t(*)
      real(c_double), intent(inout) :: z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_get_states
    end function c_ensemble_get_states
    function c_ensemble_get_status(ensemble, status, length) bind(c, name="contact_ensemble_get_status")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int32_t), intent(inout) :: status(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_get_status
    end function c_ensemble_get_status
    function c_ensemble_get_times(ensemble, t, length) bind(c, name="contact_ensemble_get_times")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), intent(inout) :: t(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_get_times
    end function c_ensemble_get_times
    function c_ensemble_get_conformal(ensemble, log_factor, sign, length) bind(c, name="contact_ensemble_get_conformal")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), intent(inout) :: log_factor(*)
      integer(c_int32_t), intent(inout) :: sign(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_get_conformal
    end function c_ensemble_get_conformal
    function c_ensemble_get_poles(ensemble, poles, length) bind(c, name="contact_ensemble_get_poles")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int64_t), intent(inout) :: poles(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_get_poles
    end function c_ensemble_get_poles
    function c_ensemble_take_zeros(ensemble, member, event, t, count, z, length) &
        bind(c, name="contact_ensemble_take_zeros")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int64_t), intent(inout) :: member(*)
      integer(c_int64_t), intent(inout) :: event(*)
      real(c_double), intent(inout) :: t(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(inout) :: z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_take_zeros
    end function c_ensemble_take_zeros
    function c_ensemble_get_jacobians(ensemble, jacobians, length) bind(c, name="contact_ensemble_get_jacobians")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), intent(inout) :: jacobians(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_get_jacobians
    end function c_ensemble_get_jacobians
    function c_ensemble_get_lyapunov(ensemble, exponents, length) bind(c, name="contact_ensemble_get_lyapunov")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), intent(inout) :: exponents(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_ensemble_get_lyapunov
    end function c_ensemble_get_lyapunov
    function c_ensemble_get_size(ensemble, name, size) bind(c, name="contact_ensemble_get_size")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(inout) :: size
      integer(c_int32_t) :: c_ensemble_get_size
    end function c_ensemble_get_size
    function c_ensemble_describe(ensemble, text, capacity, needed) bind(c, name="contact_ensemble_describe")
      import
      implicit none
      type(c_ptr), value :: ensemble
      type(c_ptr), value :: text
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_ensemble_describe
    end function c_ensemble_describe
    function c_ensemble_save(ensemble, path) bind(c, name="contact_ensemble_save")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t) :: c_ensemble_save
    end function c_ensemble_save
    function c_ensemble_load(path, callbacks, options, out) bind(c, name="contact_ensemble_load")
      import
      implicit none
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: callbacks
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_ensemble_load
    end function c_ensemble_load
    function c_ensemble_save_to_memory(ensemble, bytes, capacity, needed) &
        bind(c, name="contact_ensemble_save_to_memory")
      import
      implicit none
      type(c_ptr), value :: ensemble
      type(c_ptr), value :: bytes
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_ensemble_save_to_memory
    end function c_ensemble_save_to_memory
    function c_ensemble_load_from_memory(bytes, size, callbacks, options, out) &
        bind(c, name="contact_ensemble_load_from_memory")
      import
      implicit none
      type(c_ptr), value :: bytes
      integer(c_int64_t), value :: size
      type(c_ptr), value :: callbacks
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_ensemble_load_from_memory
    end function c_ensemble_load_from_memory
    subroutine c_ensemble_free(ensemble) bind(c, name="contact_ensemble_free")
      import
      implicit none
      type(c_ptr), value :: ensemble
    end subroutine c_ensemble_free
    function c_formula_derive(n, operation, formulas, options, text, capacity, needed) &
        bind(c, name="contact_formula_derive")
      import
      implicit none
      integer(c_int64_t), value :: n
      character(kind=c_char), intent(in) :: operation(*)
      character(kind=c_char), intent(in) :: formulas(*)
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), value :: text
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_formula_derive
    end function c_formula_derive
    function c_formula_classify(n, formula, strict, degree) bind(c, name="contact_formula_classify")
      import
      implicit none
      integer(c_int64_t), value :: n
      character(kind=c_char), intent(in) :: formula(*)
      integer(c_int32_t), intent(inout) :: strict
      integer(c_int64_t), intent(inout) :: degree
      integer(c_int32_t) :: c_formula_classify
    end function c_formula_classify
    function c_map_create(n, out) bind(c, name="contact_map_create")
      import
      implicit none
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_map_create
    end function c_map_create
    function c_map_add_formula(map, kind, formulas, options) bind(c, name="contact_map_add_formula")
      import
      implicit none
      type(c_ptr), value :: map
      character(kind=c_char), intent(in) :: kind(*)
      character(kind=c_char), intent(in) :: formulas(*)
      character(kind=c_char), intent(in) :: options(*)
      integer(c_int32_t) :: c_map_add_formula
    end function c_map_add_formula
    function c_map_add_map(map, next) bind(c, name="contact_map_add_map")
      import
      implicit none
      type(c_ptr), value :: map
      type(c_ptr), value :: next
      integer(c_int32_t) :: c_map_add_map
    end function c_map_add_map
    function c_map_set_parameter(map, name, value) bind(c, name="contact_map_set_parameter")
      import
      implicit none
      type(c_ptr), value :: map
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
      integer(c_int32_t) :: c_map_set_parameter
    end function c_map_set_parameter
    function c_map_apply(map, z, length, log_factor, sign) bind(c, name="contact_map_apply")
      import
      implicit none
      type(c_ptr), value :: map
      real(c_double), intent(inout) :: z(*)
      integer(c_int64_t), value :: length
      real(c_double), intent(inout) :: log_factor
      integer(c_int32_t), intent(inout) :: sign
      integer(c_int32_t) :: c_map_apply
    end function c_map_apply
    subroutine c_map_free(map) bind(c, name="contact_map_free")
      import
      implicit none
      type(c_ptr), value :: map
    end subroutine c_map_free
  end interface
end module contact_c
