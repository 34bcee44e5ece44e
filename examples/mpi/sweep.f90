! A forced, damped Duffing oscillator at 1000 frequencies, divided over the ranks. Start it with mpirun.
program sweep_over_ranks
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use contact, only: contact_hamiltonian, contact_integrator
  use contact_mpi, only: contact_mpi_ensemble
  use mpi_f08, only: mpi_comm_rank, mpi_comm_world, mpi_finalize, mpi_init_thread, mpi_thread_funneled
  implicit none
  integer, parameter :: members = 1000
  type(contact_hamiltonian) :: h
  type(contact_integrator) :: run
  type(contact_mpi_ensemble) :: sweep
  real(dp), allocatable :: z(:, :), values(:, :)
  integer :: provided, rank, first, share, i

  call mpi_init_thread(mpi_thread_funneled, provided)
  call mpi_comm_rank(mpi_comm_world, rank)

  call h%create(1)
  call h%add_formula("p**2/2 + x**2/2 + x**4/4 + 0.2*u - 0.1*x*cos(omega*t)")
  call run%create(h)
  call sweep%create(run, members, mpi_comm_world)

  ! Each rank sets its own members. A share may be empty.
  call sweep%get_size("first", first)
  call sweep%get_size("share", share)
  allocate (z(3, share), source=0.0_dp)
  call sweep%set_parameter("omega", [(0.5_dp + real(first + i, dp)/members, i=0, share - 1)])
  call sweep%set_states(0.0_dp, z)

  ! Half of the run, a checkpoint, and the other half from there.
  call sweep%step(0.1_dp, 250)
  call sweep%save("sweep.checkpoint")
  call sweep%load("sweep.checkpoint", mpi_comm_world)
  call sweep%step(0.1_dp, 250)

  ! Rank 0 gets two values of every member.
  allocate (values(2, merge(members, 0, rank == 0)))
  call sweep%evaluate(0, "omega; x", values)
  if (rank == 0) print "('omega = ', f5.3, ', x(50) = ', f21.18)", values(:, ::111)

  call sweep%free()
  call run%free()
  call h%free()
  call mpi_finalize()
end program sweep_over_ranks
