! What the Fortran tests assert with.
module expectations
  use, intrinsic :: iso_fortran_env, only: error_unit, real64
  implicit none
  private
  public :: expect, exact, near

contains

  subroutine expect(condition, what)
    logical, intent(in) :: condition
    character(len=*), intent(in) :: what

    if (condition) return
    write (error_unit, "(2a)") "failed: ", what
    error stop 2
  end subroutine expect

  ! The x of the damped oscillator from (1, 0, 0).
  elemental real(real64) function exact(gamma, t)
    real(real64), intent(in) :: gamma, t

    associate (omega => sqrt(1 - gamma**2/4))
      exact = exp(-gamma*t/2)*(cos(omega*t) + gamma/(2*omega)*sin(omega*t))
    end associate
  end function exact

  elemental logical function near(a, b)
    real(real64), intent(in) :: a, b

    near = abs(a - b) < 1e-9_real64
  end function near

end module expectations
