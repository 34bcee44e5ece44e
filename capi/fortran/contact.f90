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
    function c_ensemble_step(ensemble, h, steps) bind(c, name="contact_ensemble_step")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: h
      integer(c_int64_t), value :: steps
      integer(c_int32_t) :: c_ensemble_step
    end function c_ensemble_step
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
    function c_ensemble_describe(ensemble, text, capacity, needed) bind(c, name="contact_ensemble_describe")
      import
      implicit none
      type(c_ptr), value :: ensemble, text
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_ensemble_describe
    end function c_ensemble_describe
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
  use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_double, c_f_pointer, c_funloc, c_int32_t, c_int64_t, &
      c_loc, c_null_char, c_null_ptr, c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: error_unit, int32, int64
  ! allow(use-all)
  use contact_c
  implicit none
  private
  public :: contact_abi_version, contact_classify, contact_derive
  public :: contact_function, contact_base_field, contact_method, contact_base_map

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

  ! A handle is a reference: assignment does not copy what it refers to, and one of the references must free it.

  type, public :: contact_hamiltonian
    private
    type(c_ptr) :: handle = c_null_ptr
    integer :: n = 0
  contains
    procedure :: create => hamiltonian_create
    procedure :: add_formula => hamiltonian_add_formula
    procedure :: add_function => hamiltonian_add_function
    procedure :: add_base_field => hamiltonian_add_base_field
    procedure :: add_method => hamiltonian_add_method
    procedure :: add_base_map => hamiltonian_add_base_map
    procedure :: check_callbacks => hamiltonian_check_callbacks
    procedure :: free => hamiltonian_free
  end type contact_hamiltonian

  type, public :: contact_integrator
    private
    type(c_ptr) :: handle = c_null_ptr
    integer :: n = 0
  contains
    procedure :: create => integrator_create
    procedure :: set_parameter => integrator_set_parameter
    procedure :: set_state => integrator_set_state
    procedure, private :: integrator_step, integrator_step_wide
    generic :: step => integrator_step, integrator_step_wide
    procedure :: get_state => integrator_get_state
    procedure :: get_conformal => integrator_get_conformal
    procedure :: get_poles => integrator_get_poles
    procedure :: describe => integrator_describe
    procedure :: get_modified_hamiltonian => integrator_get_modified_hamiltonian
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
    procedure, private :: ensemble_step, ensemble_step_wide
    generic :: step => ensemble_step, ensemble_step_wide
    procedure :: get_states => ensemble_get_states
    procedure :: get_status => ensemble_get_status
    procedure :: get_times => ensemble_get_times
    procedure :: get_conformal => ensemble_get_conformal
    procedure :: get_poles => ensemble_get_poles
    procedure :: describe => ensemble_describe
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

    if (kind == "base_field") then
      call report(contact_error_argument, "a routine with a Jacobian is added by add_"//trim(kind), stat, errmsg)
      return
    end if
    call terminate(options, settings)
    holder%routine => routine
    call check(c_hamiltonian_add_function(self%handle, c_string(kind), c_funloc(call_function), transfer(holder, &
        c_null_ptr), settings), stat, errmsg)
  end subroutine hamiltonian_add_function

  recursive subroutine hamiltonian_add_base_field(self, routine, options, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    procedure(contact_base_field) :: routine
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(base_field_holder) :: holder

    call terminate(options, settings)
    holder%routine => routine
    call check(c_hamiltonian_add_function(self%handle, c_string("base_field"), c_funloc(call_base_field), &
        transfer(holder, c_null_ptr), settings), stat, errmsg)
  end subroutine hamiltonian_add_base_field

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

  recursive subroutine hamiltonian_free(self)
    class(contact_hamiltonian), intent(inout) :: self

    call c_hamiltonian_free(self%handle)
    self%handle = c_null_ptr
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

  recursive subroutine integrator_set_state(self, t, z, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    real(c_double), intent(in) :: t, z(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_set_state(self%handle, t, z, size(z, kind=c_int64_t)), stat, errmsg)
  end subroutine integrator_set_state

  recursive subroutine integrator_step(self, h, steps, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    real(c_double), intent(in) :: h
    integer(int32), intent(in), optional :: steps
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: wide

    wide = 1
    if (present(steps)) wide = steps
    call integrator_step_wide(self, h, wide, stat, errmsg)
  end subroutine integrator_step

  recursive subroutine integrator_step_wide(self, h, steps, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    real(c_double), intent(in) :: h
    integer(int64), intent(in) :: steps
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_step(self%handle, h, steps), stat, errmsg)
  end subroutine integrator_step_wide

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
