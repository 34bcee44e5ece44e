! An integrator: a compiled method with one trajectory.
module libcontact_integrator
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_loc, c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: int8, int32, int64
  ! allow(use-all)
  use contact_c
  use libcontact_constants, only: contact_ok, contact_stopped
  use libcontact_text, only: c_name, c_string, terminate, text_buffer
  use libcontact_errors, only: check, has_extent, narrow
  use libcontact_callbacks, only: contact_progress, hold_progress
  use libcontact_hamiltonian, only: contact_hamiltonian
  implicit none
  private

  type, public :: contact_integrator
    private
    type(c_ptr) :: handle = c_null_ptr
    integer(int32) :: n = 0
  contains
    procedure :: create => integrator_create
    procedure :: set_parameter => integrator_set_parameter
    procedure :: set_parameter_array => integrator_set_parameter_array
    procedure :: set_state => integrator_set_state
    procedure :: set_start => integrator_set_start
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
    procedure :: get_names => integrator_get_names
    procedure :: describe => integrator_describe
    procedure :: get_equations => integrator_get_equations
    procedure :: get_modified_hamiltonian => integrator_get_modified_hamiltonian
    procedure :: save => integrator_save
    procedure :: load => integrator_load
    procedure :: save_to_memory => integrator_save_to_memory
    procedure :: load_from_memory => integrator_load_from_memory
    procedure :: c_handle => integrator_c_handle
    procedure :: free => integrator_free
  end type contact_integrator

contains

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
    status = c_integrator_create(hamiltonian%c_handle(), settings, made)
    call adopt(self, status, made, stat, errmsg)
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

  recursive subroutine integrator_set_start(self, t, names, values, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
    real(c_double), intent(in) :: t, values(:)
    character(len=*), intent(in) :: names
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_set_start(self%handle, t, c_name(names), values, size(values, kind=c_int64_t)), &
        stat, errmsg)
  end subroutine integrator_set_start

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
    real(c_double) :: now(1)

    now = t
    call check(c_integrator_get_state(self%handle, now, z, size(z, kind=c_int64_t)), stat, errmsg)
    t = now(1)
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
    integer(c_int64_t) :: count, logged
    integer(c_int32_t) :: status

    count = 0
    logged = 2*self%n + 1
    status = c_integrator_get_size(self%handle, c_string("zeros"), count)
    if (status == contact_ok) status = c_integrator_get_size(self%handle, c_string("logged"), logged)
    allocate (from_zero(count), t(count), z(logged, count))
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
    integer(int64) :: wide

    wide = size
    call integrator_get_size_wide(self, name, wide, stat, errmsg)
    call narrow(wide, size, stat, errmsg)
  end subroutine integrator_get_size

  recursive subroutine integrator_get_size_wide(self, name, size, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    character(len=*), intent(in) :: name
    integer(int64), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_integrator_get_size(self%handle, c_name(name), size), stat, errmsg)
  end subroutine integrator_get_size_wide

  recursive subroutine integrator_get_names(self, kind, text, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    character(len=*), intent(in) :: kind
    character(len=:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(text_buffer) :: buffer

    do while (buffer%wants_call())
      buffer%status = c_integrator_get_names(self%handle, c_name(kind), buffer%address, buffer%capacity, buffer%needed)
    end do
    call buffer%take(text)
    call check(buffer%status, stat, errmsg)
  end subroutine integrator_get_names

  recursive subroutine integrator_describe(self, text, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    character(len=:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(text_buffer) :: buffer

    do while (buffer%wants_call())
      buffer%status = c_integrator_describe(self%handle, buffer%address, buffer%capacity, buffer%needed)
    end do
    call buffer%take(text)
    call check(buffer%status, stat, errmsg)
  end subroutine integrator_describe

  recursive subroutine integrator_get_equations(self, text, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    character(len=:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    type(text_buffer) :: buffer

    do while (buffer%wants_call())
      buffer%status = c_integrator_get_equations(self%handle, buffer%address, buffer%capacity, buffer%needed)
    end do
    call buffer%take(text)
    call check(buffer%status, stat, errmsg)
  end subroutine integrator_get_equations

  recursive subroutine integrator_get_modified_hamiltonian(self, text, options, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    character(len=:), allocatable, intent(out) :: text
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(text_buffer) :: buffer

    call terminate(options, settings)
    do while (buffer%wants_call())
      buffer%status = c_integrator_get_modified_hamiltonian(self%handle, settings, buffer%address, buffer%capacity, &
          buffer%needed)
    end do
    call buffer%take(text)
    call check(buffer%status, stat, errmsg)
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
    integer(c_int32_t) :: status

    call terminate(options, settings)
    pieces = c_null_ptr
    if (present(callbacks)) pieces = callbacks%c_handle()
    status = c_integrator_load(c_string(path), pieces, settings, made)
    call adopt(self, status, made, stat, errmsg)
  end subroutine integrator_load

  ! After a failure there are no bytes.
  recursive subroutine integrator_save_to_memory(self, bytes, stat, errmsg)
    class(contact_integrator), intent(in) :: self
    integer(int8), allocatable, target, intent(out) :: bytes(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(c_int64_t) :: needed
    integer(c_int32_t) :: status

    needed = 0
    status = c_integrator_save_to_memory(self%handle, c_null_ptr, 0_c_int64_t, needed)
    allocate (bytes(needed))
    if (status == contact_ok) then
      status = c_integrator_save_to_memory(self%handle, c_loc(bytes), size(bytes, kind=c_int64_t), needed)
    end if
    if (status /= contact_ok) bytes = [integer(int8) ::]
    call check(status, stat, errmsg)
  end subroutine integrator_save_to_memory

  recursive subroutine integrator_load_from_memory(self, bytes, callbacks, options, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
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
    status = c_integrator_load_from_memory(first, size(bytes, kind=c_int64_t), pieces, settings, made)
    call adopt(self, status, made, stat, errmsg)
  end subroutine integrator_load_from_memory

  pure recursive type(c_ptr) function integrator_c_handle(self)
    class(contact_integrator), intent(in) :: self

    integrator_c_handle = self%handle
  end function integrator_c_handle

  recursive subroutine integrator_free(self)
    class(contact_integrator), intent(inout) :: self

    call c_integrator_free(self%handle)
    self%handle = c_null_ptr
  end subroutine integrator_free

  ! Takes the new handle in place of the old one, if the call with this status has made it.
  recursive subroutine adopt(self, status, made, stat, errmsg)
    class(contact_integrator), intent(inout) :: self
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

end module libcontact_integrator
