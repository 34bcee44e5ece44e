! A Hamiltonian: an ordered list of pieces, whose sum is H.
module libcontact_hamiltonian
  use, intrinsic :: iso_c_binding, only: c_double, c_int32_t, c_int64_t, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  ! allow(use-all)
  use contact_c
  use libcontact_constants, only: contact_error_argument, contact_ok
  use libcontact_text, only: c_name, c_string, terminate
  use libcontact_errors, only: check, narrow, report
  use libcontact_callbacks, only: base_field_holder, base_map_holder, call_base_field, call_base_map, &
      call_field_second, call_function, call_hessian, call_method, contact_base_field, &
      contact_base_field_second_derivatives, contact_base_map, contact_function, contact_method, &
      contact_second_derivatives, field_second_holder, function_holder, hessian_holder, method_holder
  implicit none
  private

  type, public :: contact_hamiltonian
    private
    type(c_ptr) :: handle = c_null_ptr
    ! Whether the last function is a base field, whose second derivatives have one more dimension than a Hessian. It is
    ! a pointer so that all references to the Hamiltonian share it.
    logical, pointer :: is_base_field => null()
  contains
    procedure :: create => hamiltonian_create
    procedure :: parse => hamiltonian_parse
    procedure :: add_formula => hamiltonian_add_formula
    procedure :: add_table => hamiltonian_add_table
    procedure :: add_function => hamiltonian_add_function
    procedure :: add_base_field => hamiltonian_add_base_field
    procedure :: add_second_derivatives => hamiltonian_add_second_derivatives
    procedure :: add_base_field_second_derivatives => hamiltonian_add_base_field_second_derivatives
    procedure :: add_method => hamiltonian_add_method
    procedure :: add_base_map => hamiltonian_add_base_map
    procedure :: check_callbacks => hamiltonian_check_callbacks
    procedure, private :: hamiltonian_get_size, hamiltonian_get_size_wide
    generic :: get_size => hamiltonian_get_size, hamiltonian_get_size_wide
    procedure :: c_handle => hamiltonian_c_handle
    procedure :: free => hamiltonian_free
  end type contact_hamiltonian

contains

  recursive subroutine hamiltonian_create(self, n, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    integer, intent(in) :: n
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(c_ptr) :: made
    integer(c_int32_t) :: status

    status = c_hamiltonian_create(int(n, c_int64_t), made)
    call adopt(self, status, made, stat, errmsg)
  end subroutine hamiltonian_create

  recursive subroutine hamiltonian_parse(self, model, options, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    character(len=*), intent(in) :: model
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(c_ptr) :: made
    integer(c_int32_t) :: status

    call terminate(options, settings)
    status = c_hamiltonian_parse(c_string(model), settings, made)
    call adopt(self, status, made, stat, errmsg)
  end subroutine hamiltonian_parse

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

  recursive subroutine hamiltonian_add_table(self, name, arguments, values, options, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: arguments(:), values(:)
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings

    if (size(arguments, kind=c_int64_t) /= size(values, kind=c_int64_t)) then
      call report(contact_error_argument, "a table needs one value for each argument", stat, errmsg)
      return
    end if
    call terminate(options, settings)
    call check(c_hamiltonian_add_table(self%handle, c_name(name), arguments, values, size(values, kind=c_int64_t), &
        settings), stat, errmsg)
  end subroutine hamiltonian_add_table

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
    status = c_hamiltonian_add_function(self%handle, c_string(kind), call_function, &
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
    status = c_hamiltonian_add_function(self%handle, c_string("base_field"), call_base_field, &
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
    call check(c_hamiltonian_add_second_derivatives(self%handle, call_hessian, &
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
    call check(c_hamiltonian_add_second_derivatives(self%handle, call_field_second, &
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
    call check(c_hamiltonian_add_method(self%handle, c_string(kind), call_method, transfer(holder, c_null_ptr), &
        settings), stat, errmsg)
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
    call check(c_hamiltonian_add_method(self%handle, c_string("base_map"), call_base_map, &
        transfer(holder, c_null_ptr), settings), stat, errmsg)
  end subroutine hamiltonian_add_base_map

  recursive subroutine hamiltonian_check_callbacks(self, t, h, z, stat, errmsg)
    class(contact_hamiltonian), intent(in) :: self
    real(c_double), intent(in) :: t, h, z(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_hamiltonian_check_callbacks(self%handle, t, h, z, size(z, kind=c_int64_t)), stat, errmsg)
  end subroutine hamiltonian_check_callbacks

  recursive subroutine hamiltonian_get_size(self, name, size, stat, errmsg)
    class(contact_hamiltonian), intent(in) :: self
    character(len=*), intent(in) :: name
    integer(int32), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: wide

    wide = size
    call hamiltonian_get_size_wide(self, name, wide, stat, errmsg)
    call narrow(wide, size, stat, errmsg)
  end subroutine hamiltonian_get_size

  recursive subroutine hamiltonian_get_size_wide(self, name, size, stat, errmsg)
    class(contact_hamiltonian), intent(in) :: self
    character(len=*), intent(in) :: name
    integer(int64), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_hamiltonian_get_size(self%handle, c_name(name), size), stat, errmsg)
  end subroutine hamiltonian_get_size_wide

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

  ! Takes the new handle in place of the old one, if the call with this status has made it.
  recursive subroutine adopt(self, status, made, stat, errmsg)
    class(contact_hamiltonian), intent(inout) :: self
    integer(c_int32_t), intent(in) :: status
    type(c_ptr), intent(in) :: made
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(status, stat, errmsg)
    if (status /= contact_ok) return
    call self%free()
    self%handle = made
    allocate (self%is_base_field, source=.false.)
  end subroutine adopt

end module libcontact_hamiltonian
