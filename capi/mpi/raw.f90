! Written by scripts/generate from contact_mpi.h. Do not edit it.

module libcontact_mpi_constants
  implicit none
  public

  integer, parameter :: contact_mpi_all = -1
  integer, parameter :: contact_mpi_share = -2
end module libcontact_mpi_constants

! The functions of contact_mpi.h as they are. Programs use the module contact_mpi instead.
module contact_mpi_c
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr
  implicit none
  public

  interface
    function c_mpi_abi_version() bind(c, name="contact_mpi_abi_version")
      import
      implicit none
      integer(c_int32_t) :: c_mpi_abi_version
    end function c_mpi_abi_version
    function c_mpi_last_error() bind(c, name="contact_mpi_last_error")
      import
      implicit none
      type(c_ptr) :: c_mpi_last_error
    end function c_mpi_last_error
    function c_mpi_ensemble_create_f(integrator, count, comm, options, out) &
        bind(c, name="contact_mpi_ensemble_create_f")
      import
      implicit none
      type(c_ptr), value :: integrator
      integer(c_int64_t), value :: count
      integer(c_int64_t), value :: comm
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_mpi_ensemble_create_f
    end function c_mpi_ensemble_create_f
    function c_mpi_ensemble_get_size(ensemble, name, size) bind(c, name="contact_mpi_ensemble_get_size")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(inout) :: size
      integer(c_int32_t) :: c_mpi_ensemble_get_size
    end function c_mpi_ensemble_get_size
    function c_mpi_ensemble_set_states(ensemble, t, z, length) bind(c, name="contact_mpi_ensemble_set_states")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: t
      real(c_double), intent(in) :: z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_mpi_ensemble_set_states
    end function c_mpi_ensemble_set_states
    function c_mpi_ensemble_set_starts(ensemble, t, names, values, length) &
        bind(c, name="contact_mpi_ensemble_set_starts")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: t
      character(kind=c_char), intent(in) :: names(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_mpi_ensemble_set_starts
    end function c_mpi_ensemble_set_starts
    function c_mpi_ensemble_set_parameter(ensemble, name, values, length) &
        bind(c, name="contact_mpi_ensemble_set_parameter")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_mpi_ensemble_set_parameter
    end function c_mpi_ensemble_set_parameter
    function c_mpi_ensemble_set_parameter_array(ensemble, name, values, length) &
        bind(c, name="contact_mpi_ensemble_set_parameter_array")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_mpi_ensemble_set_parameter_array
    end function c_mpi_ensemble_set_parameter_array
    function c_mpi_ensemble_step(ensemble, h, steps) bind(c, name="contact_mpi_ensemble_step")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: h
      integer(c_int64_t), value :: steps
      integer(c_int32_t) :: c_mpi_ensemble_step
    end function c_mpi_ensemble_step
    function c_mpi_ensemble_advance(ensemble, t_end, h) bind(c, name="contact_mpi_ensemble_advance")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: t_end
      real(c_double), value :: h
      integer(c_int32_t) :: c_mpi_ensemble_advance
    end function c_mpi_ensemble_advance
    function c_mpi_ensemble_sample(ensemble, root, t_end, h, times, count, formulas, values, length) &
        bind(c, name="contact_mpi_ensemble_sample")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int32_t), value :: root
      real(c_double), value :: t_end
      real(c_double), value :: h
      real(c_double), intent(in) :: times(*)
      integer(c_int64_t), value :: count
      type(c_ptr), value :: formulas
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_mpi_ensemble_sample
    end function c_mpi_ensemble_sample
    function c_mpi_ensemble_set_progress(ensemble, progress, user, options) &
        bind(c, name="contact_mpi_ensemble_set_progress")
      import
      implicit none
      type(c_ptr), value :: ensemble
      type(c_funptr), value :: progress
      type(c_ptr), value :: user
      character(kind=c_char), intent(in) :: options(*)
      integer(c_int32_t) :: c_mpi_ensemble_set_progress
    end function c_mpi_ensemble_set_progress
    function c_mpi_ensemble_evaluate(ensemble, root, formulas, values, length) &
        bind(c, name="contact_mpi_ensemble_evaluate")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int32_t), value :: root
      character(kind=c_char), intent(in) :: formulas(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_mpi_ensemble_evaluate
    end function c_mpi_ensemble_evaluate
    function c_mpi_ensemble_get_states(ensemble, root, t, z, length) bind(c, name="contact_mpi_ensemble_get_states")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int32_t), value :: root
      real(c_double), intent(inout) :: t(*)
      real(c_double), intent(inout) :: z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_mpi_ensemble_get_states
    end function c_mpi_ensemble_get_states
    function c_mpi_ensemble_get_status(ensemble, root, status, length) bind(c, name="contact_mpi_ensemble_get_status")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int32_t), value :: root
      integer(c_int32_t), intent(inout) :: status(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_mpi_ensemble_get_status
    end function c_mpi_ensemble_get_status
    function c_mpi_ensemble_get_poles(ensemble, root, poles, length) bind(c, name="contact_mpi_ensemble_get_poles")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int32_t), value :: root
      integer(c_int64_t), intent(inout) :: poles(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_mpi_ensemble_get_poles
    end function c_mpi_ensemble_get_poles
    function c_mpi_ensemble_get_jacobians(ensemble, root, jacobians, length) &
        bind(c, name="contact_mpi_ensemble_get_jacobians")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int32_t), value :: root
      real(c_double), intent(inout) :: jacobians(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_mpi_ensemble_get_jacobians
    end function c_mpi_ensemble_get_jacobians
    function c_mpi_ensemble_get_lyapunov(ensemble, root, exponents, length) &
        bind(c, name="contact_mpi_ensemble_get_lyapunov")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int32_t), value :: root
      real(c_double), intent(inout) :: exponents(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_mpi_ensemble_get_lyapunov
    end function c_mpi_ensemble_get_lyapunov
    function c_mpi_ensemble_take_zeros(ensemble, member, event, t, count, z, length) &
        bind(c, name="contact_mpi_ensemble_take_zeros")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int64_t), intent(inout) :: member(*)
      integer(c_int64_t), intent(inout) :: event(*)
      real(c_double), intent(inout) :: t(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(inout) :: z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_mpi_ensemble_take_zeros
    end function c_mpi_ensemble_take_zeros
    function c_mpi_ensemble_describe(ensemble, text, capacity, needed) bind(c, name="contact_mpi_ensemble_describe")
      import
      implicit none
      type(c_ptr), value :: ensemble
      type(c_ptr), value :: text
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_mpi_ensemble_describe
    end function c_mpi_ensemble_describe
    function c_mpi_ensemble_save(ensemble, path) bind(c, name="contact_mpi_ensemble_save")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t) :: c_mpi_ensemble_save
    end function c_mpi_ensemble_save
    function c_mpi_ensemble_load_f(path, callbacks, comm, options, out) bind(c, name="contact_mpi_ensemble_load_f")
      import
      implicit none
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: callbacks
      integer(c_int64_t), value :: comm
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_mpi_ensemble_load_f
    end function c_mpi_ensemble_load_f
    subroutine c_mpi_ensemble_free(ensemble) bind(c, name="contact_mpi_ensemble_free")
      import
      implicit none
      type(c_ptr), value :: ensemble
    end subroutine c_mpi_ensemble_free
  end interface
end module contact_mpi_c
