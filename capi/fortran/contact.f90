! libcontact for Fortran 2008. It is one file, so that a compiler for which no .mod is installed can build it with a
! program. contact.h documents what each call does, and docs/fortran.md how the two differ.

! The functions of contact.h as they are. Programs use the module contact instead.
module contact_c
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr
  implicit none
  public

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
    function c_hamiltonian_create(n, out) bind(c, name="contact_hamiltonian_create")
      import
      implicit none
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_hamiltonian_create
    end function c_hamiltonian_create
    function c_hamiltonian_add_formula(hamiltonian, formula, options) bind(c, name="contact_hamiltonian_add_formula")
      import
      implicit none
      type(c_ptr), value :: hamiltonian
      character(kind=c_char), intent(in) :: formula(*), options(*)
      integer(c_int32_t) :: c_hamiltonian_add_formula
    end function c_hamiltonian_add_formula
    function c_hamiltonian_add_function(hamiltonian, kind, callback, user, options) &
        bind(c, name="contact_hamiltonian_add_function")
      import
      implicit none
      type(c_ptr), value :: hamiltonian, user
      character(kind=c_char), intent(in) :: kind(*), options(*)
      type(c_funptr), value :: callback
      integer(c_int32_t) :: c_hamiltonian_add_function
    end function c_hamiltonian_add_function
    function c_hamiltonian_add_second_derivatives(hamiltonian, callback, user) &
        bind(c, name="contact_hamiltonian_add_second_derivatives")
      import
      implicit none
      type(c_ptr), value :: hamiltonian, user
      type(c_funptr), value :: callback
      integer(c_int32_t) :: c_hamiltonian_add_second_derivatives
    end function c_hamiltonian_add_second_derivatives
    function c_hamiltonian_add_method(hamiltonian, kind, method, user, options) &
        bind(c, name="contact_hamiltonian_add_method")
      import
      implicit none
      type(c_ptr), value :: hamiltonian, user
      character(kind=c_char), intent(in) :: kind(*), options(*)
      type(c_funptr), value :: method
      integer(c_int32_t) :: c_hamiltonian_add_method
    end function c_hamiltonian_add_method
    function c_hamiltonian_check_callbacks(hamiltonian, t, h, z, length) &
        bind(c, name="contact_hamiltonian_check_callbacks")
      import
      implicit none
      type(c_ptr), value :: hamiltonian
      real(c_double), value :: t, h
      real(c_double), intent(in) :: z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_hamiltonian_check_callbacks
    end function c_hamiltonian_check_callbacks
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
      real(c_double), value :: t_end, h
      integer(c_int32_t) :: c_integrator_advance
    end function c_integrator_advance
    function c_integrator_sample(integrator, t_end, h, times, count, formulas, values, length) &
        bind(c, name="contact_integrator_sample")
      import
      implicit none
      type(c_ptr), value :: integrator, formulas
      real(c_double), value :: t_end, h
      real(c_double), intent(in) :: times(*)
      integer(c_int64_t), value :: count, length
      real(c_double), intent(inout) :: values(*)
      integer(c_int32_t) :: c_integrator_sample
    end function c_integrator_sample
    function c_integrator_choose_step(integrator, t_end, tolerance, options, h, error) &
        bind(c, name="contact_integrator_choose_step")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), value :: t_end, tolerance
      character(kind=c_char), intent(in) :: options(*)
      real(c_double), intent(inout) :: h, error
      integer(c_int32_t) :: c_integrator_choose_step
    end function c_integrator_choose_step
    function c_integrator_set_progress(integrator, progress, user, options) &
        bind(c, name="contact_integrator_set_progress")
      import
      implicit none
      type(c_ptr), value :: integrator, user
      type(c_funptr), value :: progress
      character(kind=c_char), intent(in) :: options(*)
      integer(c_int32_t) :: c_integrator_set_progress
    end function c_integrator_set_progress
    function c_integrator_get_state(integrator, t, z, length) bind(c, name="contact_integrator_get_state")
      import
      implicit none
      type(c_ptr), value :: integrator
      real(c_double), intent(inout) :: t, z(*)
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
      character(kind=c_char), intent(in) :: formula(*), options(*)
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
      real(c_double), intent(inout) :: t(*), z(*)
      integer(c_int64_t), value :: count, length
      integer(c_int32_t) :: c_integrator_take_zeros
    end function c_integrator_take_zeros
    function c_integrator_track(integrator, kind, options) bind(c, name="contact_integrator_track")
      import
      implicit none
      type(c_ptr), value :: integrator
      character(kind=c_char), intent(in) :: kind(*), options(*)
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
    function c_integrator_describe(integrator, text, capacity, needed) bind(c, name="contact_integrator_describe")
      import
      implicit none
      type(c_ptr), value :: integrator, text
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_integrator_describe
    end function c_integrator_describe
    function c_integrator_get_modified_hamiltonian(integrator, options, text, capacity, needed) &
        bind(c, name="contact_integrator_get_modified_hamiltonian")
      import
      implicit none
      type(c_ptr), value :: integrator, text
      character(kind=c_char), intent(in) :: options(*)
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
      character(kind=c_char), intent(in) :: path(*), options(*)
      type(c_ptr), value :: callbacks
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_integrator_load
    end function c_integrator_load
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
      real(c_double), value :: t_end, h
      integer(c_int32_t) :: c_ensemble_advance
    end function c_ensemble_advance
    function c_ensemble_sample(ensemble, t_end, h, times, count, formulas, values, length) &
        bind(c, name="contact_ensemble_sample")
      import
      implicit none
      type(c_ptr), value :: ensemble, formulas
      real(c_double), value :: t_end, h
      real(c_double), intent(in) :: times(*)
      integer(c_int64_t), value :: count, length
      real(c_double), intent(inout) :: values(*)
      integer(c_int32_t) :: c_ensemble_sample
    end function c_ensemble_sample
    function c_ensemble_set_progress(ensemble, progress, user, options) bind(c, name="contact_ensemble_set_progress")
      import
      implicit none
      type(c_ptr), value :: ensemble, user
      type(c_funptr), value :: progress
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
      real(c_double), intent(inout) :: t, z(*)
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
    function c_ensemble_get_conformal(ensemble, log_factor, sign, length) &
        bind(c, name="contact_ensemble_get_conformal")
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
      type(c_ptr), value :: ensemble, text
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
      character(kind=c_char), intent(in) :: path(*), options(*)
      type(c_ptr), value :: callbacks
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_ensemble_load
    end function c_ensemble_load
    subroutine c_ensemble_free(ensemble) bind(c, name="contact_ensemble_free")
      import
      implicit none
      type(c_ptr), value :: ensemble
    end subroutine c_ensemble_free
    function c_formula_derive(n, operation, formulas, options, text, capacity, needed) &
        bind(c, name="contact_formula_derive")
      import
      implicit none
      integer(c_int64_t), value :: n, capacity
      character(kind=c_char), intent(in) :: operation(*), formulas(*), options(*)
      type(c_ptr), value :: text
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
      character(kind=c_char), intent(in) :: kind(*), formulas(*), options(*)
      integer(c_int32_t) :: c_map_add_formula
    end function c_map_add_formula
    function c_map_add_map(map, next) bind(c, name="contact_map_add_map")
      import
      implicit none
      type(c_ptr), value :: map, next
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
      real(c_double), intent(inout) :: z(*), log_factor
      integer(c_int64_t), value :: length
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

