! libcontact_mpi for Fortran 2008. contact_mpi.h documents what each call does, and docs/interface.md how the two
! differ. A communicator is the integer of the module mpi, or the type of mpi_f08.
!
! It uses the parts of the module contact, follows their rules, and is installed as one file in the same way.

include "raw.f90"

module contact_mpi
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_loc, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, int64
  ! allow(use-all)
  use contact_mpi_c
  use libcontact_constants, only: contact_ok
  use libcontact_mpi_constants, only: contact_mpi_all, contact_mpi_share
  use libcontact_text, only: c_name, c_string, terminate, text_buffer
  use libcontact_errors, only: narrow, report_from_c
  use libcontact_callbacks, only: contact_progress, hold_progress
  use libcontact_hamiltonian, only: contact_hamiltonian
  use libcontact_integrator, only: contact_integrator
  use mpi_f08, only: mpi_comm
  implicit none
  private
  public :: contact_mpi_abi_version, contact_mpi_all, contact_mpi_share

  ! A reference, as the handles of the module contact are.
  type, public :: contact_mpi_ensemble
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure, private :: create_narrow, create_wide, create_narrow_f08, create_wide_f08
    generic :: create => create_narrow, create_wide, create_narrow_f08, create_wide_f08
    procedure, private :: get_size_narrow, get_size_wide
    generic :: get_size => get_size_narrow, get_size_wide
    procedure :: set_states
    procedure :: set_starts
    procedure, private :: set_parameter_one, set_parameter_each
    generic :: set_parameter => set_parameter_one, set_parameter_each
    procedure :: set_parameter_array
    procedure, private :: step_narrow, step_wide
    generic :: step => step_narrow, step_wide
    procedure :: advance
    procedure, private :: sample_formulas, sample_states
    generic :: sample => sample_formulas, sample_states
    procedure, private :: evaluate_one, evaluate_several
    generic :: evaluate => evaluate_one, evaluate_several
    procedure :: get_states
    procedure :: get_status
    procedure :: get_poles
    procedure :: get_jacobians
    procedure :: get_lyapunov
    procedure :: take_zeros
    procedure :: set_progress
    procedure :: describe
    procedure :: save => save_to
    procedure, private :: load_integer, load_f08
    generic :: load => load_integer, load_f08
    procedure :: free => release
  end type contact_mpi_ensemble

  ! A rank that refused an array by itself would leave the others waiting. With this length, the library tells them all.
  integer(int64), parameter :: wrong_shape = -1

