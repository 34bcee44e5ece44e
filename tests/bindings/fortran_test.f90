! The Fortran module. With the argument "unchecked", it makes a call that fails with no stat.
module routines
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  private
  public :: potential, field, drift, shear

contains

  subroutine potential(t, x, value, gradient, stat)
    real(real64), intent(in) :: t, x(:)
    real(real64), intent(inout) :: value, gradient(:)
    integer, intent(inout) :: stat

    if (t > 100) stat = -7
    value = sum(x**4)
    gradient = 4*x**3
  end subroutine potential

  subroutine field(t, y, rates, jacobian, stat)
    real(real64), intent(in) :: t, y(:)
    real(real64), intent(inout) :: rates(:), jacobian(:, :)
    integer, intent(inout) :: stat

    if (t > 100) stat = -7
    rates = [y(2), -2*y(1)]
    jacobian(1, 2) = 1
    jacobian(2, 1) = -2
  end subroutine field

  subroutine drift(t, h, y, generating, stat)
    real(real64), intent(in) :: t, h
    real(real64), intent(inout) :: y(:), generating
    integer, intent(inout) :: stat

    if (t > 100) stat = -7
    y(1) = y(1) + h*y(2)
    generating = h*y(2)**2/2
  end subroutine drift

  subroutine shear(t, h, y, jacobian, stat)
    real(real64), intent(in) :: t, h
    real(real64), intent(inout) :: y(:), jacobian(:, :)
    integer, intent(inout) :: stat

    if (t > 100) stat = -7
    y(1) = y(1) + h*y(2)
    jacobian = reshape([real(real64) :: 1, 0, h, 1], [2, 2])
  end subroutine shear

end module routines

program fortran_test
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use contact, only: contact_abi_version, contact_classify, contact_derive, contact_ensemble, contact_error_argument, &
      contact_error_blow_up, contact_error_formula, contact_error_members_failed, contact_error_no_state, &
      contact_hamiltonian, contact_integrator, contact_list_options, contact_map, contact_ok
  use expectations, only: exact, expect, near
  use routines, only: drift, field, potential, shear
  implicit none
  real(real64), parameter :: start(3) = [1, 0, 0], zero = 0, step = 0.125_real64
  type(contact_hamiltonian) :: h
  type(contact_integrator) :: run
  type(contact_ensemble) :: members
  character(len=:), allocatable :: text
  character(len=200) :: message
  integer :: stat

  if (command_argument_count() > 0) call h%create(0)
  call padded_strings_and_strided_states()
  call strided_ensembles()
  call failures()
  call callbacks()
  call maps_and_formulas()
  call indexed_parameters()
  call models_and_names()
  call h%free()
  call run%free()
  call members%free()
  call members%free()
  deallocate (text)

