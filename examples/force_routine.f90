! A damped pendulum whose potential is a routine, and whose other terms are a formula.
module pendulum
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  private
  public :: potential
  real(dp), parameter :: gravity = 1

contains

  ! V and its gradient, which is minus the force. This one needs neither the time nor a way to fail.
  subroutine potential(t, x, value, gradient, stat)
    real(dp), intent(in) :: t, x(:)
    real(dp), intent(inout) :: value, gradient(:)
    integer, intent(inout) :: stat

    value = -gravity*sum(cos(x))
    gradient = gravity*sin(x)
  end subroutine potential

end module pendulum

program force_routine
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use contact, only: contact_hamiltonian, contact_integrator
  use pendulum, only: potential
  implicit none
  type(contact_hamiltonian) :: h
  type(contact_integrator) :: run
  real(dp) :: t = 0, z(3) = [1, 0, 2]

  call h%create(1)
  call h%add_formula("p**2/20 + 0.2*u")
  call h%add_function("potential", potential)
  call h%check_callbacks(t, 0.1_dp, z)
  call run%create(h)
  call run%set_state(t, z)
  call run%step(0.1_dp, 100)
  call run%get_state(t, z)
  print "('x(', i0, ') = ', f12.9)", nint(t), z(1)
  call run%free()
  call h%free()
end program force_routine