module contact
  use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_double, c_f_pointer, c_funloc, c_funptr, c_int32_t, &
      c_int64_t, c_loc, c_null_char, c_null_funptr, c_null_ptr, c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: error_unit, int32, int64
  ! allow(use-all)
  use contact_c
  implicit none
  private
  public :: contact_abi_version, contact_classify, contact_derive
  public :: contact_function, contact_base_field, contact_method, contact_base_map
  public :: contact_second_derivatives, contact_base_field_second_derivatives, contact_progress

  integer, parameter, public :: contact_ok = 0
  integer, parameter, public :: contact_error_argument = 1
  integer, parameter, public :: contact_error_formula = 2
  integer, parameter, public :: contact_error_option = 3
  integer, parameter, public :: contact_error_unsupported = 4
  integer, parameter, public :: contact_error_parameter = 5
  integer, parameter, public :: contact_error_no_state = 6
  integer, parameter, public :: contact_error_blow_up = 7
  integer, parameter, public :: contact_error_not_finite = 8
  integer, parameter, public :: contact_error_members_failed = 9
  integer, parameter, public :: contact_error_short_buffer = 10
  integer, parameter, public :: contact_error_limit = 11
  integer, parameter, public :: contact_error_memory = 12
  integer, parameter, public :: contact_error_backend = 13
  integer, parameter, public :: contact_error_internal = 14
  integer, parameter, public :: contact_error_no_convergence = 15
  integer, parameter, public :: contact_error_singular = 16
  integer, parameter, public :: contact_error_callback = 17
  integer, parameter, public :: contact_error_derivative = 18
  integer, parameter, public :: contact_error_outside_box = 19
  integer, parameter, public :: contact_stopped = 20
  integer, parameter, public :: contact_error_cancelled = 21
  integer, parameter, public :: contact_error_tolerance = 22
  integer, parameter, public :: contact_error_file = 23
  integer, parameter, public :: contact_error_checkpoint = 24
  integer, parameter, public :: contact_error_mpi = 25

  ! A handle is a reference: assignment does not copy what it refers to, and one of the references must free it.

  type, public :: contact_hamiltonian
    private
    type(c_ptr) :: handle = c_null_ptr
    integer :: n = 0
    ! Of the last function, whose second derivatives have a rank to match. All references share it.
    logical, pointer :: is_base_field => null()
  contains
    procedure :: create => hamiltonian_create
    procedure :: add_formula => hamiltonian_add_formula
    procedure :: add_function => hamiltonian_add_function
    procedure :: add_base_field => hamiltonian_add_base_field
    procedure :: add_second_derivatives => hamiltonian_add_second_derivatives
    procedure :: add_base_field_second_derivatives => hamiltonian_add_base_field_second_derivatives
    procedure :: add_method => hamiltonian_add_method
    procedure :: add_base_map => hamiltonian_add_base_map
    procedure :: check_callbacks => hamiltonian_check_callbacks
    procedure :: c_handle => hamiltonian_c_handle
    procedure :: free => hamiltonian_free
  end type contact_hamiltonian

  type, public :: contact_integrator
    private
    type(c_ptr) :: handle = c_null_ptr
    integer :: n = 0
  contains
    procedure :: create => integrator_create
    procedure :: set_parameter => integrator_set_parameter
    procedure :: set_parameter_array => integrator_set_parameter_array
    procedure :: set_state => integrator_set_state
    procedure, private :: integrator_step, integrator_step_wide
    generic :: step => integrator_step, integrator_step_wide
    procedure :: advance => integrator_advance
    procedure, private :: integrator_sample, integrator_sample_states
    generic :: sample => integrator_sample, integrator_sample_states
    procedure :: choose_step => integrator_choose_step
    procedure :: set_progress => integrator_set_progress
    procedure :: get_state => integrator_get_state
    procedure :: get_conformal => integrator_get_conformal
    procedure :: get_poles => integrator_get_poles
    procedure, private :: integrator_evaluate, integrator_evaluate_one
    generic :: evaluate => integrator_evaluate, integrator_evaluate_one
    procedure :: add_event => integrator_add_event
    procedure :: clear_events => integrator_clear_events
    procedure :: take_zeros => integrator_take_zeros
    procedure :: track => integrator_track
    procedure :: get_jacobian => integrator_get_jacobian
    procedure :: get_lyapunov => integrator_get_lyapunov
    procedure :: get_defect => integrator_get_defect
    procedure, private :: integrator_get_size, integrator_get_size_wide
    generic :: get_size => integrator_get_size, integrator_get_size_wide
    procedure :: describe => integrator_describe
    procedure :: get_modified_hamiltonian => integrator_get_modified_hamiltonian
    procedure :: save => integrator_save
    procedure :: load => integrator_load
    procedure :: c_handle => integrator_c_handle
    procedure :: free => integrator_free
  end type contact_integrator

  type, public :: contact_ensemble
    private
    type(c_ptr) :: handle = c_null_ptr
    integer :: n = 0
  contains
    procedure, private :: ensemble_create, ensemble_create_wide
    generic :: create => ensemble_create, ensemble_create_wide
    procedure :: set_states => ensemble_set_states
    procedure, private :: ensemble_set_parameter, ensemble_set_parameters
    generic :: set_parameter => ensemble_set_parameter, ensemble_set_parameters
    procedure :: set_parameter_array => ensemble_set_parameter_array
    procedure, private :: ensemble_step, ensemble_step_wide
    generic :: step => ensemble_step, ensemble_step_wide
    procedure :: advance => ensemble_advance
    procedure, private :: ensemble_sample, ensemble_sample_states
    generic :: sample => ensemble_sample, ensemble_sample_states
    procedure :: set_progress => ensemble_set_progress
    procedure, private :: ensemble_evaluate, ensemble_evaluate_one
    generic :: evaluate => ensemble_evaluate, ensemble_evaluate_one
    procedure :: get_states => ensemble_get_states
    procedure :: get_status => ensemble_get_status
    procedure :: get_times => ensemble_get_times
    procedure :: get_conformal => ensemble_get_conformal
    procedure :: get_poles => ensemble_get_poles
    procedure, private :: ensemble_get_size, ensemble_get_size_wide
    generic :: get_size => ensemble_get_size, ensemble_get_size_wide
    procedure :: describe => ensemble_describe
    procedure :: save => ensemble_save
    procedure :: load => ensemble_load
    procedure :: free => ensemble_free
  end type contact_ensemble

  type, public :: contact_map
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create => map_create
    procedure :: add_formula => map_add_formula
    procedure :: add_map => map_add_map
    procedure :: set_parameter => map_set_parameter
    procedure :: apply => map_apply
    procedure :: free => map_free
  end type contact_map

  ! The outputs of a callback start as zeros, and so does stat. A negative stat fails the step, and reaches the caller.
  abstract interface
    ! Of the kind kinetic, potential, strict or general.
    subroutine contact_function(t, y, value, gradient, stat)
      import :: c_double
      implicit none
      real(c_double), intent(in) :: t, y(:)
      real(c_double), intent(inout) :: value, gradient(:)
      integer, intent(inout) :: stat
    end subroutine contact_function

    ! The rates of y = (x, u), and jacobian(i, j), the derivative of rates(i) by y(j).
    subroutine contact_base_field(t, y, rates, jacobian, stat)
      import :: c_double
      implicit none
      real(c_double), intent(in) :: t, y(:)
      real(c_double), intent(inout) :: rates(:), jacobian(:, :)
      integer, intent(inout) :: stat
    end subroutine contact_base_field

    ! One step, of the kind symplectic or flow. extra is G or the conformal factor.
    subroutine contact_method(t, h, y, extra, stat)
      import :: c_double
      implicit none
      real(c_double), intent(in) :: t, h
      real(c_double), intent(inout) :: y(:), extra
      integer, intent(inout) :: stat
    end subroutine contact_method

    ! One step of y = (x, u), with the derivative of the new y(i) by the old y(j).
    subroutine contact_base_map(t, h, y, jacobian, stat)
      import :: c_double
      implicit none
      real(c_double), intent(in) :: t, h
      real(c_double), intent(inout) :: y(:), jacobian(:, :)
      integer, intent(inout) :: stat
    end subroutine contact_base_map

    ! hessian(i, j) is the derivative of a function's gradient(i) by y(j).
    subroutine contact_second_derivatives(t, y, hessian, stat)
      import :: c_double
      implicit none
      real(c_double), intent(in) :: t, y(:)
      real(c_double), intent(inout) :: hessian(:, :)
      integer, intent(inout) :: stat
    end subroutine contact_second_derivatives

    ! second(i, j, k) is the derivative of a base field's jacobian(i, j) by y(k).
    subroutine contact_base_field_second_derivatives(t, y, second, stat)
      import :: c_double
      implicit none
      real(c_double), intent(in) :: t, y(:)
      real(c_double), intent(inout) :: second(:, :, :)
      integer, intent(inout) :: stat
    end subroutine contact_base_field_second_derivatives

    ! How far a call has come. Setting stat to contact_error_cancelled ends it.
    subroutine contact_progress(t, fraction, stat)
      import :: c_double
      implicit none
      real(c_double), intent(in) :: t, fraction
      integer, intent(inout) :: stat
    end subroutine contact_progress
  end interface

  ! The pointer to a callback travels as the bits of the library's user pointer, so nothing has to be kept alive.
  type :: function_holder
    procedure(contact_function), pointer, nopass :: routine => null()
  end type function_holder

  type :: base_field_holder
    procedure(contact_base_field), pointer, nopass :: routine => null()
  end type base_field_holder

  type :: method_holder
    procedure(contact_method), pointer, nopass :: routine => null()
  end type method_holder

  type :: base_map_holder
    procedure(contact_base_map), pointer, nopass :: routine => null()
  end type base_map_holder

  type :: hessian_holder
    procedure(contact_second_derivatives), pointer, nopass :: routine => null()
  end type hessian_holder

  type :: field_second_holder
    procedure(contact_base_field_second_derivatives), pointer, nopass :: routine => null()
  end type field_second_holder

  type :: progress_holder
    procedure(contact_progress), pointer, nopass :: routine => null()
  end type progress_holder

  ! This divides by zero, and so stops the compilation, where those bits would not fit.
  integer, parameter :: pointer_fits = 1/merge(1, 0, storage_size(method_holder()) <= storage_size(c_null_ptr))

