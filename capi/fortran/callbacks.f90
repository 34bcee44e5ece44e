! The interfaces of a program's callbacks, and the functions through which the library calls them.
module libcontact_callbacks
  use, intrinsic :: iso_c_binding, only: c_double, c_funloc, c_funptr, c_int32_t, c_int64_t, c_null_funptr, &
      c_null_ptr, c_ptr
  use contact_c, only: c_progress
  use libcontact_constants, only: contact_ok
  implicit none
  private
  public :: contact_function, contact_base_field, contact_method, contact_base_map
  public :: contact_second_derivatives, contact_base_field_second_derivatives, contact_progress
  public :: call_function, call_base_field, call_method, call_base_map, call_hessian, call_field_second, hold_progress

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
  type, public :: function_holder
    procedure(contact_function), pointer, nopass :: routine => null()
  end type function_holder

  type, public :: base_field_holder
    procedure(contact_base_field), pointer, nopass :: routine => null()
  end type base_field_holder

  type, public :: method_holder
    procedure(contact_method), pointer, nopass :: routine => null()
  end type method_holder

  type, public :: base_map_holder
    procedure(contact_base_map), pointer, nopass :: routine => null()
  end type base_map_holder

  type, public :: hessian_holder
    procedure(contact_second_derivatives), pointer, nopass :: routine => null()
  end type hessian_holder

  type, public :: field_second_holder
    procedure(contact_base_field_second_derivatives), pointer, nopass :: routine => null()
  end type field_second_holder

  type :: progress_holder
    procedure(contact_progress), pointer, nopass :: routine => null()
  end type progress_holder

  ! This divides by zero, and so stops the compilation, where those bits would not fit.
  integer, parameter :: pointer_fits = 1/merge(1, 0, storage_size(method_holder()) <= storage_size(c_null_ptr))

contains

  ! The library calls these. Each has the interface c_function, c_method or c_progress, which the compiler checks.

  recursive function call_function(user, t, y, length, value, derivative) result(status) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: t
    integer(c_int64_t), value :: length
    real(c_double), intent(in) :: y(*)
    real(c_double), intent(inout), target :: value(*), derivative(*)
    integer(c_int32_t) :: status
    type(function_holder) :: holder
    integer :: stat

    holder = transfer(user, holder)
    stat = contact_ok
    call holder%routine(t, y(:length), value(1), derivative(:length), stat)
    status = int(stat, c_int32_t)
  end function call_function

  recursive function call_base_field(user, t, y, length, value, derivative) result(status) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: t
    integer(c_int64_t), value :: length
    real(c_double), intent(in) :: y(*)
    real(c_double), intent(inout), target :: value(*), derivative(*)
    integer(c_int32_t) :: status
    type(base_field_holder) :: holder
    real(c_double), pointer :: jacobian(:, :)
    integer :: stat

    holder = transfer(user, holder)
    jacobian(1:length, 1:length) => derivative(:length**2)
    stat = contact_ok
    call holder%routine(t, y(:length), value(:length), jacobian, stat)
    status = int(stat, c_int32_t)
  end function call_base_field

  recursive function call_method(user, t, h, y, length, extra) result(status) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: t, h
    integer(c_int64_t), value :: length
    real(c_double), intent(inout), target :: y(*), extra(*)
    integer(c_int32_t) :: status
    type(method_holder) :: holder
    integer :: stat

    holder = transfer(user, holder)
    stat = contact_ok
    call holder%routine(t, h, y(:length), extra(1), stat)
    status = int(stat, c_int32_t)
  end function call_method

  recursive function call_base_map(user, t, h, y, length, extra) result(status) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: t, h
    integer(c_int64_t), value :: length
    real(c_double), intent(inout), target :: y(*), extra(*)
    integer(c_int32_t) :: status
    type(base_map_holder) :: holder
    real(c_double), pointer :: jacobian(:, :)
    integer :: stat

    holder = transfer(user, holder)
    jacobian(1:length, 1:length) => extra(:length**2)
    stat = contact_ok
    call holder%routine(t, h, y(:length), jacobian, stat)
    status = int(stat, c_int32_t)
  end function call_base_map

  recursive function call_hessian(user, t, y, length, value, derivative) result(status) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: t
    integer(c_int64_t), value :: length
    real(c_double), intent(in) :: y(*)
    real(c_double), intent(inout), target :: value(*), derivative(*)
    integer(c_int32_t) :: status
    type(hessian_holder) :: holder
    real(c_double), pointer :: hessian(:, :)
    integer :: stat

    holder = transfer(user, holder)
    hessian(1:length, 1:length) => derivative(:length**2)
    stat = contact_ok
    call holder%routine(t, y(:length), hessian, stat)
    status = int(stat, c_int32_t)
  end function call_hessian

  recursive function call_field_second(user, t, y, length, value, derivative) result(status) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: t
    integer(c_int64_t), value :: length
    real(c_double), intent(in) :: y(*)
    real(c_double), intent(inout), target :: value(*), derivative(*)
    integer(c_int32_t) :: status
    type(field_second_holder) :: holder
    real(c_double), pointer :: second(:, :, :)
    integer :: stat

    holder = transfer(user, holder)
    second(1:length, 1:length, 1:length) => derivative(:length**3)
    stat = contact_ok
    call holder%routine(t, y(:length), second, stat)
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
    procedure(c_progress), pointer :: checked

    progress = c_null_funptr
    user = c_null_ptr
    if (.not. present(routine)) return
    holder%routine => routine
    checked => call_progress
    progress = c_funloc(checked)
    user = transfer(holder, c_null_ptr)
  end subroutine hold_progress

end module libcontact_callbacks
