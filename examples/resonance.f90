! The resonance curve of a forced, damped Duffing oscillator: one member of an ensemble for each frequency.
program resonance
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use contact, only: contact_ensemble, contact_hamiltonian, contact_integrator
  implicit none
  integer, parameter :: members = 9
  type(contact_hamiltonian) :: h
  type(contact_integrator) :: run
  type(contact_ensemble) :: sweep
  real(dp) :: t, omega(members), amplitude(members), z(3, members)
  integer :: i

  omega = [(0.5_dp + i/8.0_dp, i=0, members - 1)]
  z = 0
  call h%create(1)
  call h%add_formula("p**2/2 + x**2/2 + x**4/4 + 0.2*u - 0.1*x*cos(omega*t)")
  call run%create(h)
  call sweep%create(run, members)
  call sweep%set_parameter("omega", omega)
  call sweep%set_states(0.0_dp, z)

  ! The transient dies out, and then the largest |x| is watched for longer than any period.
  call sweep%step(0.1_dp, 2000)
  amplitude = 0
  do i = 1, 1300
    call sweep%step(0.01_dp)
    call sweep%get_states(t, z)
    amplitude = max(amplitude, abs(z(1, :)))
  end do
  print "('omega = ', f5.3, ', amplitude = ', f11.9)", (omega(i), amplitude(i), i=1, members)

  call sweep%free()
  call run%free()
  call h%free()
end program resonance