contains

  ! Every procedure is recursive, so that no compiler keeps its variables where threads would share them.

  recursive integer function contact_abi_version()
    contact_abi_version = c_abi_version()
  end function contact_abi_version

  ! ---- Hamiltonian ----

  recursive subroutine hamiltonian_create(self, n, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    integer, intent(in) :: n
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    integer(c_int32_t) :: status

    status = c_hamiltonian_create(int(n, c_int64_t), made)
    if (status == contact_ok) then
      call self%free()
      self%handle = made
      self%n = n
      allocate (self%is_base_field, source=.false.)
    end if
    call check(status, stat, errmsg)
  end subroutine hamiltonian_create

  recursive subroutine hamiltonian_add_formula(self, formula, options, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    character(len=*), intent(in) :: formula
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings

    call terminate(options, settings)
    call check(c_hamiltonian_add_formula(self%handle, c_string(formula), settings), stat, errmsg)
  end subroutine hamiltonian_add_formula

  recursive subroutine hamiltonian_add_function(self, kind, routine, options, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    character(len=*), intent(in) :: kind
    procedure(contact_function) :: routine
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(function_holder) :: holder
    integer(c_int32_t) :: status

    if (kind == "base_field") then
      call report(contact_error_argument, "a routine with a Jacobian is added by add_"//trim(kind), stat, errmsg)
      return
    end if
    call terminate(options, settings)
    holder%routine => routine
    status = c_hamiltonian_add_function(self%handle, c_string(kind), c_funloc(call_function), &
        transfer(holder, c_null_ptr), settings)
    if (status == contact_ok) self%is_base_field = .false.
    call check(status, stat, errmsg)
  end subroutine hamiltonian_add_function

  recursive subroutine hamiltonian_add_base_field(self, routine, options, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    procedure(contact_base_field) :: routine
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(base_field_holder) :: holder
    integer(c_int32_t) :: status

    call terminate(options, settings)
    holder%routine => routine
    status = c_hamiltonian_add_function(self%handle, c_string("base_field"), c_funloc(call_base_field), &
        transfer(holder, c_null_ptr), settings)
    if (status == contact_ok) self%is_base_field = .true.
    call check(status, stat, errmsg)
  end subroutine hamiltonian_add_base_field

  recursive subroutine hamiltonian_add_second_derivatives(self, routine, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    procedure(contact_second_derivatives) :: routine
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(hessian_holder) :: holder

    if (ends_in_base_field(self)) then
      call report(contact_error_argument, "the last function is a base field; use add_base_field_second_derivatives", &
          stat, errmsg)
      return
    end if
    holder%routine => routine
    call check(c_hamiltonian_add_second_derivatives(self%handle, c_funloc(call_hessian), &
        transfer(holder, c_null_ptr)), stat, errmsg)
  end subroutine hamiltonian_add_second_derivatives

  recursive subroutine hamiltonian_add_base_field_second_derivatives(self, routine, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    procedure(contact_base_field_second_derivatives) :: routine
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(field_second_holder) :: holder

    if (.not. ends_in_base_field(self)) then
      call report(contact_error_argument, "the last piece is no base field; for a function, use "// &
          "add_second_derivatives", stat, errmsg)
      return
    end if
    holder%routine => routine
    call check(c_hamiltonian_add_second_derivatives(self%handle, c_funloc(call_field_second), &
        transfer(holder, c_null_ptr)), stat, errmsg)
  end subroutine hamiltonian_add_base_field_second_derivatives

  recursive logical function ends_in_base_field(self)
    type(contact_hamiltonian), intent(in) :: self

    ends_in_base_field = .false.
    if (associated(self%is_base_field)) ends_in_base_field = self%is_base_field
  end function ends_in_base_field

  recursive subroutine hamiltonian_add_method(self, kind, routine, options, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    character(len=*), intent(in) :: kind
    procedure(contact_method) :: routine
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(method_holder) :: holder

    if (kind == "base_map") then
      call report(contact_error_argument, "a routine with a Jacobian is added by add_"//trim(kind), stat, errmsg)
      return
    end if
    call terminate(options, settings)
    holder%routine => routine
    call check(c_hamiltonian_add_method(self%handle, c_string(kind), c_funloc(call_method), transfer(holder, &
        c_null_ptr), settings), stat, errmsg)
  end subroutine hamiltonian_add_method

  recursive subroutine hamiltonian_add_base_map(self, routine, options, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    procedure(contact_base_map) :: routine
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(base_map_holder) :: holder

    call terminate(options, settings)
    holder%routine => routine
    call check(c_hamiltonian_add_method(self%handle, c_string("base_map"), c_funloc(call_base_map), &
        transfer(holder, c_null_ptr), settings), stat, errmsg)
  end subroutine hamiltonian_add_base_map

  recursive subroutine hamiltonian_check_callbacks(self, t, h, z, stat, errmsg)
    class(contact_hamiltonian), intent(in) :: self
    real(c_double), intent(in) :: t, h, z(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_hamiltonian_check_callbacks(self%handle, t, h, z, size(z, kind=c_int64_t)), stat, errmsg)
  end subroutine hamiltonian_check_callbacks

  pure recursive type(c_ptr) function hamiltonian_c_handle(self)
    class(contact_hamiltonian), intent(in) :: self

    hamiltonian_c_handle = self%handle
  end function hamiltonian_c_handle

  recursive subroutine hamiltonian_free(self)
    class(contact_hamiltonian), intent(inout) :: self

    call c_hamiltonian_free(self%handle)
    self%handle = c_null_ptr
    if (associated(self%is_base_field)) deallocate (self%is_base_field)
  end subroutine hamiltonian_free

  ! ---- Integrator ----

  recursive subroutine integrator_create(self, hamiltonian, options, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    type(contact_hamiltonian), intent(in) :: hamiltonian
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(c_ptr) :: made
    integer(c_int32_t) :: status

    call terminate(options, settings)
    status = c_integrator_create(hamiltonian%handle, settings, made)
    if (status == contact_ok) then
      call self%free()
      self%handle = made
      self%n = hamiltonian%n
    end if
    call check(status, stat, errmsg)
  end subroutine integrator_create

  recursive subroutine integrator_set_parameter(self, name, value, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_set_parameter(self%handle, c_name(name), value), stat, errmsg)
  end subroutine integrator_set_parameter

  recursive subroutine integrator_set_parameter_array(self, name, values, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_set_parameter_array(self%handle, c_name(name), values, size(values, kind=c_int64_t)), &
        stat, errmsg)
  end subroutine integrator_set_parameter_array

  recursive subroutine integrator_set_state(self, t, z, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    real(c_double), intent(in) :: t, z(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_set_state(self%handle, t, z, size(z, kind=c_int64_t)), stat, errmsg)
  end subroutine integrator_set_state

  recursive subroutine integrator_step(self, h, steps, stat, errmsg, stopped)
    class(contact_integrator), intent(inout) :: self
    real(c_double), intent(in) :: h
    integer(int32), intent(in), optional :: steps
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    logical, intent(out), optional :: stopped
    integer(int64) :: wide

    wide = 1
    if (present(steps)) wide = steps
    call integrator_step_wide(self, h, wide, stat, errmsg, stopped)
  end subroutine integrator_step

  recursive subroutine integrator_step_wide(self, h, steps, stat, errmsg, stopped)
    class(contact_integrator), intent(inout) :: self
    real(c_double), intent(in) :: h
    integer(int64), intent(in) :: steps
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    logical, intent(out), optional :: stopped

    call check_run(c_integrator_step(self%handle, h, steps), stat, errmsg, stopped)
  end subroutine integrator_step_wide

  recursive subroutine integrator_advance(self, t_end, h, stat, errmsg, stopped)
    class(contact_integrator), intent(inout) :: self
    real(c_double), intent(in) :: t_end, h
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    logical, intent(out), optional :: stopped

    call check_run(c_integrator_advance(self%handle, t_end, h), stat, errmsg, stopped)
  end subroutine integrator_advance

  recursive subroutine integrator_sample(self, t_end, h, times, formulas, values, stat, errmsg, stopped)
    class(contact_integrator), intent(inout) :: self
    real(c_double), intent(in) :: t_end, h, times(:)
    character(len=*), intent(in) :: formulas
    real(c_double), intent(inout) :: values(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    logical, intent(out), optional :: stopped
    character(kind=c_char), target :: text(len_trim(formulas) + 1)
    type(c_ptr) :: address

    text = transfer(c_string(formulas), text)
    ! Given c_loc(text) as an argument, gfortran 12 would pass the length of its characters for that of errmsg.
    address = c_loc(text)
    call integrator_sample_by(self, t_end, h, times, address, values, stat, errmsg, stopped)
  end subroutine integrator_sample

  recursive subroutine integrator_sample_states(self, t_end, h, times, z, stat, errmsg, stopped)
    class(contact_integrator), intent(inout) :: self
    real(c_double), intent(in) :: t_end, h, times(:)
    real(c_double), intent(inout) :: z(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    logical, intent(out), optional :: stopped

    call integrator_sample_by(self, t_end, h, times, c_null_ptr, z, stat, errmsg, stopped)
  end subroutine integrator_sample_states

  recursive subroutine integrator_sample_by(self, t_end, h, times, formulas, values, stat, errmsg, stopped)
    class(contact_integrator), intent(inout) :: self
    real(c_double), intent(in) :: t_end, h, times(:)
    type(c_ptr), intent(in) :: formulas
    real(c_double), intent(inout) :: values(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    logical, intent(out), optional :: stopped
    integer(c_int64_t) :: count

    if (present(stopped)) stopped = .false.
    count = size(times, kind=c_int64_t)
    if (.not. has_extent(shape(values, c_int64_t), 2, count, "times", stat, errmsg)) return
    call check_run(c_integrator_sample(self%handle, t_end, h, times, count, formulas, values, &
        size(values, kind=c_int64_t)), stat, errmsg, stopped)
  end subroutine integrator_sample_by

  recursive subroutine integrator_choose_step(self, t_end, tolerance, h, error, options, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    real(c_double), intent(in) :: t_end, tolerance
    real(c_double), intent(inout) :: h
    real(c_double), intent(inout), optional :: error
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    real(c_double) :: unwanted

    call terminate(options, settings)
    if (present(error)) then
      call check(c_integrator_choose_step(self%handle, t_end, tolerance, settings, h, error), stat, errmsg)
    else
      unwanted = 0
      call check(c_integrator_choose_step(self%handle, t_end, tolerance, settings, h, unwanted), stat, errmsg)
    end if
  end subroutine integrator_choose_step

  recursive subroutine integrator_set_progress(self, routine, options, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    procedure(contact_progress), optional :: routine
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(c_funptr) :: progress
    type(c_ptr) :: user

    call terminate(options, settings)
    call hold_progress(routine, progress, user)
    call check(c_integrator_set_progress(self%handle, progress, user, settings), stat, errmsg)
  end subroutine integrator_set_progress

  recursive subroutine integrator_get_state(self, t, z, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    real(c_double), intent(inout) :: t, z(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_get_state(self%handle, t, z, size(z, kind=c_int64_t)), stat, errmsg)
  end subroutine integrator_get_state

  recursive subroutine integrator_get_conformal(self, log_factor, sign, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    real(c_double), intent(inout) :: log_factor
    integer(int32), intent(inout), optional :: sign
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: found
    integer(c_int32_t) :: status

    found = 1
    status = c_integrator_get_conformal(self%handle, log_factor, found)
    if (present(sign) .and. status == contact_ok) sign = found
    call check(status, stat, errmsg)
  end subroutine integrator_get_conformal

  recursive subroutine integrator_get_poles(self, poles, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    integer(int64), intent(inout) :: poles
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_get_poles(self%handle, poles), stat, errmsg)
  end subroutine integrator_get_poles

  recursive subroutine integrator_evaluate(self, formulas, values, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    character(len=*), intent(in) :: formulas
    real(c_double), intent(inout) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_evaluate(self%handle, c_string(formulas), values, size(values, kind=c_int64_t)), stat, &
        errmsg)
  end subroutine integrator_evaluate

  recursive subroutine integrator_evaluate_one(self, formula, value, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    character(len=*), intent(in) :: formula
    real(c_double), intent(inout) :: value
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double) :: values(1)
    integer(c_int32_t) :: status

    values = 0
    status = c_integrator_evaluate(self%handle, c_string(formula), values, 1_c_int64_t)
    if (status == contact_ok) value = values(1)
    call check(status, stat, errmsg)
  end subroutine integrator_evaluate_one

  recursive subroutine integrator_add_event(self, formula, options, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    character(len=*), intent(in) :: formula
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings

    call terminate(options, settings)
    call check(c_integrator_add_event(self%handle, c_string(formula), settings), stat, errmsg)
  end subroutine integrator_add_event

  recursive subroutine integrator_clear_events(self, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_clear_events(self%handle), stat, errmsg)
  end subroutine integrator_clear_events

  ! Takes the whole log. Events are numbered from 1.
  recursive subroutine integrator_take_zeros(self, event, t, z, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    integer, allocatable, intent(out) :: event(:)
    real(c_double), allocatable, intent(out) :: t(:), z(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int64_t), allocatable :: from_zero(:)
    integer(c_int64_t) :: count
    integer(c_int32_t) :: status

    count = 0
    status = c_integrator_get_size(self%handle, c_string("zeros"), count)
    allocate (from_zero(count), t(count), z(2*self%n + 1, count))
    from_zero = 0
    if (status == contact_ok) then
      status = c_integrator_take_zeros(self%handle, from_zero, t, count, z, size(z, kind=c_int64_t))
    end if
    event = int(from_zero) + 1
    call check(status, stat, errmsg)
  end subroutine integrator_take_zeros

  recursive subroutine integrator_track(self, kind, options, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    character(len=*), intent(in) :: kind
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings

    call terminate(options, settings)
    call check(c_integrator_track(self%handle, c_string(kind), settings), stat, errmsg)
  end subroutine integrator_track

  ! After a failure the Jacobian is empty.
  recursive subroutine integrator_get_jacobian(self, jacobian, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    real(c_double), allocatable, intent(out) :: jacobian(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int64_t) :: columns
    integer(c_int32_t) :: status

    columns = 0
    status = c_integrator_get_size(self%handle, c_string("columns"), columns)
    allocate (jacobian(2*self%n + 1, columns))
    if (status == contact_ok) status = c_integrator_get_jacobian(self%handle, jacobian, size(jacobian, kind=c_int64_t))
    if (status /= contact_ok) then
      deallocate (jacobian)
      allocate (jacobian(0, 0))
    end if
    call check(status, stat, errmsg)
  end subroutine integrator_get_jacobian

  recursive subroutine integrator_get_lyapunov(self, exponents, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    real(c_double), intent(inout) :: exponents(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_get_lyapunov(self%handle, exponents, size(exponents, kind=c_int64_t)), stat, errmsg)
  end subroutine integrator_get_lyapunov

  recursive subroutine integrator_get_defect(self, h, defect, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    real(c_double), intent(in) :: h
    real(c_double), intent(inout) :: defect
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_get_defect(self%handle, h, defect), stat, errmsg)
  end subroutine integrator_get_defect

  recursive subroutine integrator_get_size(self, name, size, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    character(len=*), intent(in) :: name
    integer(int32), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int64_t) :: wide
    integer(c_int32_t) :: status

    wide = 0
    status = c_integrator_get_size(self%handle, c_name(name), wide)
    call narrow(status, wide, size, stat, errmsg)
  end subroutine integrator_get_size

  recursive subroutine integrator_get_size_wide(self, name, size, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    character(len=*), intent(in) :: name
    integer(int64), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_get_size(self%handle, c_name(name), size), stat, errmsg)
  end subroutine integrator_get_size_wide

  recursive subroutine integrator_describe(self, text, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    character(len=:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(kind=c_char), allocatable, target :: buffer(:)
    integer(c_int64_t) :: needed
    integer(c_int32_t) :: status

    needed = 1
    status = c_integrator_describe(self%handle, c_null_ptr, 0_c_int64_t, needed)
    allocate (buffer(needed))
    if (status == contact_ok) status = c_integrator_describe(self%handle, c_loc(buffer), size(buffer, &
        kind=c_int64_t), needed)
    call take_text(status, buffer, text)
    call check(status, stat, errmsg)
  end subroutine integrator_describe

  recursive subroutine integrator_get_modified_hamiltonian(self, text, options, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    character(len=:), allocatable, intent(out) :: text
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    character(kind=c_char), allocatable, target :: buffer(:)
    integer(c_int64_t) :: needed
    integer(c_int32_t) :: status

    call terminate(options, settings)
    needed = 1
    status = c_integrator_get_modified_hamiltonian(self%handle, settings, c_null_ptr, 0_c_int64_t, needed)
    allocate (buffer(needed))
    if (status == contact_ok) status = c_integrator_get_modified_hamiltonian(self%handle, settings, c_loc(buffer), &
        size(buffer, kind=c_int64_t), needed)
    call take_text(status, buffer, text)
    call check(status, stat, errmsg)
  end subroutine integrator_get_modified_hamiltonian

  recursive subroutine integrator_save(self, path, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_save(self%handle, c_string(path)), stat, errmsg)
  end subroutine integrator_save

  recursive subroutine integrator_load(self, path, callbacks, options, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    character(len=*), intent(in) :: path
    type(contact_hamiltonian), intent(in), optional :: callbacks
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(c_ptr) :: pieces, made
    integer(c_int64_t) :: n
    integer(c_int32_t) :: status

    call terminate(options, settings)
    pieces = c_null_ptr
    if (present(callbacks)) pieces = callbacks%handle
    status = c_integrator_load(c_string(path), pieces, settings, made)
    if (status == contact_ok) then
      call self%free()
      self%handle = made
      n = 0
      status = c_integrator_get_size(made, c_string("n"), n)
      self%n = int(n)
    end if
    call check(status, stat, errmsg)
  end subroutine integrator_load

  pure recursive type(c_ptr) function integrator_c_handle(self)
    class(contact_integrator), intent(in) :: self

    integrator_c_handle = self%handle
  end function integrator_c_handle

  recursive subroutine integrator_free(self)
    class(contact_integrator), intent(inout) :: self

    call c_integrator_free(self%handle)
    self%handle = c_null_ptr
  end subroutine integrator_free

  ! ---- Ensemble ----

  recursive subroutine ensemble_create(self, integrator, count, options, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    type(contact_integrator), intent(in) :: integrator
    integer(int32), intent(in) :: count
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call ensemble_create_wide(self, integrator, int(count, int64), options, stat, errmsg)
  end subroutine ensemble_create

  recursive subroutine ensemble_create_wide(self, integrator, count, options, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    type(contact_integrator), intent(in) :: integrator
    integer(int64), intent(in) :: count
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(c_ptr) :: made
    integer(c_int32_t) :: status

    call terminate(options, settings)
    status = c_ensemble_create(integrator%handle, count, settings, made)
    if (status == contact_ok) then
      call self%free()
      self%handle = made
      self%n = integrator%n
    end if
    call check(status, stat, errmsg)
  end subroutine ensemble_create_wide

  recursive subroutine ensemble_set_states(self, t, z, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: t, z(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (.not. has_columns(self, size(z, 1), stat, errmsg)) return
    call check(c_ensemble_set_states(self%handle, t, z, size(z, kind=c_int64_t)), stat, errmsg)
  end subroutine ensemble_set_states

  recursive subroutine ensemble_set_parameter(self, name, value, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call ensemble_set_parameters(self, name, [value], stat, errmsg)
  end subroutine ensemble_set_parameter

  recursive subroutine ensemble_set_parameters(self, name, values, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_ensemble_set_parameter(self%handle, c_name(name), values, size(values, kind=c_int64_t)), stat, &
        errmsg)
  end subroutine ensemble_set_parameters

  recursive subroutine ensemble_set_parameter_array(self, name, values, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_ensemble_set_parameter_array(self%handle, c_name(name), values, size(values, kind=c_int64_t)), &
        stat, errmsg)
  end subroutine ensemble_set_parameter_array

  recursive subroutine ensemble_step(self, h, steps, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: h
    integer(int32), intent(in), optional :: steps
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: wide

    wide = 1
    if (present(steps)) wide = steps
    call ensemble_step_wide(self, h, wide, stat, errmsg)
  end subroutine ensemble_step

  recursive subroutine ensemble_step_wide(self, h, steps, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: h
    integer(int64), intent(in) :: steps
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_ensemble_step(self%handle, h, steps), stat, errmsg)
  end subroutine ensemble_step_wide

  recursive subroutine ensemble_advance(self, t_end, h, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: t_end, h
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_ensemble_advance(self%handle, t_end, h), stat, errmsg)
  end subroutine ensemble_advance

  recursive subroutine ensemble_sample(self, t_end, h, times, formulas, values, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: t_end, h, times(:)
    character(len=*), intent(in) :: formulas
    real(c_double), intent(inout) :: values(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(kind=c_char), target :: text(len_trim(formulas) + 1)
    type(c_ptr) :: address

    text = transfer(c_string(formulas), text)
    ! Given c_loc(text) as an argument, gfortran 12 would pass the length of its characters for that of errmsg.
    address = c_loc(text)
    call ensemble_sample_by(self, t_end, h, times, address, values, stat, errmsg)
  end subroutine ensemble_sample

  recursive subroutine ensemble_sample_states(self, t_end, h, times, z, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: t_end, h, times(:)
    real(c_double), intent(inout) :: z(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call ensemble_sample_by(self, t_end, h, times, c_null_ptr, z, stat, errmsg)
  end subroutine ensemble_sample_states

  recursive subroutine ensemble_sample_by(self, t_end, h, times, formulas, values, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: t_end, h, times(:)
    type(c_ptr), intent(in) :: formulas
    real(c_double), intent(inout) :: values(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int64_t) :: count

    count = size(times, kind=c_int64_t)
    if (.not. has_members(self, shape(values, c_int64_t), stat, errmsg)) return
    if (.not. has_extent(shape(values, c_int64_t), 3, count, "times", stat, errmsg)) return
    call check(c_ensemble_sample(self%handle, t_end, h, times, count, formulas, values, size(values, kind=c_int64_t)), &
        stat, errmsg)
  end subroutine ensemble_sample_by

  recursive subroutine ensemble_set_progress(self, routine, options, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    procedure(contact_progress), optional :: routine
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(c_funptr) :: progress
    type(c_ptr) :: user

    call terminate(options, settings)
    call hold_progress(routine, progress, user)
    call check(c_ensemble_set_progress(self%handle, progress, user, settings), stat, errmsg)
  end subroutine ensemble_set_progress

  recursive subroutine ensemble_evaluate(self, formulas, values, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    character(len=*), intent(in) :: formulas
    real(c_double), intent(inout) :: values(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (.not. has_members(self, shape(values, c_int64_t), stat, errmsg)) return
    call check(c_ensemble_evaluate(self%handle, c_string(formulas), values, size(values, kind=c_int64_t)), stat, errmsg)
  end subroutine ensemble_evaluate

  recursive subroutine ensemble_evaluate_one(self, formula, values, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    character(len=*), intent(in) :: formula
    real(c_double), intent(inout) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_ensemble_evaluate(self%handle, c_string(formula), values, size(values, kind=c_int64_t)), stat, errmsg)
  end subroutine ensemble_evaluate_one

  recursive subroutine ensemble_get_states(self, t, z, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    real(c_double), intent(inout) :: t, z(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (.not. has_columns(self, size(z, 1), stat, errmsg)) return
    call check(c_ensemble_get_states(self%handle, t, z, size(z, kind=c_int64_t)), stat, errmsg)
  end subroutine ensemble_get_states

  recursive subroutine ensemble_get_status(self, status, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    integer(int32), intent(inout) :: status(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_ensemble_get_status(self%handle, status, size(status, kind=c_int64_t)), stat, errmsg)
  end subroutine ensemble_get_status

  recursive subroutine ensemble_get_times(self, t, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    real(c_double), intent(inout) :: t(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_ensemble_get_times(self%handle, t, size(t, kind=c_int64_t)), stat, errmsg)
  end subroutine ensemble_get_times

  recursive subroutine ensemble_get_conformal(self, log_factor, sign, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    real(c_double), intent(inout) :: log_factor(:)
    integer(int32), intent(inout), optional :: sign(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int32_t), allocatable :: unwanted(:)

    if (.not. present(sign)) then
      allocate (unwanted(size(log_factor, kind=c_int64_t)))
      call check(c_ensemble_get_conformal(self%handle, log_factor, unwanted, size(unwanted, kind=c_int64_t)), stat, &
        errmsg)
    else if (size(sign, kind=c_int64_t) /= size(log_factor, kind=c_int64_t)) then
      call report(contact_error_argument, "log_factor and sign must have the same size", stat, errmsg)
    else
      call check(c_ensemble_get_conformal(self%handle, log_factor, sign, size(sign, kind=c_int64_t)), stat, errmsg)
    end if
  end subroutine ensemble_get_conformal

  recursive subroutine ensemble_get_poles(self, poles, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    integer(int64), intent(inout) :: poles(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_ensemble_get_poles(self%handle, poles, size(poles, kind=c_int64_t)), stat, errmsg)
  end subroutine ensemble_get_poles

  recursive subroutine ensemble_get_size(self, name, size, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    character(len=*), intent(in) :: name
    integer(int32), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int64_t) :: wide
    integer(c_int32_t) :: status

    wide = 0
    status = c_ensemble_get_size(self%handle, c_name(name), wide)
    call narrow(status, wide, size, stat, errmsg)
  end subroutine ensemble_get_size

  recursive subroutine ensemble_get_size_wide(self, name, size, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    character(len=*), intent(in) :: name
    integer(int64), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_ensemble_get_size(self%handle, c_name(name), size), stat, errmsg)
  end subroutine ensemble_get_size_wide

  recursive subroutine ensemble_describe(self, text, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    character(len=:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(kind=c_char), allocatable, target :: buffer(:)
    integer(c_int64_t) :: needed
    integer(c_int32_t) :: status

    needed = 1
    status = c_ensemble_describe(self%handle, c_null_ptr, 0_c_int64_t, needed)
    allocate (buffer(needed))
    if (status == contact_ok) status = c_ensemble_describe(self%handle, c_loc(buffer), size(buffer, &
        kind=c_int64_t), needed)
    call take_text(status, buffer, text)
    call check(status, stat, errmsg)
  end subroutine ensemble_describe

  recursive subroutine ensemble_save(self, path, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_ensemble_save(self%handle, c_string(path)), stat, errmsg)
  end subroutine ensemble_save

  recursive subroutine ensemble_load(self, path, callbacks, options, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: path
    type(contact_hamiltonian), intent(in), optional :: callbacks
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(c_ptr) :: pieces, made
    integer(c_int64_t) :: n
    integer(c_int32_t) :: status

    call terminate(options, settings)
    pieces = c_null_ptr
    if (present(callbacks)) pieces = callbacks%handle
    status = c_ensemble_load(c_string(path), pieces, settings, made)
    if (status == contact_ok) then
      call self%free()
      self%handle = made
      n = 0
      status = c_ensemble_get_size(made, c_string("n"), n)
      self%n = int(n)
    end if
    call check(status, stat, errmsg)
  end subroutine ensemble_load

  recursive subroutine ensemble_free(self)
    class(contact_ensemble), intent(inout) :: self

    call c_ensemble_free(self%handle)
    self%handle = c_null_ptr
  end subroutine ensemble_free

  ! The transpose of the states has the right number of elements too, so the library could not tell.
  recursive logical function has_columns(self, rows, stat, errmsg)
    type(contact_ensemble), intent(in) :: self
    integer, intent(in) :: rows
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=120) :: message

    has_columns = rows == 2*self%n + 1 .or. .not. c_associated(self%handle)
    if (has_columns) return
    write (message, "(a, i0, a, i0)") "z must hold one state in each column, and so have ", 2*self%n + 1, &
        " rows, but it has ", rows
    call report(contact_error_argument, trim(message), stat, errmsg)
  end function has_columns

  ! Whether the second dimension of an array of this shape runs over the members.
  recursive logical function has_members(self, extents, stat, errmsg)
    type(contact_ensemble), intent(in) :: self
    integer(c_int64_t), intent(in) :: extents(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int64_t) :: members
    integer(c_int32_t) :: status

    members = 0
    status = c_ensemble_get_size(self%handle, c_string("members"), members)
    call check(status, stat, errmsg)
    has_members = status == contact_ok
    if (has_members) has_members = has_extent(extents, 2, members, "members", stat, errmsg)
  end function has_members

  ! ---- Map ----

  recursive subroutine map_create(self, n, stat, errmsg)
    class(contact_map), intent(inout) :: self
    integer, intent(in) :: n
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    integer(c_int32_t) :: status

    status = c_map_create(int(n, c_int64_t), made)
    if (status == contact_ok) then
      call self%free()
      self%handle = made
    end if
    call check(status, stat, errmsg)
  end subroutine map_create

  recursive subroutine map_add_formula(self, kind, formulas, options, stat, errmsg)
    class(contact_map), intent(inout) :: self
    character(len=*), intent(in) :: kind, formulas
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings

    call terminate(options, settings)
    call check(c_map_add_formula(self%handle, c_string(kind), c_string(formulas), settings), stat, errmsg)
  end subroutine map_add_formula

  recursive subroutine map_add_map(self, next, stat, errmsg)
    class(contact_map), intent(inout) :: self
    type(contact_map), intent(in) :: next
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_map_add_map(self%handle, next%handle), stat, errmsg)
  end subroutine map_add_map

  recursive subroutine map_set_parameter(self, name, value, stat, errmsg)
    class(contact_map), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_map_set_parameter(self%handle, c_name(name), value), stat, errmsg)
  end subroutine map_set_parameter

  recursive subroutine map_apply(self, z, log_factor, sign, stat, errmsg)
    class(contact_map), intent(inout) :: self
    real(c_double), intent(inout) :: z(:)
    real(c_double), intent(inout), optional :: log_factor
    integer(int32), intent(inout), optional :: sign
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double) :: found_log
    integer(c_int32_t) :: found_sign, status

    found_log = 0
    found_sign = 1
    status = c_map_apply(self%handle, z, size(z, kind=c_int64_t), found_log, found_sign)
    if (present(log_factor) .and. status == contact_ok) log_factor = found_log
    if (present(sign) .and. status == contact_ok) sign = found_sign
    call check(status, stat, errmsg)
  end subroutine map_apply

  recursive subroutine map_free(self)
    class(contact_map), intent(inout) :: self

    call c_map_free(self%handle)
    self%handle = c_null_ptr
  end subroutine map_free

  ! ---- Formulas ----

  recursive subroutine contact_derive(n, operation, formulas, text, options, stat, errmsg)
    integer, intent(in) :: n
    character(len=*), intent(in) :: operation, formulas
    character(len=:), allocatable, intent(out) :: text
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    character(kind=c_char), allocatable, target :: buffer(:)
    integer(c_int64_t) :: needed
    integer(c_int32_t) :: status

    call terminate(options, settings)
    needed = 1
    status = c_formula_derive(int(n, c_int64_t), c_string(operation), c_string(formulas), settings, c_null_ptr, &
        0_c_int64_t, needed)
    allocate (buffer(needed))
    if (status == contact_ok) then
      status = c_formula_derive(int(n, c_int64_t), c_string(operation), c_string(formulas), settings, c_loc(buffer), &
          size(buffer, kind=c_int64_t), needed)
    end if
    call take_text(status, buffer, text)
    call check(status, stat, errmsg)
  end subroutine contact_derive

  recursive subroutine contact_classify(n, formula, strict, degree, stat, errmsg)
    integer, intent(in) :: n
    character(len=*), intent(in) :: formula
    logical, intent(out) :: strict
    integer, intent(out) :: degree
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: flag
    integer(c_int64_t) :: wide

    flag = 0
    wide = -1
    call check(c_formula_classify(int(n, c_int64_t), c_string(formula), flag, wide), stat, errmsg)
    strict = flag == 1
    degree = int(min(wide, int(huge(degree), c_int64_t)))
  end subroutine contact_classify

  ! ---- Callbacks, as C calls them ----

  recursive function call_function(user, t, y, length, value, gradient) result(status) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: t
    integer(c_int64_t), value :: length
    real(c_double), intent(in) :: y(length)
    real(c_double), intent(inout) :: value, gradient(length)
    integer(c_int32_t) :: status
    type(function_holder) :: holder
    integer :: stat

    holder = transfer(user, holder)
    stat = contact_ok
    call holder%routine(t, y, value, gradient, stat)
    status = int(stat, c_int32_t)
  end function call_function

  recursive function call_base_field(user, t, y, length, rates, jacobian) result(status) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: t
    integer(c_int64_t), value :: length
    real(c_double), intent(in) :: y(length)
    real(c_double), intent(inout) :: rates(length), jacobian(length, length)
    integer(c_int32_t) :: status
    type(base_field_holder) :: holder
    integer :: stat

    holder = transfer(user, holder)
    stat = contact_ok
    call holder%routine(t, y, rates, jacobian, stat)
    status = int(stat, c_int32_t)
  end function call_base_field

  recursive function call_method(user, t, h, y, length, extra) result(status) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: t, h
    integer(c_int64_t), value :: length
    real(c_double), intent(inout) :: y(length), extra
    integer(c_int32_t) :: status
    type(method_holder) :: holder
    integer :: stat

    holder = transfer(user, holder)
    stat = contact_ok
    call holder%routine(t, h, y, extra, stat)
    status = int(stat, c_int32_t)
  end function call_method

  recursive function call_base_map(user, t, h, y, length, jacobian) result(status) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: t, h
    integer(c_int64_t), value :: length
    real(c_double), intent(inout) :: y(length), jacobian(length, length)
    integer(c_int32_t) :: status
    type(base_map_holder) :: holder
    integer :: stat

    holder = transfer(user, holder)
    stat = contact_ok
    call holder%routine(t, h, y, jacobian, stat)
    status = int(stat, c_int32_t)
  end function call_base_map

  recursive function call_hessian(user, t, y, length, room, hessian) result(status) bind(c, name="")
    type(c_ptr), value :: user, room
    real(c_double), value :: t
    integer(c_int64_t), value :: length
    real(c_double), intent(in) :: y(length)
    real(c_double), intent(inout) :: hessian(length, length)
    integer(c_int32_t) :: status
    type(hessian_holder) :: holder
    integer :: stat

    holder = transfer(user, holder)
    stat = contact_ok
    call holder%routine(t, y, hessian, stat)
    status = int(stat, c_int32_t)
  end function call_hessian

  recursive function call_field_second(user, t, y, length, room, second) result(status) bind(c, name="")
    type(c_ptr), value :: user, room
    real(c_double), value :: t
    integer(c_int64_t), value :: length
    real(c_double), intent(in) :: y(length)
    real(c_double), intent(inout) :: second(length, length, length)
    integer(c_int32_t) :: status
    type(field_second_holder) :: holder
    integer :: stat

    holder = transfer(user, holder)
    stat = contact_ok
    call holder%routine(t, y, second, stat)
    status = int(stat, c_int32_t)
  end function call_field_second

  recursive function call_progress(user, t, fraction) result(status) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: t, fraction
    integer(c_int32_t) :: status
    type(progress_holder) :: holder
    integer :: stat

    holder = transfer(user, holder)
    stat = contact_ok
    call holder%routine(t, fraction, stat)
    status = int(stat, c_int32_t)
  end function call_progress

  ! What C takes for this progress routine, or for none.
  recursive subroutine hold_progress(routine, progress, user)
    procedure(contact_progress), optional :: routine
    type(c_funptr), intent(out) :: progress
    type(c_ptr), intent(out) :: user
    type(progress_holder) :: holder

    progress = c_null_funptr
    user = c_null_ptr
    if (.not. present(routine)) return
    holder%routine => routine
    progress = c_funloc(call_progress)
    user = transfer(holder, c_null_ptr)
  end subroutine hold_progress

  ! ---- Text and errors ----

  pure recursive function c_string(text)
    character(len=*), intent(in) :: text
    character(len=len_trim(text) + 1) :: c_string

    c_string = trim(text)//c_null_char
  end function c_string

  pure recursive function c_name(name)
    character(len=*), intent(in) :: name
    character(len=len(name) + 1) :: c_name

    c_name = c_string(adjustl(name))
  end function c_name

  recursive subroutine terminate(options, settings)
    character(len=*), intent(in), optional :: options
    character(len=:), allocatable, intent(out) :: settings

    settings = c_null_char
    if (present(options)) settings = c_string(options)
  end subroutine terminate

  ! The buffer ends in a NUL. After a failure the text is empty.
  recursive subroutine take_text(status, buffer, text)
    integer(c_int32_t), intent(in) :: status
    character(kind=c_char), intent(in) :: buffer(:)
    character(len=:), allocatable, intent(out) :: text
    integer :: i

    allocate (character(len=merge(size(buffer) - 1, 0, status == contact_ok)) :: text)
    do i = 1, len(text)
      text(i:i) = buffer(i)
    end do
  end subroutine take_text

  recursive subroutine check(status, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(kind=c_char), pointer :: buffer(:)
    character(len=:), allocatable :: message
    interface
      function strlen(text) bind(c, name="strlen")
        import :: c_ptr, c_size_t
        implicit none
        type(c_ptr), value :: text
        integer(c_size_t) :: strlen
      end function strlen
    end interface

    if (present(stat)) stat = contact_ok
    if (status == contact_ok) return
    call c_f_pointer(c_last_error(), buffer, [strlen(c_last_error()) + 1])
    call take_text(0_c_int32_t, buffer, message)
    call report(int(status), message, stat, errmsg)
  end subroutine check

  ! For a call that an event may stop, which is no failure.
  recursive subroutine check_run(status, stat, errmsg, stopped)
    integer(c_int32_t), intent(in) :: status
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    logical, intent(out), optional :: stopped

    if (present(stopped)) stopped = status == contact_stopped
    if (status /= contact_stopped) then
      call check(status, stat, errmsg)
    else if (present(stat)) then
      stat = contact_stopped
    end if
  end subroutine check_run

  ! The library sees only the number of elements, which the transpose has too.
  recursive logical function has_extent(extents, dim, wanted, what, stat, errmsg)
    integer(c_int64_t), intent(in) :: extents(:), wanted
    integer, intent(in) :: dim
    character(len=*), intent(in) :: what
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=120) :: message

    has_extent = extents(dim) == wanted
    if (has_extent) return
    write (message, "(a, i0, a, i0, 3a, i0)") "dimension ", dim, " of the array must run over the ", wanted, " ", &
        what, ", but its extent is ", extents(dim)
    call report(contact_error_argument, trim(message), stat, errmsg)
  end function has_extent

  ! Checks the call that has read a size, and gives that in 32 bits.
  recursive subroutine narrow(status, wide, size, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    integer(c_int64_t), intent(in) :: wide
    integer(int32), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (wide > huge(size)) then
      call report(contact_error_limit, "the size is too large for this integer; use an integer(int64)", stat, errmsg)
      return
    end if
    if (status == contact_ok) size = int(wide, int32)
    call check(status, stat, errmsg)
  end subroutine narrow

  ! As with allocate: without stat, a failure ends the program.
  recursive subroutine report(status, message, stat, errmsg)
    integer, intent(in) :: status
    character(len=*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (.not. present(stat)) then
      write (error_unit, "(2a)") "libcontact: ", message
      error stop 1
    end if
    stat = status
    if (present(errmsg)) errmsg = message
  end subroutine report

end module contact
