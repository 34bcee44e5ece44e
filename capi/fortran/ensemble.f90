! An ensemble: many trajectories of one method.
module libcontact_ensemble
  use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_loc, &
      c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int8, int32, int64
  ! allow(use-all)
  use contact_c
  use libcontact_constants, only: contact_error_argument, contact_ok
  use libcontact_text, only: c_name, c_string, terminate, text_buffer
  use libcontact_errors, only: check, has_extent, narrow, report
  use libcontact_callbacks, only: contact_progress, hold_progress
  use libcontact_hamiltonian, only: contact_hamiltonian
  use libcontact_integrator, only: contact_integrator
  implicit none
  private

  type, public :: contact_ensemble
    private
    type(c_ptr) :: handle = c_null_ptr
    integer(int32) :: n = 0
  contains
    procedure, private :: ensemble_create, ensemble_create_wide
    generic :: create => ensemble_create, ensemble_create_wide
    procedure :: set_states => ensemble_set_states
    procedure :: set_starts => ensemble_set_starts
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
    procedure :: take_zeros => ensemble_take_zeros
    procedure :: get_jacobians => ensemble_get_jacobians
    procedure :: get_lyapunov => ensemble_get_lyapunov
    procedure, private :: ensemble_get_size, ensemble_get_size_wide
    generic :: get_size => ensemble_get_size, ensemble_get_size_wide
    procedure :: describe => ensemble_describe
    procedure :: save => ensemble_save
    procedure :: load => ensemble_load
    procedure :: save_to_memory => ensemble_save_to_memory
    procedure :: load_from_memory => ensemble_load_from_memory
    procedure :: free => ensemble_free
  end type contact_ensemble