contains

  recursive integer function contact_mpi_abi_version()
    contact_mpi_abi_version = c_mpi_abi_version()
  end function contact_mpi_abi_version

  recursive subroutine create_wide(self, integrator, count, comm, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    type(contact_integrator), intent(in) :: integrator
    integer(int64), intent(in) :: count
    integer, intent(in) :: comm
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(c_ptr) :: made
    integer(c_int32_t) :: status

    call terminate(options, settings)
    status = c_mpi_ensemble_create_f(integrator%c_handle(), count, int(comm, c_int64_t), settings, made)
    call adopt(self, status, made, stat, errmsg)
  end subroutine create_wide

  recursive subroutine create_narrow(self, integrator, count, comm, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    type(contact_integrator), intent(in) :: integrator
    integer(int32), intent(in) :: count
    integer, intent(in) :: comm
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call create_wide(self, integrator, int(count, int64), comm, options, stat, errmsg)
  end subroutine create_narrow

  recursive subroutine create_wide_f08(self, integrator, count, comm, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    type(contact_integrator), intent(in) :: integrator
    integer(int64), intent(in) :: count
    type(mpi_comm), intent(in) :: comm
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call create_wide(self, integrator, count, comm%mpi_val, options, stat, errmsg)
  end subroutine create_wide_f08

  recursive subroutine create_narrow_f08(self, integrator, count, comm, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    type(contact_integrator), intent(in) :: integrator
    integer(int32), intent(in) :: count
    type(mpi_comm), intent(in) :: comm
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call create_narrow(self, integrator, count, comm%mpi_val, options, stat, errmsg)
  end subroutine create_narrow_f08

  recursive subroutine get_size_wide(self, name, size, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    character(len=*), intent(in) :: name
    integer(int64), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mpi_ensemble_get_size(self%handle, c_name(name), size), stat, errmsg)
  end subroutine get_size_wide

  recursive subroutine get_size_narrow(self, name, size, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    character(len=*), intent(in) :: name
    integer(int32), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: wide

    wide = size
    call get_size_wide(self, name, wide, stat, errmsg)
    call narrow(wide, size, stat, errmsg)
  end subroutine get_size_narrow

  recursive subroutine set_states(self, t, z, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: t, z(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mpi_ensemble_set_states(self%handle, t, z, length_of(self, contact_mpi_share, shape(z, int64))), &
        stat, errmsg)
  end subroutine set_states

  recursive subroutine set_parameter_each(self, name, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mpi_ensemble_set_parameter(self%handle, c_name(name), values, size(values, kind=int64)), stat, errmsg)
  end subroutine set_parameter_each

  ! There is a row for each name, and a column for each member of this rank.
  recursive subroutine set_starts(self, t, names, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: t, values(:, :)
    character(len=*), intent(in) :: names
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: length

    length = length_of(self, contact_mpi_share, shape(values, int64))
    call check(c_mpi_ensemble_set_starts(self%handle, t, c_name(names), values, length), stat, errmsg)
  end subroutine set_starts

  recursive subroutine set_parameter_one(self, name, value, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call set_parameter_each(self, name, [value], stat, errmsg)
  end subroutine set_parameter_one

  recursive subroutine set_parameter_array(self, name, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mpi_ensemble_set_parameter_array(self%handle, c_name(name), values, size(values, kind=int64)), stat, &
        errmsg)
  end subroutine set_parameter_array

  recursive subroutine step_wide(self, h, steps, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: h
    integer(int64), intent(in) :: steps
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mpi_ensemble_step(self%handle, h, steps), stat, errmsg)
  end subroutine step_wide

  recursive subroutine step_narrow(self, h, steps, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: h
    integer(int32), intent(in), optional :: steps
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: wide

    wide = 1
    if (present(steps)) wide = steps
    call step_wide(self, h, wide, stat, errmsg)
  end subroutine step_narrow

  recursive subroutine advance(self, t_end, h, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: t_end, h
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mpi_ensemble_advance(self%handle, t_end, h), stat, errmsg)
  end subroutine advance

  recursive subroutine sample_formulas(self, root, t_end, h, times, formulas, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    integer, intent(in) :: root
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
    call sample_by(self, root, t_end, h, times, address, values, stat, errmsg)
  end subroutine sample_formulas

  recursive subroutine sample_states(self, root, t_end, h, times, z, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    integer, intent(in) :: root
    real(c_double), intent(in) :: t_end, h, times(:)
    real(c_double), intent(inout) :: z(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call sample_by(self, root, t_end, h, times, c_null_ptr, z, stat, errmsg)
  end subroutine sample_states

  recursive subroutine sample_by(self, root, t_end, h, times, formulas, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    integer, intent(in) :: root
    real(c_double), intent(in) :: t_end, h, times(:)
    type(c_ptr), intent(in) :: formulas
    real(c_double), intent(inout) :: values(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: count, length

    count = size(times, kind=int64)
    length = length_of(self, root, shape(values, int64))
    if (size(values, 3, int64) /= count) length = wrong_shape
    call check(c_mpi_ensemble_sample(self%handle, int(root, c_int32_t), t_end, h, times, count, formulas, values, &
        length), stat, errmsg)
  end subroutine sample_by

  recursive subroutine evaluate_several(self, root, formulas, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    character(len=*), intent(in) :: formulas
    real(c_double), intent(inout) :: values(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: length

    length = length_of(self, root, shape(values, int64))
    call check(c_mpi_ensemble_evaluate(self%handle, int(root, c_int32_t), c_string(formulas), values, length), stat, &
        errmsg)
  end subroutine evaluate_several

  recursive subroutine evaluate_one(self, root, formula, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    character(len=*), intent(in) :: formula
    real(c_double), intent(inout) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mpi_ensemble_evaluate(self%handle, int(root, c_int32_t), c_string(formula), values, &
        size(values, kind=int64)), stat, errmsg)
  end subroutine evaluate_one

  recursive subroutine get_states(self, root, t, z, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    real(c_double), intent(inout) :: t, z(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    real(c_double) :: now(1)
    integer(int64) :: length

    now = t
    length = length_of(self, root, shape(z, int64))
    call check(c_mpi_ensemble_get_states(self%handle, int(root, c_int32_t), now, z, length), stat, errmsg)
    t = now(1)
  end subroutine get_states

  recursive subroutine get_status(self, root, status, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    integer(int32), intent(inout) :: status(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mpi_ensemble_get_status(self%handle, int(root, c_int32_t), status, size(status, kind=int64)), stat, &
        errmsg)
  end subroutine get_status

  recursive subroutine get_poles(self, root, poles, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    integer(int64), intent(inout) :: poles(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: length

    length = size(poles, kind=int64)
    call check(c_mpi_ensemble_get_poles(self%handle, int(root, c_int32_t), poles, length), stat, errmsg)
  end subroutine get_poles

  recursive subroutine get_jacobians(self, root, jacobians, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    real(c_double), intent(inout) :: jacobians(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: length

    length = length_of(self, root, [size(jacobians, 1, int64)*size(jacobians, 2, int64), size(jacobians, 3, int64)])
    call check(c_mpi_ensemble_get_jacobians(self%handle, int(root, c_int32_t), jacobians, length), stat, errmsg)
  end subroutine get_jacobians

  recursive subroutine get_lyapunov(self, root, exponents, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    real(c_double), intent(inout) :: exponents(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: length

    length = length_of(self, root, shape(exponents, int64))
    call check(c_mpi_ensemble_get_lyapunov(self%handle, int(root, c_int32_t), exponents, length), stat, errmsg)
  end subroutine get_lyapunov

  ! Takes the whole log of this rank. Members and events are numbered from 1.
  recursive subroutine take_zeros(self, member, event, t, z, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    integer(int64), allocatable, intent(out) :: member(:)
    integer, allocatable, intent(out) :: event(:)
    real(c_double), allocatable, intent(out) :: t(:), z(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64), allocatable :: from_zero(:)
    integer(int64) :: count, logged
    integer(c_int32_t) :: status

    count = 0
    logged = 0
    status = c_mpi_ensemble_get_size(self%handle, c_string("zeros"), count)
    if (status == contact_ok) status = c_mpi_ensemble_get_size(self%handle, c_string("logged"), logged)
    allocate (member(count), from_zero(count), t(count), z(logged, count))
    member = 0
    from_zero = 0
    if (status == contact_ok) then
      status = c_mpi_ensemble_take_zeros(self%handle, member, from_zero, t, count, z, size(z, kind=int64))
    end if
    member = member + 1
    event = int(from_zero) + 1
    call check(status, stat, errmsg)
  end subroutine take_zeros

  recursive subroutine set_progress(self, routine, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    procedure(contact_progress), optional :: routine
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(c_funptr) :: progress
    type(c_ptr) :: user

    call terminate(options, settings)
    call hold_progress(routine, progress, user)
    call check(c_mpi_ensemble_set_progress(self%handle, progress, user, settings), stat, errmsg)
  end subroutine set_progress

  recursive subroutine describe(self, text, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    character(len=:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(text_buffer) :: buffer

    do while (buffer%wants_call())
      buffer%status = c_mpi_ensemble_describe(self%handle, buffer%address, buffer%capacity, buffer%needed)
    end do
    call buffer%take(text)
    call check(buffer%status, stat, errmsg)
  end subroutine describe

  recursive subroutine save_to(self, path, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_mpi_ensemble_save(self%handle, c_string(path)), stat, errmsg)
  end subroutine save_to

  recursive subroutine load_integer(self, path, comm, callbacks, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(in) :: comm
    type(contact_hamiltonian), intent(in), optional :: callbacks
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(c_ptr) :: pieces, made
    integer(c_int32_t) :: status

    call terminate(options, settings)
    pieces = c_null_ptr
    if (present(callbacks)) pieces = callbacks%c_handle()
    status = c_mpi_ensemble_load_f(c_string(path), pieces, int(comm, c_int64_t), settings, made)
    call adopt(self, status, made, stat, errmsg)
  end subroutine load_integer

  recursive subroutine load_f08(self, path, comm, callbacks, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: path
    type(mpi_comm), intent(in) :: comm
    type(contact_hamiltonian), intent(in), optional :: callbacks
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call load_integer(self, path, comm%mpi_val, callbacks, options, stat, errmsg)
  end subroutine load_f08

  recursive subroutine release(self)
    class(contact_mpi_ensemble), intent(inout) :: self

    call c_mpi_ensemble_free(self%handle)
    self%handle = c_null_ptr
  end subroutine release

  ! Takes the new handle in place of the old one, if the call has made it.
  recursive subroutine adopt(self, status, made, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    integer(c_int32_t), intent(in) :: status
    type(c_ptr), intent(in) :: made
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (status == contact_ok) then
      call self%free()
      self%handle = made
    end if
    call check(status, stat, errmsg)
  end subroutine adopt

  ! The length of an array whose second dimension runs over the members that root gets. For any other, wrong_shape.
  recursive integer(int64) function length_of(self, root, extents)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    integer(int64), intent(in) :: extents(:)
    integer(int64) :: members

    length_of = wrong_shape
    members = 0
    if (c_mpi_ensemble_get_size(self%handle, c_string(merge("share  ", "members", root == contact_mpi_share)), &
        members) /= contact_ok) return
    if (extents(2) == members) length_of = product(extents)
  end function length_of

  ! Takes the status that a function of contact_mpi.h has just returned. That library keeps a message of its own.
  recursive subroutine check(status, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (present(stat)) stat = contact_ok
    if (status /= contact_ok) call report_from_c(status, c_mpi_last_error(), stat, errmsg)
  end subroutine check

end module contact_mpi
