! The calls that take no handle.
module libcontact_functions
  use, intrinsic :: iso_c_binding, only: c_int32_t, c_int64_t
  ! allow(use-all)
  use contact_c
  use libcontact_text, only: c_name, c_string, terminate, text_buffer
  use libcontact_errors, only: check
  implicit none
  private
  public :: contact_abi_version, contact_classify, contact_derive, contact_list_options

contains

  recursive integer function contact_abi_version()
    contact_abi_version = c_abi_version()
  end function contact_abi_version

  recursive subroutine contact_list_options(name, text, stat, errmsg)
    character(len=*), intent(in) :: name
    character(len=:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(text_buffer) :: buffer

    do while (buffer%wants_call())
      buffer%status = c_list_options(c_name(name), buffer%address, buffer%capacity, buffer%needed)
    end do
    call buffer%take(text)
    call check(buffer%status, stat, errmsg)
  end subroutine contact_list_options

  recursive subroutine contact_derive(n, operation, formulas, text, options, stat, errmsg)
    integer, intent(in) :: n
    character(len=*), intent(in) :: operation, formulas
    character(len=:), allocatable, intent(out) :: text
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(text_buffer) :: buffer

    call terminate(options, settings)
    do while (buffer%wants_call())
      buffer%status = c_formula_derive(int(n, c_int64_t), c_string(operation), c_string(formulas), settings, &
          buffer%address, buffer%capacity, buffer%needed)
    end do
    call buffer%take(text)
    call check(buffer%status, stat, errmsg)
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

end module libcontact_functions
