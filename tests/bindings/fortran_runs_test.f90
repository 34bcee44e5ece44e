! Whole runs through the Fortran module: samples, step sizes, progress, events, tracking and checkpoints.
module run_routines
  use, intrinsic :: iso_fortran_env, only: real64
  use contact, only: contact_error_cancelled
  implicit none
  private
  public :: quartic, quartic_hessian, field, field_second, cancel_late, last_fraction

  real(real64), protected :: last_fraction = 0

contains

  subroutine quartic(t, x, value, gradient, stat)
    real(real64), intent(in) :: t, x(:)
    real(real64), intent(inout) :: value, gradient(:)
    integer, intent(inout) :: stat

    value = sum(x**4)
    gradient = 4*x**3
  end subroutine quartic

  subroutine quartic_hessian(t, x, hessian, stat)
    real(real64), intent(in) :: t, x(:)
    real(real64), intent(inout) :: hessian(:, :)
    integer, intent(inout) :: stat

    if (t > 100) stat = -7
    hessian(1, 1) = 12*x(1)**2
  end subroutine quartic_hessian

  subroutine field(t, y, rates, jacobian, stat)
    real(real64), intent(in) :: t, y(:)
    real(real64), intent(inout) :: rates(:), jacobian(:, :)
    integer, intent(inout) :: stat

    rates = [y(2)**2, -y(1)]
    jacobian(1, 2) = 2*y(2)
    jacobian(2, 1) = -1
  end subroutine field

  subroutine field_second(t, y, second, stat)
    real(real64), intent(in) :: t, y(:)
    real(real64), intent(inout) :: second(:, :, :)
    integer, intent(inout) :: stat

    second(1, 2, 2) = 2
  end subroutine field_second

  subroutine cancel_late(t, fraction, stat)
    real(real64), intent(in) :: t, fraction
    integer, intent(inout) :: stat

    last_fraction = fraction
    if (t > 2.5_real64) stat = contact_error_cancelled
  end subroutine cancel_late

end module run_routines

program fortran_runs_test
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
  use, intrinsic :: iso_fortran_env, only: int8, int64, real64
  use contact, only: contact_ensemble, contact_error_argument, contact_error_blow_up, contact_error_cancelled, &
      contact_error_checkpoint, contact_error_file, contact_error_no_state, contact_error_tolerance, &
      contact_hamiltonian, contact_integrator, contact_ok, contact_stopped
  use expectations, only: exact, expect, near
  use run_routines, only: cancel_late, field, field_second, last_fraction, quartic, quartic_hessian
  implicit none
  integer, parameter :: dp = real64
  real(dp), parameter :: start(3) = [1, 0, 0], zero = 0, step = 0.1_dp, damping = 0.3_dp
  type(contact_hamiltonian) :: h
  type(contact_integrator) :: run
  type(contact_ensemble) :: members
  character(len=200) :: message
  integer :: stat

  call samples()
  call samples_of_members()
  call step_sizes()
  call progress()
  call events()
  call tracking()
  call studies()
  call second_derivatives()
  call checkpoints()
  call h%free()
  call run%free()
  call members%free()

