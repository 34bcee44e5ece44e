program oscillator
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use contact, only: contact_hamiltonian, contact_integrator
  implicit none
  type(contact_hamiltonian) :: h
  type(contact_integrator) :: run
  real(dp) :: t = 0, z(3) = [1, 0, 0]  ! x, u, p

  call h%create(1)
  call h%add_formula("p**2/2 + x**2/2 + gamma*u")
  call run%create(h, "tolerance=auto")
  call run%set_parameter("gamma", 0.3_dp)
  call run%set_state(t, z)
  call run%advance(20.0_dp, 0.0_dp)
  call run%get_state(t, z)
  print "('x(', i0, ') = ', f12.9)", nint(t), z(1)
  call run%free()
  call h%free()
end program oscillator