contains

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
    status = c_ensemble_create(integrator%c_handle(), count, settings, made)
    call adopt(self, status, made, stat, errmsg)
  end subroutine ensemble_create_wide

  recursive subroutine ensemble_set_states(self, t, z, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: t, z(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (.not. has_columns(self, size(z, 1), stat, errmsg)) return
    call check(c_ensemble_set_states(self%handle, t, z, size(z, kind=c_int64_t)), stat, errmsg)
  end subroutine ensemble_set_states

  ! There is a row for each name, and a column for each member.
  recursive subroutine ensemble_set_starts(self, t, names, values, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: t, values(:, :)
    character(len=*), intent(in) :: names
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (.not. has_members(self, shape(values, kind=c_int64_t), stat, errmsg)) return
    call check(c_ensemble_set_starts(self%handle, t, c_name(names), values, size(values, kind=c_int64_t)), &
        stat, errmsg)
  end subroutine ensemble_set_starts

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
    real(c_double) :: now(1)

    if (.not. has_columns(self, size(z, 1), stat, errmsg)) return
    now = t
    call check(c_ensemble_get_states(self%handle, now, z, size(z, kind=c_int64_t)), stat, errmsg)
    t = now(1)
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

  ! Takes the whole log. Members and events are numbered from 1.
  recursive subroutine ensemble_take_zeros(self, member, event, t, z, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    integer(int64), allocatable, intent(out) :: member(:)
    integer, allocatable, intent(out) :: event(:)
    real(c_double), allocatable, intent(out) :: t(:), z(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int64_t), allocatable :: from_zero(:)
    integer(c_int64_t) :: count
    integer(c_int32_t) :: status

    count = size_named(self, "zeros")
    allocate (member(count), from_zero(count), t(count), z(size_named(self, "logged"), count))
    member = 0
    from_zero = 0
    status = c_ensemble_take_zeros(self%handle, member, from_zero, t, count, z, size(z, kind=c_int64_t))
    member = member + 1
    event = int(from_zero) + 1
    call check(status, stat, errmsg)
  end subroutine ensemble_take_zeros

  ! The shape is (row, column, member).
  recursive subroutine ensemble_get_jacobians(self, jacobians, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    real(c_double), allocatable, intent(out) :: jacobians(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    allocate (jacobians(2*self%n + 1, size_named(self, "columns"), size_named(self, "members")))
    call check(c_ensemble_get_jacobians(self%handle, jacobians, size(jacobians, kind=c_int64_t)), stat, errmsg)
  end subroutine ensemble_get_jacobians

  ! The shape is (exponent, member).
  recursive subroutine ensemble_get_lyapunov(self, exponents, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    real(c_double), allocatable, intent(out) :: exponents(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    allocate (exponents(size_named(self, "exponents"), size_named(self, "members")))
    call check(c_ensemble_get_lyapunov(self%handle, exponents, size(exponents, kind=c_int64_t)), stat, errmsg)
  end subroutine ensemble_get_lyapunov

  ! It is 0 if the ensemble has not been made. The call that needs the size then reports that.
  recursive integer(c_int64_t) function size_named(self, name)
    type(contact_ensemble), intent(in) :: self
    character(len=*), intent(in) :: name

    size_named = 0
    if (c_ensemble_get_size(self%handle, c_string(name), size_named) /= contact_ok) size_named = 0
  end function size_named

  recursive subroutine ensemble_get_size(self, name, size, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    character(len=*), intent(in) :: name
    integer(int32), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: wide

    wide = size
    call ensemble_get_size_wide(self, name, wide, stat, errmsg)
    call narrow(wide, size, stat, errmsg)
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
    type(text_buffer) :: buffer

    do while (buffer%wants_call())
      buffer%status = c_ensemble_describe(self%handle, buffer%address, buffer%capacity, buffer%needed)
    end do
    call buffer%take(text)
    call check(buffer%status, stat, errmsg)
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
    integer(c_int32_t) :: status

    call terminate(options, settings)
    pieces = c_null_ptr
    if (present(callbacks)) pieces = callbacks%c_handle()
    status = c_ensemble_load(c_string(path), pieces, settings, made)
    call adopt(self, status, made, stat, errmsg)
  end subroutine ensemble_load

  ! After a failure there are no bytes.
  recursive subroutine ensemble_save_to_memory(self, bytes, stat, errmsg)
    class(contact_ensemble), intent(in) :: self
    integer(int8), allocatable, target, intent(out) :: bytes(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int64_t) :: needed
    integer(c_int32_t) :: status

    needed = 0
    status = c_ensemble_save_to_memory(self%handle, c_null_ptr, 0_c_int64_t, needed)
    allocate (bytes(needed))
    if (status == contact_ok) then
      status = c_ensemble_save_to_memory(self%handle, c_loc(bytes), size(bytes, kind=c_int64_t), needed)
    end if
    if (status /= contact_ok) bytes = [integer(int8) ::]
    call check(status, stat, errmsg)
  end subroutine ensemble_save_to_memory

  recursive subroutine ensemble_load_from_memory(self, bytes, callbacks, options, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    integer(int8), contiguous, target, intent(in) :: bytes(:)
    type(contact_hamiltonian), intent(in), optional :: callbacks
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(c_ptr) :: first, pieces, made
    integer(c_int32_t) :: status

    call terminate(options, settings)
    first = c_null_ptr
    if (size(bytes, kind=c_int64_t) > 0) first = c_loc(bytes)
    pieces = c_null_ptr
    if (present(callbacks)) pieces = callbacks%c_handle()
    status = c_ensemble_load_from_memory(first, size(bytes, kind=c_int64_t), pieces, settings, made)
    call adopt(self, status, made, stat, errmsg)
  end subroutine ensemble_load_from_memory

  recursive subroutine ensemble_free(self)
    class(contact_ensemble), intent(inout) :: self

    call c_ensemble_free(self%handle)
    self%handle = c_null_ptr
  end subroutine ensemble_free

  ! Whether a matrix with this many rows has a state in each column. The library could not tell it from its transpose.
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

  ! Takes the new handle in place of the old one, if the call with this status has made it.
  recursive subroutine adopt(self, status, made, stat, errmsg)
    class(contact_ensemble), intent(inout) :: self
    integer(c_int32_t), intent(in) :: status
    type(c_ptr), intent(in) :: made
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(status, stat, errmsg)
    if (status /= contact_ok) return
    call self%free()
    self%handle = made
    call self%get_size("n", self%n, stat, errmsg)
  end subroutine adopt

end module libcontact_ensemble