contains

  subroutine begin(formula, z, options)
    character(len=*), intent(in) :: formula
    real(dp), intent(in) :: z(:)
    character(len=*), intent(in), optional :: options

    call h%create(size(z)/2)
    call h%add_formula(formula)
    call run%create(h, options)
    call run%set_state(zero, z)
  end subroutine begin

  subroutine begin_oscillator()
    call begin("p**2/2 + x**2/2 + gamma*u", start)
    call run%set_parameter("gamma", damping)
  end subroutine begin_oscillator

  real(dp) function now(formula)
    character(len=*), intent(in) :: formula

    now = 0
    call run%evaluate(formula, now)
  end function now

  subroutine samples()
    real(dp) :: times(2, 4), table(5, 4)
    character(len=40) :: formulas
    logical :: stopped

    call begin_oscillator()
    times = -1
    times(1, :) = [zero, 0.55_dp, 1.0_dp, 1.95_dp]
    table = -1
    formulas = "x; t"
    call run%sample(2.0_dp, step, times(1, :), formulas, table(1:3:2, :), stopped=stopped)
    call expect(all(near(table(1, :), exact(damping, times(1, :)))) .and. .not. stopped, "samples in a section")
    call expect(all(near(table(3, :), times(1, :))) .and. all(near(table(2, :), -1.0_dp)), "the rows beside them")
    call run%sample(4.0_dp, step, times(1, :) + 2, table(5:3:-1, :))
    call expect(all(near(table(5, :), exact(damping, times(1, :) + 2))), "sampled states")
    call run%advance(4.25_dp, step)
    call run%evaluate(formulas, table(1, 1:3:2))
    call expect(all(near(table(1, 1:3:2), [exact(damping, 4.25_dp), 4.25_dp])), "formulas after advance")
    call expect(near(now("log_conformal"), -damping*4.25_dp), "one formula")
    call run%sample(9.0_dp, step, times(1, :) + 5, table(1:4, 1:3), stat, message)
    call expect(stat == contact_error_argument .and. index(message, "4 times, but its extent is 3") > 0, "a transpose")
    call run%sample(9.0_dp, step, [9.0_dp], "2x", table(1:1, 1:1), stat, message)
    call expect(stat /= contact_ok .and. index(message, "2*x") > 0, "the whole message of a sample")

    ! u = -1/(1 - t)
    call begin("u**2", [zero, -1.0_dp, zero])
    call run%sample(2.0_dp, 0.3_dp, [0.5_dp, 1.5_dp], "u", table(1:1, 1:2), stat)
    call expect(stat == contact_error_blow_up .and. near(table(1, 1), -2.0_dp) .and. ieee_is_nan(table(1, 2)), &
        "samples up to a failure")
  end subroutine samples

  subroutine samples_of_members()
    real(dp), parameter :: gamma(2) = [0.1_dp, 0.7_dp]
    real(dp) :: values(3, 2, 2), x(2)

    call begin_oscillator()
    call members%create(run, 2)
    call members%set_parameter("gamma", gamma)
    call members%set_states(zero, spread(start, 2, 2))
    values = 0
    call members%sample(1.0_dp, step, [0.25_dp, 1.0_dp], values)
    call expect(all(near(values(1, :, 1), exact(gamma, 0.25_dp))), "sampled states of members")
    call members%sample(2.0_dp, step, [1.25_dp, 1.5_dp], "gamma; x", values(1:3:2, :, :))
    call expect(all(near(values(3, :, 2), exact(gamma, 1.5_dp))), "samples of members in a section")
    message = ""
    call members%sample(3.0_dp, step, [3.0_dp], "2x", values(1:1, :, 1:1), stat, message)
    call expect(stat /= contact_ok .and. index(message, "2*x") > 0, "the whole message of a sample of members")
    call members%advance(2.25_dp, step)
    call members%evaluate("t; x; gamma", values(:, :, 1))
    call members%evaluate("x", x)
    call expect(all(near(x, exact(gamma, 2.25_dp))) .and. all(near(values(3, :, 1), gamma)), "formulas of members")
    call members%evaluate("t; x; gamma", values(1:2, 1:1, 1), stat, message)
    call expect(stat == contact_error_argument .and. index(message, "2 members") > 0, "too few members")
  end subroutine samples_of_members

  subroutine step_sizes()
    real(dp) :: chosen, again, error

    call begin("p**2/2 + x**2/2", start, "scheme=strang")
    call run%choose_step(5.0_dp, 1e-5_dp, chosen, error)
    call run%choose_step(5.0_dp, 1e-5_dp, again)
    call run%advance(5.0_dp, chosen)
    call expect(error > 0 .and. error <= 1e-5_dp .and. near(again, chosen), "the estimate of the error")
    call expect(abs(now("x - cos(t)")) <= 1e-5_dp, "a chosen step")
    error = 0
    call run%set_state(zero, start)
    call run%choose_step(5.0_dp, 1e-6_dp, chosen, error, "max_steps=1000", stat)
    call expect(stat == contact_error_tolerance .and. abs(error - 1.1e-5_dp) < 1e-6_dp, "the best trial")
  end subroutine step_sizes

  subroutine progress()
    real(dp) :: t(2)

    call begin_oscillator()
    call run%set_progress(cancel_late, "every=10")
    call run%advance(10.0_dp, step, stat)
    call expect(stat == contact_error_cancelled .and. near(last_fraction, 0.3_dp), "a cancelled run")
    call expect(near(now("t"), 3.0_dp), "where it stands")
    call run%set_progress()
    call run%advance(10.0_dp, step)

    call members%create(run, 2)
    call members%set_states(zero, spread(start, 2, 2))
    call members%set_progress(cancel_late, "every=20")
    call members%advance(10.0_dp, step, stat)
    call members%get_times(t)
    call expect(stat == contact_error_cancelled .and. all(near(t, 4.0_dp)), "a cancelled ensemble")
    call members%set_progress()
    call members%advance(10.0_dp, step)
  end subroutine progress

  subroutine events()
    real(dp), parameter :: period = 2*acos(-1.0_dp)/sqrt(1 - damping**2/4)
    integer, allocatable :: event(:)
    real(dp), allocatable :: t(:), z(:, :)
    real(dp) :: x(1, 2)
    integer :: count
    logical :: stopped

    call begin_oscillator()
    call run%add_event("t - 1.03  ")
    call run%add_event("p", "direction=rising stop=yes")
    call run%sample(30.0_dp, step, [3.0_dp, 4.0_dp], "x", x)
    call expect(near(x(1, 1), exact(damping, 3.0_dp)) .and. ieee_is_nan(x(1, 2)), "a stop with no stat")
    call run%step(step, 100, stopped=stopped)
    call expect(stopped, "a step that stops")
    call run%advance(30.0_dp, step, stat)
    call expect(stat == contact_stopped, "the status of a stop")
    call run%get_size("zeros", count)
    call run%take_zeros(event, t, z)
    call expect(count == 4 .and. all(event == [1, 2, 2, 2]), "events from 1")
    call expect(all(near(t, [1.03_dp, period/2, 3*period/2, 5*period/2])), "the times of the zeros")
    call expect(all(near(z(1, :), exact(damping, t))), "their states")
    call run%take_zeros(event, t, z)
    call expect(size(event) == 0 .and. all(shape(z) == [3, 0]), "an empty log")
    call run%clear_events()
    call run%advance(30.0_dp, step, stat, stopped=stopped)
    call expect(stat == contact_ok .and. .not. stopped, "a run that arrives")
  end subroutine events

  ! x = x0 + a t, and u and p decay at the rate b.
  subroutine tracking()
    real(dp), parameter :: c = exp(-1.0_dp)
    real(dp), allocatable :: jacobian(:, :)
    real(dp) :: exponents(5), defect

    call begin("a*p + b*u", [1.0_dp, 2.0_dp, 3.0_dp])
    call run%set_parameter("a", 2.0_dp)
    call run%set_parameter("b", 0.5_dp)
    call run%get_jacobian(jacobian, stat)
    call expect(stat == contact_error_no_state .and. size(jacobian) == 0, "no Jacobian")
    call run%track("jacobian  ", "parameters=b")
    call run%advance(2.0_dp, step)
    call run%get_jacobian(jacobian)
    call expect(all(near(jacobian, reshape([real(dp) :: 1, 0, 0, 0, c, 0, 0, 0, c, 0, -4*c, -6*c], [3, 4]))), &
        "a Jacobian")
    call run%track("lyapunov")
    call run%advance(4.0_dp, step)
    call run%get_lyapunov(exponents(::2))
    defect = 1
    call run%get_defect(step, defect)
    call expect(defect < 1e-15_dp, "the defect")
    ! The sum of the exponents is exact at any time, while each converges as 1/T.
    call expect(near(sum(exponents(::2)), -1.0_dp), "the sum of the exponents")
    call run%advance(1e4_dp, 1.0_dp)
    call run%get_lyapunov(exponents(::2))
    call expect(all(abs(exponents(::2) - [zero, -0.5_dp, -0.5_dp]) < 1e-4_dp), "the exponents")
  end subroutine tracking

  ! From q = 0 at the velocity v, q = v sinh t and p_q = 2 v cosh t.
  subroutine studies()
    real(dp), parameter :: velocities(1, 2) = reshape([0, 1], [1, 2])
    character(len=:), allocatable :: text
    integer(int64), allocatable :: member(:)
    integer, allocatable :: event(:)
    real(dp), allocatable :: times(:), logged(:, :), exponents(:, :), jacobians(:, :, :)
    real(dp) :: t, z(3)

    call h%parse("positions q; L = q'^2 + q^2")
    call run%create(h)
    call run%get_equations(text)
    call expect(index(text, "p_q' = 2*q") > 0, "the equations")
    call run%set_start(zero, "q'", [3.0_dp])
    call run%get_state(t, z)
    call expect(all(near(z, [zero, zero, 6.0_dp])), "a start by name")

    call run%add_event("q - sinh(30)", "stop=yes log=p_q/q")
    call run%track("lyapunov", "variables=physical count=1 after=20")
    call members%create(run, 2)
    call members%set_starts(zero, "q'", velocities)
    call members%advance(40.0_dp, 0.5_dp)
    call members%take_zeros(member, event, times, logged)
    call expect(size(member) == 1 .and. all(member == 2) .and. all(event == 1) .and. all(near(times, 30.0_dp)) &
        .and. all(near(logged, 2.0_dp)), "the zeros of the members")
    call members%get_lyapunov(exponents)
    call expect(size(exponents) == 2 .and. all(near(exponents, 1.0_dp)), "the exponents of the members")

    call run%track("jacobian")
    call members%create(run, 2)
    call members%set_starts(zero, "q'", velocities)
    call members%advance(1.0_dp, 0.5_dp)
    call members%get_jacobians(jacobians)
    call expect(near(jacobians(1, 3, 2), sinh(1.0_dp)/2), "the Jacobians of the members")
  end subroutine studies

  function tracked() result(jacobian)
    real(dp), allocatable :: jacobian(:, :)

    call run%create(h)
    call run%set_state(zero, [0.3_dp, 0.4_dp, 0.5_dp])
    call run%track("jacobian")
    call run%advance(0.5_dp, 0.005_dp)
    call run%get_jacobian(jacobian)
  end function tracked

  subroutine second_derivatives()
    type(contact_hamiltonian) :: same
    real(dp) :: wanted(3, 3)

    call begin("u**2*p + x", start)
    wanted = tracked()
    call h%create(1)
    call h%add_base_field(field)
    call h%add_second_derivatives(quartic_hessian, stat)
    call expect(stat == contact_error_argument, "a Hessian for a base field")
    call h%add_base_field_second_derivatives(field_second)
    call expect(all(near(tracked(), wanted)), "the second derivatives of a base field")
    same = h
    call same%add_function("potential", quartic)
    call h%add_base_field_second_derivatives(field_second, stat)
    call expect(stat == contact_error_argument, "those for a function, added through another reference")

    call begin("p**2/2 + x**4", start)
    wanted = tracked()
    call begin("p**2/2", start)
    call h%add_function("potential", quartic)
    call h%add_second_derivatives(quartic_hessian)
    call expect(all(near(tracked(), wanted)), "a Hessian")
    call run%set_state(200.0_dp, start)
    call run%step(step, stat=stat)
    call expect(stat == -7, "its status")
  end subroutine second_derivatives

  logical function same_bits(a, b)
    real(dp), intent(in) :: a(:, :), b(:, :)

    same_bits = all(transfer(a, [0_int64]) == transfer(b, [0_int64]))
  end function same_bits

  subroutine checkpoints()
    character(len=64), parameter :: path = "fortran runs.checkpoint"
    type(contact_integrator) :: loaded
    type(contact_ensemble) :: loaded_members
    real(dp) :: z(5, 3), again(5, 3), t
    integer(int64) :: count
    integer(int8), allocatable :: bytes(:)
    integer :: n, i, unit

    z = reshape([(0.05_dp*i, i=1, 15)], [5, 3])
    call begin("p1**2/2 + p2**2/2 + u/5", z(:, 1))
    call h%add_function("potential", quartic)
    call run%create(h)
    call run%set_state(zero, z(:, 1))
    call members%create(run, 3)
    call members%set_states(zero, z)
    call run%step(step, 7)
    call run%save(path)
    call loaded%load(path, h)
    call loaded%get_size("n", count)
    call run%sample(2.0_dp, step, [1.0_dp, 1.55_dp, 2.0_dp], z)
    call loaded%sample(2.0_dp, step, [1.0_dp, 1.55_dp, 2.0_dp], again)
    call expect(count == 2 .and. same_bits(z, again), "a loaded integrator")

    call members%step(step, 7)
    call members%save(path)
    call loaded_members%load(path, h, "threads=1")
    call loaded_members%get_size("n", n)
    call loaded_members%get_size("members", count)
    call members%step(step, 9)
    call loaded_members%step(step, 9)
    call members%get_states(t, z)
    call loaded_members%get_states(t, again)
    call expect(n == 2 .and. count == 3 .and. same_bits(z, again), "a loaded ensemble")

    call members%step(step, 3)
    call members%get_states(t, z)
    call members%save_to_memory(bytes)
    call loaded_members%load_from_memory(bytes, h)
    call loaded_members%get_states(t, again)
    call expect(same_bits(z, again), "an ensemble from memory")
    call run%save_to_memory(bytes)
    call loaded%load_from_memory(bytes(2:), h, stat=stat)
    call expect(stat == contact_error_checkpoint, "damaged bytes")
    call loaded%load_from_memory(bytes, h)

    call loaded%load(path, stat=stat)
    call expect(stat == contact_error_checkpoint, "a checkpoint of another kind")
    open (newunit=unit, file=path, status="old", action="read")
    close (unit, status="delete")
    call loaded%load(path, stat=stat)
    call loaded%get_state(t, z(:, 1))
    call expect(stat == contact_error_file .and. near(t, 2.0_dp), "a failed load keeps the handle")
    call loaded%free()
    call loaded_members%free()
  end subroutine checkpoints

end program fortran_runs_test
