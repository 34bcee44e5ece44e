! Contact maps that stand alone, applied one after another.
module libcontact_map
  use, intrinsic :: iso_c_binding, only: c_double, c_int32_t, c_int64_t, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32
  ! allow(use-all)
  use contact_c
  use libcontact_constants, only: contact_ok
  use libcontact_text, only: c_name, c_string, terminate
  use libcontact_errors, only: check
  implicit none
  private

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

contains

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

end module libcontact_map
