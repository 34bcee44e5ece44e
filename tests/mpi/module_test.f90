! The module with the integer handles of `mpi`, on three ranks. The example has those of mpi_f08.
program module_test
  use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit, int32, int64
  use contact, only: contact_error_argument, contact_error_file, contact_hamiltonian, contact_integrator, contact_ok
  use contact_mpi, only: contact_mpi_abi_version, contact_mpi_all, contact_mpi_ensemble, contact_mpi_share
  use mpi, only: mpi_comm_rank, mpi_comm_world, mpi_finalize, mpi_init
  implicit none
  type(contact_hamiltonian) :: h
  type(contact_integrator) :: run
  type(contact_mpi_ensemble) :: pair
  real(dp), allocatable :: z(:, :), zero_times(:)
  integer(int64), allocatable :: member(:)
  integer, allocatable :: event(:)
  real(dp) :: t, x(2), states(3, 2), transposed(2, 3), values(2, 2, 2), path(3, 2, 1), jacobians(3, 4, 2)
  character(len=:), allocatable :: text
  character(len=200) :: message
  integer(int64) :: members, poles(2)
  integer(int32) :: status(2)
  integer :: rank, share, stat

  call mpi_init(stat)
  call mpi_comm_rank(mpi_comm_world, rank, stat)
  call expect(contact_mpi_abi_version() >= 1, "a version")

  ! x = x0 + (a + b + m[1] + 2 m[2]) t, where rank 2 has no member.
  call h%create(1)
  call h%add_formula("(a + b + m[1] + 2*m[2])*p")
  call run%create(h, "order=2")
  call pair%create(run, 2_int64, mpi_comm_world, "threads=1")
  call pair%get_size("members", members)
  call pair%get_size("share", share)
  call expect(members == 2 .and. share == merge(1, 0, rank < 2), "the sizes")
  call pair%describe(text)
  call expect(index(text, " of 2 members") > 0, "a description")

  allocate (z(3, share), source=real(rank, dp))
  call pair%set_parameter("a", 10*z(1, :))
  call pair%set_parameter(" b ", 1.0_dp)
  call pair%set_parameter_array("m", [2.0_dp, 3.0_dp])
  call pair%set_states(0.0_dp, z)
  call pair%step(0.5_dp)
  call pair%step(0.25_dp, 2_int64)
  call pair%evaluate(contact_mpi_all, "x", x)
  call expect(all(near(x, [9.0_dp, 20.0_dp])), "one formula")

  call pair%save("pair  ")
  call pair%load("absent", mpi_comm_world, stat=stat)
  call expect(stat == contact_error_file, "no checkpoint")
  call pair%advance(7.0_dp, 0.5_dp)
  call pair%load("pair", mpi_comm_world, h, "threads=1")
  call pair%sample(contact_mpi_all, 3.0_dp, 0.5_dp, [2.0_dp, 3.0_dp], "t; x", values)
  call expect(all(near(values, reshape([real(dp) :: 2, 18, 2, 39, 3, 27, 3, 58], [2, 2, 2]))), "samples")
  call pair%sample(1, 4.0_dp, 0.5_dp, [4.0_dp], path)
  if (rank == 1) call expect(all(near(path(1, :, 1), [36.0_dp, 77.0_dp])), "samples of the states")
  call pair%get_states(contact_mpi_all, t, states)
  call pair%get_states(contact_mpi_share, t, z)
  call expect(near(t, 4.0_dp) .and. all(near(z, states(:, rank + 1:rank + share))), "the states")
  status = -1
  call pair%get_status(contact_mpi_all, status)
  call expect(all(status == contact_ok), "the statuses")

  call pair%get_states(1, t, transposed, stat, message)
  call expect(stat == contact_error_argument .and. index(message, "rank 1: ") == 1 .and. index(message, "shape") > 0, &
      "a wrong shape on one rank")
  call pair%sample(0, 5.0_dp, 0.5_dp, [5.0_dp], "t; x; 2x", path, stat, message)
  call expect(stat /= contact_ok .and. index(message, "2*x") > 0, "the message of a sample")

  ! x = x0 + 4 t passes 6 after 1.5 and 1.25, and the step is a pure shift.
  call run%set_parameter("a", 0.0_dp)
  call run%set_parameter("b", 1.0_dp)
  call run%set_parameter_array("m", [1.0_dp, 1.0_dp])
  call run%add_event("x - 6", "stop=yes log=x")
  call run%track("jacobian", "parameters=a")
  call pair%create(run, 2, mpi_comm_world)
  call pair%set_progress()
  call pair%set_starts(0.0_dp, "x", reshape([real(rank, dp)], [1, share]))
  call pair%advance(2.0_dp, 0.4_dp)
  call pair%take_zeros(member, event, zero_times, z)
  call expect(size(member) == share .and. all(member == rank + 1) .and. all(event == 1) .and. all(near(z, 6.0_dp)) &
      .and. all(near(zero_times, 1.5_dp - rank/4.0_dp)), "the zeros")
  call pair%get_jacobians(contact_mpi_all, jacobians)
  call expect(all(near(jacobians(1, 4, :), [1.5_dp, 1.25_dp])), "the Jacobians")
  call pair%get_poles(contact_mpi_all, poles)
  call expect(all(poles == 0), "the poles")
  call pair%get_lyapunov(contact_mpi_all, states, stat, message)
  call expect(stat /= contact_ok .and. index(message, "lyapunov") > 0, "no exponents")

  call pair%free()
  call run%free()
  call h%free()
  call mpi_finalize(stat)

contains

  subroutine expect(condition, what)
    logical, intent(in) :: condition
    character(len=*), intent(in) :: what

    if (condition) return
    write (error_unit, "(2a)") "failed: ", what
    error stop 2
  end subroutine expect

  elemental logical function near(a, b)
    real(dp), intent(in) :: a, b

    near = abs(a - b) < 1e-12_dp
  end function near

end program module_test
