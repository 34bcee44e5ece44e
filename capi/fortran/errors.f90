! Hands a failure to the caller's stat and errmsg, whether the library found it or the module did.
module libcontact_errors
  use, intrinsic :: iso_c_binding, only: c_int32_t, c_int64_t, c_ptr
  use, intrinsic :: iso_fortran_env, only: error_unit, int32, int64
  use contact_c, only: c_last_error
  use libcontact_constants, only: contact_error_argument, contact_error_limit, contact_ok
  use libcontact_text, only: from_c
  implicit none
  private
  public :: check, has_extent, narrow, report, report_from_c

contains

  ! Takes the status that a function of contact.h has just returned.
  recursive subroutine check(status, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (present(stat)) stat = contact_ok
    if (status /= contact_ok) call report_from_c(status, c_last_error(), stat, errmsg)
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

  ! Reports a failure whose message is the string of C at this address.
  recursive subroutine report_from_c(status, address, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    type(c_ptr), intent(in) :: address
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: message

    call from_c(address, message)
    call report(int(status), message, stat, errmsg)
  end subroutine report_from_c

  ! Whether an array with these extents has the wanted one in the dimension dim. If not, this reports the failure. The
  ! library could not tell, since it sees only the number of elements, which the transpose has too.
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

  ! Gives a size in 32 bits, or reports that it does not fit. Otherwise it leaves stat as it was.
  recursive subroutine narrow(wide, size, stat, errmsg)
    integer(int64), intent(in) :: wide
    integer(int32), intent(inout) :: size
    integer, intent(inout), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (wide > huge(size)) then
      call report(contact_error_limit, "the size is too large for this integer; use an integer(int64)", stat, errmsg)
    else
      size = int(wide, int32)
    end if
  end subroutine narrow

end module libcontact_errors