contains

  subroutine padded_strings_and_strided_states()
    character(len=64) :: formula, options, name
    real(real64) :: table(4, 3), t, log_factor
    integer(int32) :: factor_sign
    integer(int64) :: poles

    formula = "p**2/2 + x**2/2 + 1.0d0*gamma*u"
    options = "scheme=suzuki8"
    name = " gamma"
    call h%create(1)
    call h%add_formula(formula, options=repeat(" ", 9))
    call run%create(h, options)
    call run%set_parameter(name, 0.25_real64)
    table = -1
    table(2, :) = start
    call run%set_state(zero, table(2, :))
    call run%step(step)
    call run%step(step, 7)
    call run%step(step, 8_int64)
    call run%get_state(t, table(3, 3:1:-1))
    call expect(near(t, 16*step) .and. near(table(3, 3), exact(0.25_real64, t)), "a state in a reversed row")
    call expect(all(near(table([1, 4], :), -1.0_real64)), "the rows around it")
    call run%get_conformal(log_factor, factor_sign)
    call run%get_poles(poles)
    call expect(near(log_factor, -0.5_real64) .and. factor_sign == 1 .and. poles == 0, "the conformal factor")
    call run%describe(text)
    call expect(index(text, "scheme: suzuki8") > 0 .and. index(text, achar(0)) == 0, "the plan")
  end subroutine padded_strings_and_strided_states

  subroutine strided_ensembles()
    real(real64) :: z(6, 10), gamma(2, 5), results(2, 5), t
    integer(int32) :: signs(10)
    integer(int64) :: poles(5)
    integer :: i

    z = -1
    z(1:5:2, 2:10:2) = spread(start, 2, 5)
    gamma(1, :) = [(0.25_real64*i, i=1, 5)]
    gamma(2, :) = 9
    call members%create(run, 5, "threads=1   ")
    call members%set_states(zero, z(1:5:2, 2:10:2))
    call members%set_parameter("gamma", zero)
    call members%set_parameter("gamma  ", gamma(1, :))
    call members%step(step, 16)
    call members%get_states(t, z(2:6:2, 1:9:2))
    call expect(all(near(z(2, 1:9:2), exact(gamma(1, :), t))), "states in a section")
    call expect(all(near(z(1, 1:9:2), -1.0_real64)), "the elements between them")
    call members%get_conformal(results(1, :), signs(::2))
    call members%get_times(results(2, :))
    call members%get_poles(poles)
    call expect(all(near(results(1, :), -t*gamma(1, :))) .and. all(signs(::2) == 1), "conformal factors in a section")
    call expect(all(near(results(2, :), t)) .and. all(poles == 0), "times in a section")
    call members%get_conformal(results(2, :))
    call expect(all(near(results(1, :), results(2, :))), "conformal factors with no signs")
    call members%describe(text)
    call expect(index(text, "by member") > 0, "the plan of an ensemble")

    call members%set_states(zero, z(1:5, 1:3), stat, message)
    call expect(stat == contact_error_argument .and. index(message, "3 rows, but it has 5") > 0, "transposed states")
    call members%get_conformal(results(1, :), signs, stat)
    call expect(stat == contact_error_argument, "arrays of two sizes")
  end subroutine strided_ensembles

  ! x = (m[1] + 10 m[3]) t. The ensemble has as many members as m has elements.
  subroutine indexed_parameters()
    real(real64) :: m(5), x(3)

    m = [1, -1, 2, -1, 3]
    call h%create(1)
    call h%add_formula("(m[1] + 10*m[3])*p")
    call run%create(h)
    call run%set_parameter_array("m ", m(::2))
    call run%set_parameter_array("m", m, stat)
    call expect(stat == contact_error_argument, "an array that is too long")
    call run%set_state(zero, 0*start)
    call run%step(1.0_real64)
    call run%evaluate("x", x(1))
    call expect(near(x(1), 31.0_real64), "an indexed parameter")

    call members%create(run, 3)
    call members%set_parameter_array("m", m(5:1:-2))
    call members%set_states(zero, spread(0*start, 2, 3))
    call members%step(1.0_real64)
    call members%evaluate("x", x)
    call expect(all(near(x, 13.0_real64)), "an indexed parameter that the members share")
  end subroutine indexed_parameters

  subroutine failures()
    type(contact_integrator) :: never_made
    real(real64) :: table(2, 3), t
    integer(int32) :: status(2)
    character(len=7) :: short

    call h%create(1)
    call h%add_formula("x + 2u", stat=stat, errmsg=message)
    call expect(stat == contact_error_formula .and. index(message, 'column 5: "2u"') > 0, "a message")
    call h%add_formula("x + 2u", stat=stat, errmsg=short)
    call expect(short == "formula", "a message that is cut")
    call h%add_formula("u**2", stat=stat, errmsg=short)
    call expect(stat == contact_ok .and. short == "formula", "a success leaves errmsg alone")
    call run%create(h)
    call run%create(h, "order=3", stat)
    table = 5
    call run%get_state(t, table(1, :), stat)
    call expect(stat == contact_error_no_state .and. all(near(table, 5.0_real64)), "a failure loses nothing")
    call never_made%describe(text, stat)
    call expect(stat == contact_error_argument .and. len(text) == 0, "a handle that was never made")

    call members%create(run, 2_int64)
    call members%set_states(zero, reshape([real(real64) :: 0, 1, 0, 0, -1, 0], [3, 2]))
    call members%step(step, 20_int64, stat)
    call members%get_status(status)
    call expect(stat == contact_error_members_failed, "a member that fails")
    call expect(all(status == [contact_ok, contact_error_blow_up]), "the status of each member")
  end subroutine failures

  function end_of(hamiltonian) result(z)
    type(contact_hamiltonian), intent(in) :: hamiltonian
    real(real64) :: z(3), t

    call hamiltonian%check_callbacks(zero, step, [0.3_real64, 0.4_real64, 0.5_real64])
    call run%create(hamiltonian)
    call run%set_state(zero, start)
    call run%step(step/4, 16)
    call run%get_state(t, z)
  end function end_of

  subroutine callbacks()
    character(len=20) :: padded_kind
    real(real64) :: wanted(3)

    call h%create(1)
    call h%add_formula("u*p + 2*x")
    wanted = end_of(h)
    call h%create(1)
    call h%add_base_field(field)
    call expect(all(near(end_of(h), wanted)), "a base field")
    call h%create(1)
    call h%add_formula("2*x")
    call h%add_base_map(shear, "order=8")
    call expect(all(near(end_of(h), wanted)), "a base map")

    call h%create(1)
    call h%add_formula("p**2/2 + x**4")
    wanted = end_of(h)
    call h%create(1)
    padded_kind = "potential"
    call h%add_function(padded_kind, potential)
    call h%add_method("symplectic", drift, "order=8")
    call expect(all(near(end_of(h), wanted)), "a function and a method")
    call h%add_function("base_field", potential, stat=stat, errmsg=message)
    call expect(stat == contact_error_argument .and. index(message, "add_base_field") > 0, "a kind with a Jacobian")
    call h%free()
    call run%set_state(200.0_real64, start)
    call run%step(step, stat=stat)
    call expect(stat == -7, "the status of a callback")
  end subroutine callbacks

  subroutine maps_and_formulas()
    type(contact_map) :: first, both
    real(real64) :: table(2, 3), log_factor
    integer(int32) :: factor_sign
    logical :: strict
    integer :: degree

    call first%create(1)
    call first%add_formula("prolongation  ", "x; k*u  ")
    call first%set_parameter("k", -2.0_real64)
    call both%create(1)
    call both%add_map(first)
    table = 1
    call both%apply(table(1, :), log_factor, factor_sign)
    call both%apply(table(1, :))
    call expect(all(near(table(1, :), [real(real64) :: 1, 4, 4])), "a map")
    call expect(near(log_factor, log(2.0_real64)) .and. factor_sign == -1, "its conformal factor")
    call first%free()
    call both%free()

    call contact_derive(1, "bracket ", "-u**2/2; p**2 ", text)
    call expect(text == "p^2*u" .and. len(text) == 5, "a bracket")
    call contact_classify(1, "u*p**3", strict, degree)
    call expect(.not. strict .and. degree == 3, "a class")
    call h%create(1)
    call h%add_formula("p**2/2 + x**2/2")
    call run%create(h, "scheme=strang")
    call run%get_modified_hamiltonian(text, "through=2")
    call expect(text == "p^2/2 + x^2/2 + h^2*(-p^2/24 + x^2/12)", "a modified Hamiltonian")
    call expect(contact_abi_version() >= 1, "the version")
  end subroutine maps_and_formulas

  subroutine models_and_names()
    integer :: n
    integer(int64) :: wide

    call h%parse("p1**2 + k*x2   ")
    call h%get_size("n", n)
    call expect(n == 2, "n is found")
    call run%create(h)
    call run%get_names("variables", text)
    call expect(text == "x1;x2;u;p1;p2", "the variables")
    call run%get_names("used", text)
    call expect(len(text) == 0, "no names")
    call h%parse("x[n]", "n=5")
    call h%parse("x + x2", stat=stat)
    call h%get_size("n", wide)
    call expect(stat == contact_error_formula .and. wide == 5, "a refused model leaves the Hamiltonian as it was")
    call contact_list_options("contact_ensemble_create", text)
    call expect(index(text, "threads"//achar(9)) == 1, "the options")
  end subroutine models_and_names

end program fortran_test
