! libcontact_mpi for Fortran 2008. contact_mpi.h documents what each call does, and docs/mpi.md how the two differ. A
! communicator is the integer of the module mpi, or the type of mpi_f08.
module contact_mpi
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_f_pointer, c_int32_t, c_int64_t, c_loc, c_null_char, &
      c_null_ptr, c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: error_unit, int32, int64
  use contact, only: contact_error_limit, contact_hamiltonian, contact_integrator, contact_ok
  use mpi_f08, only: mpi_comm
  implicit none
  private
  public :: contact_mpi_abi_version

  integer, parameter, public :: contact_mpi_all = -1
  integer, parameter, public :: contact_mpi_share = -2

  ! A reference, as the handles of the module contact are.
  type, public :: contact_mpi_ensemble
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure, private :: create_narrow, create_wide, create_narrow_f08, create_wide_f08
    generic :: create => create_narrow, create_wide, create_narrow_f08, create_wide_f08
    procedure, private :: get_size_narrow, get_size_wide
    generic :: get_size => get_size_narrow, get_size_wide
    procedure :: set_states
    procedure, private :: set_parameter_one, set_parameter_each
    generic :: set_parameter => set_parameter_one, set_parameter_each
    procedure :: set_parameter_array
    procedure, private :: step_narrow, step_wide
    generic :: step => step_narrow, step_wide
    procedure :: advance
    procedure, private :: sample_formulas, sample_states
    generic :: sample => sample_formulas, sample_states
    procedure, private :: evaluate_one, evaluate_several
    generic :: evaluate => evaluate_one, evaluate_several
    procedure :: get_states
    procedure :: get_status
    procedure :: describe
    procedure :: save => save_to
    procedure, private :: load_integer, load_f08
    generic :: load => load_integer, load_f08
    procedure :: free => release
  end type contact_mpi_ensemble

  ! A rank that refused an array by itself would leave the others waiting. With this length, the library tells them all.
  integer(int64), parameter :: wrong_shape = -1

  interface
    function c_abi_version() bind(c, name="contact_mpi_abi_version")
      import
      implicit none
      integer(c_int32_t) :: c_abi_version
    end function c_abi_version
    function c_last_error() bind(c, name="contact_mpi_last_error")
      import
      implicit none
      type(c_ptr) :: c_last_error
    end function c_last_error
    function c_create_f(integrator, count, comm, options, out) bind(c, name="contact_mpi_ensemble_create_f")
      import
      implicit none
      type(c_ptr), value :: integrator
      integer(c_int64_t), value :: count, comm
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_create_f
    end function c_create_f
    function c_get_size(ensemble, name, size) bind(c, name="contact_mpi_ensemble_get_size")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(inout) :: size
      integer(c_int32_t) :: c_get_size
    end function c_get_size
    function c_set_states(ensemble, t, z, length) bind(c, name="contact_mpi_ensemble_set_states")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: t
      real(c_double), intent(in) :: z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_set_states
    end function c_set_states
    function c_set_parameter(ensemble, name, values, length) bind(c, name="contact_mpi_ensemble_set_parameter")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_set_parameter
    end function c_set_parameter
    function c_set_parameter_array(ensemble, name, values, length) &
        bind(c, name="contact_mpi_ensemble_set_parameter_array")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_set_parameter_array
    end function c_set_parameter_array
    function c_step(ensemble, h, steps) bind(c, name="contact_mpi_ensemble_step")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: h
      integer(c_int64_t), value :: steps
      integer(c_int32_t) :: c_step
    end function c_step
    function c_advance(ensemble, t_end, h) bind(c, name="contact_mpi_ensemble_advance")
      import
      implicit none
      type(c_ptr), value :: ensemble
      real(c_double), value :: t_end, h
      integer(c_int32_t) :: c_advance
    end function c_advance
    function c_sample(ensemble, root, t_end, h, times, count, formulas, values, length) &
        bind(c, name="contact_mpi_ensemble_sample")
      import
      implicit none
      type(c_ptr), value :: ensemble, formulas
      integer(c_int32_t), value :: root
      real(c_double), value :: t_end, h
      real(c_double), intent(in) :: times(*)
      integer(c_int64_t), value :: count, length
      real(c_double), intent(inout) :: values(*)
      integer(c_int32_t) :: c_sample
    end function c_sample
    function c_evaluate(ensemble, root, formulas, values, length) bind(c, name="contact_mpi_ensemble_evaluate")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int32_t), value :: root
      character(kind=c_char), intent(in) :: formulas(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_evaluate
    end function c_evaluate
    function c_get_states(ensemble, root, t, z, length) bind(c, name="contact_mpi_ensemble_get_states")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int32_t), value :: root
      real(c_double), intent(inout) :: t, z(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_get_states
    end function c_get_states
    function c_get_status(ensemble, root, status, length) bind(c, name="contact_mpi_ensemble_get_status")
      import
      implicit none
      type(c_ptr), value :: ensemble
      integer(c_int32_t), value :: root
      integer(c_int32_t), intent(inout) :: status(*)
      integer(c_int64_t), value :: length
      integer(c_int32_t) :: c_get_status
    end function c_get_status
    function c_describe(ensemble, text, capacity, needed) bind(c, name="contact_mpi_ensemble_describe")
      import
      implicit none
      type(c_ptr), value :: ensemble, text
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: needed
      integer(c_int32_t) :: c_describe
    end function c_describe
    function c_save(ensemble, path) bind(c, name="contact_mpi_ensemble_save")
      import
      implicit none
      type(c_ptr), value :: ensemble
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t) :: c_save
    end function c_save
    function c_load_f(path, callbacks, comm, options, out) bind(c, name="contact_mpi_ensemble_load_f")
      import
      implicit none
      character(kind=c_char), intent(in) :: path(*), options(*)
      type(c_ptr), value :: callbacks
      integer(c_int64_t), value :: comm
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_load_f
    end function c_load_f
    subroutine c_free(ensemble) bind(c, name="contact_mpi_ensemble_free")
      import
      implicit none
      type(c_ptr), value :: ensemble
    end subroutine c_free
    function strlen(text) bind(c, name="strlen")
      import
      implicit none
      type(c_ptr), value :: text
      integer(c_size_t) :: strlen
    end function strlen
  end interface

contains

  ! Every procedure is recursive, so that no compiler keeps its variables where threads would share them.

  recursive integer function contact_mpi_abi_version()
    contact_mpi_abi_version = c_abi_version()
  end function contact_mpi_abi_version

  recursive subroutine create_wide(self, integrator, count, comm, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    type(contact_integrator), intent(in) :: integrator
    integer(int64), intent(in) :: count
    integer, intent(in) :: comm
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(len=:), allocatable :: settings
    type(c_ptr) :: made
    integer(c_int32_t) :: status

    call terminate(options, settings)
    status = c_create_f(integrator%c_handle(), count, int(comm, c_int64_t), settings, made)
    call adopt(self, status, made, stat, errmsg)
  end subroutine create_wide

  recursive subroutine create_narrow(self, integrator, count, comm, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    type(contact_integrator), intent(in) :: integrator
    integer(int32), intent(in) :: count
    integer, intent(in) :: comm
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call create_wide(self, integrator, int(count, int64), comm, options, stat, errmsg)
  end subroutine create_narrow

  recursive subroutine create_wide_f08(self, integrator, count, comm, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    type(contact_integrator), intent(in) :: integrator
    integer(int64), intent(in) :: count
    type(mpi_comm), intent(in) :: comm
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call create_wide(self, integrator, count, comm%mpi_val, options, stat, errmsg)
  end subroutine create_wide_f08

  recursive subroutine create_narrow_f08(self, integrator, count, comm, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    type(contact_integrator), intent(in) :: integrator
    integer(int32), intent(in) :: count
    type(mpi_comm), intent(in) :: comm
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call create_narrow(self, integrator, count, comm%mpi_val, options, stat, errmsg)
  end subroutine create_narrow_f08

  recursive subroutine get_size_wide(self, name, size, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    character(len=*), intent(in) :: name
    integer(int64), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_get_size(self%handle, c_string(adjustl(name)), size), stat, errmsg)
  end subroutine get_size_wide

  recursive subroutine get_size_narrow(self, name, size, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    character(len=*), intent(in) :: name
    integer(int32), intent(inout) :: size
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: wide

    wide = size
    call get_size_wide(self, name, wide, stat, errmsg)
    if (wide > huge(size)) then
      call report(contact_error_limit, "the size is too large for this integer; use an integer(int64)", stat, errmsg)
    else
      size = int(wide, int32)
    end if
  end subroutine get_size_narrow

  recursive subroutine set_states(self, t, z, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: t, z(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_set_states(self%handle, t, z, length_of(self, contact_mpi_share, shape(z, int64))), stat, errmsg)
  end subroutine set_states

  recursive subroutine set_parameter_each(self, name, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_set_parameter(self%handle, c_string(adjustl(name)), values, size(values, kind=int64)), stat, errmsg)
  end subroutine set_parameter_each

  recursive subroutine set_parameter_one(self, name, value, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call set_parameter_each(self, name, [value], stat, errmsg)
  end subroutine set_parameter_one

  recursive subroutine set_parameter_array(self, name, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_set_parameter_array(self%handle, c_string(adjustl(name)), values, size(values, kind=int64)), stat, &
        errmsg)
  end subroutine set_parameter_array

  recursive subroutine step_wide(self, h, steps, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: h
    integer(int64), intent(in) :: steps
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_step(self%handle, h, steps), stat, errmsg)
  end subroutine step_wide

  recursive subroutine step_narrow(self, h, steps, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: h
    integer(int32), intent(in), optional :: steps
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: wide

    wide = 1
    if (present(steps)) wide = steps
    call step_wide(self, h, wide, stat, errmsg)
  end subroutine step_narrow

  recursive subroutine advance(self, t_end, h, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    real(c_double), intent(in) :: t_end, h
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_advance(self%handle, t_end, h), stat, errmsg)
  end subroutine advance

  recursive subroutine sample_formulas(self, root, t_end, h, times, formulas, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    integer, intent(in) :: root
    real(c_double), intent(in) :: t_end, h, times(:)
    character(len=*), intent(in) :: formulas
    real(c_double), intent(inout) :: values(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(kind=c_char), target :: text(len_trim(formulas) + 1)
    type(c_ptr) :: address

    text = transfer(c_string(formulas), text)
    ! Given c_loc(text) as an argument, gfortran 12 would pass the length of its characters for that of errmsg.
    address = c_loc(text)
    call sample_by(self, root, t_end, h, times, address, values, stat, errmsg)
  end subroutine sample_formulas

  recursive subroutine sample_states(self, root, t_end, h, times, z, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    integer, intent(in) :: root
    real(c_double), intent(in) :: t_end, h, times(:)
    real(c_double), intent(inout) :: z(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call sample_by(self, root, t_end, h, times, c_null_ptr, z, stat, errmsg)
  end subroutine sample_states

  recursive subroutine sample_by(self, root, t_end, h, times, formulas, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    integer, intent(in) :: root
    real(c_double), intent(in) :: t_end, h, times(:)
    type(c_ptr), intent(in) :: formulas
    real(c_double), intent(inout) :: values(:, :, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: count, length

    count = size(times, kind=int64)
    length = length_of(self, root, shape(values, int64))
    if (size(values, 3, int64) /= count) length = wrong_shape
    call check(c_sample(self%handle, int(root, c_int32_t), t_end, h, times, count, formulas, values, length), stat, &
        errmsg)
  end subroutine sample_by

  recursive subroutine evaluate_several(self, root, formulas, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    character(len=*), intent(in) :: formulas
    real(c_double), intent(inout) :: values(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    integer(int64) :: length

    length = length_of(self, root, shape(values, int64))
    call check(c_evaluate(self%handle, int(root, c_int32_t), c_string(formulas), values, length), stat, errmsg)
  end subroutine evaluate_several

  recursive subroutine evaluate_one(self, root, formula, values, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    character(len=*), intent(in) :: formula
    real(c_double), intent(inout) :: values(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_evaluate(self%handle, int(root, c_int32_t), c_string(formula), values, size(values, kind=int64)), &
        stat, errmsg)
  end subroutine evaluate_one

  recursive subroutine get_states(self, root, t, z, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    real(c_double), intent(inout) :: t, z(:, :)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_get_states(self%handle, int(root, c_int32_t), t, z, length_of(self, root, shape(z, int64))), stat, &
        errmsg)
  end subroutine get_states

  recursive subroutine get_status(self, root, status, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    integer(int32), intent(inout) :: status(:)
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_get_status(self%handle, int(root, c_int32_t), status, size(status, kind=int64)), stat, errmsg)
  end subroutine get_status

  recursive subroutine describe(self, text, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    character(len=:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(kind=c_char), allocatable, target :: buffer(:)
    integer(int64) :: needed
    integer(c_int32_t) :: status

    needed = 1
    status = c_describe(self%handle, c_null_ptr, 0_int64, needed)
    allocate (buffer(needed))
    if (status == contact_ok) status = c_describe(self%handle, c_loc(buffer), size(buffer, kind=int64), needed)
    text = ""
    if (status == contact_ok) call take_text(buffer(:needed - 1), text)
    call check(status, stat, errmsg)
  end subroutine describe

  recursive subroutine save_to(self, path, stat, errmsg)
    class(contact_mpi_ensemble), intent(in) :: self
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call check(c_save(self%handle, c_string(path)), stat, errmsg)
  end subroutine save_to

  recursive subroutine load_integer(self, path, comm, callbacks, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: path
    integer, intent(in) :: comm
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
    status = c_load_f(c_string(path), pieces, int(comm, c_int64_t), settings, made)
    call adopt(self, status, made, stat, errmsg)
  end subroutine load_integer

  recursive subroutine load_f08(self, path, comm, callbacks, options, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    character(len=*), intent(in) :: path
    type(mpi_comm), intent(in) :: comm
    type(contact_hamiltonian), intent(in), optional :: callbacks
    character(len=*), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    call load_integer(self, path, comm%mpi_val, callbacks, options, stat, errmsg)
  end subroutine load_f08

  recursive subroutine release(self)
    class(contact_mpi_ensemble), intent(inout) :: self

    call c_free(self%handle)
    self%handle = c_null_ptr
  end subroutine release

  ! Takes the new handle in place of the old one, if the call has made it.
  recursive subroutine adopt(self, status, made, stat, errmsg)
    class(contact_mpi_ensemble), intent(inout) :: self
    integer(c_int32_t), intent(in) :: status
    type(c_ptr), intent(in) :: made
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (status == contact_ok) then
      call self%free()
      self%handle = made
    end if
    call check(status, stat, errmsg)
  end subroutine adopt

  ! Of an array whose second dimension must run over the members that root gets.
  recursive integer(int64) function length_of(self, root, extents)
    class(contact_mpi_ensemble), intent(in) :: self
    integer, intent(in) :: root
    integer(int64), intent(in) :: extents(:)
    integer(int64) :: members

    length_of = wrong_shape
    members = 0
    if (c_get_size(self%handle, c_string(merge("share  ", "members", root == contact_mpi_share)), members) &
        /= contact_ok) return
    if (extents(2) == members) length_of = product(extents)
  end function length_of

  ! ---- Text and errors ----

  pure recursive function c_string(text)
    character(len=*), intent(in) :: text
    character(len=len_trim(text) + 1) :: c_string

    c_string = trim(text)//c_null_char
  end function c_string

  recursive subroutine terminate(options, settings)
    character(len=*), intent(in), optional :: options
    character(len=:), allocatable, intent(out) :: settings

    settings = c_null_char
    if (present(options)) settings = c_string(options)
  end subroutine terminate

  recursive subroutine take_text(buffer, text)
    character(kind=c_char), intent(in) :: buffer(:)
    character(len=:), allocatable, intent(out) :: text
    integer :: i

    allocate (character(len=size(buffer)) :: text)
    do i = 1, len(text)
      text(i:i) = buffer(i)
    end do
  end subroutine take_text

  recursive subroutine check(status, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg
    character(kind=c_char), pointer :: buffer(:)
    character(len=:), allocatable :: message

    if (present(stat)) stat = contact_ok
    if (status == contact_ok) return
    call c_f_pointer(c_last_error(), buffer, [strlen(c_last_error())])
    call take_text(buffer, message)
    call report(int(status), message, stat, errmsg)
  end subroutine check

  ! As with allocate: without stat, a failure ends the program.
  recursive subroutine report(status, message, stat, errmsg)
    integer, intent(in) :: status
    character(len=*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(len=*), intent(inout), optional :: errmsg

    if (.not. present(stat)) then
      write (error_unit, "(2a)") "libcontact: ", message
      error stop 1
    end if
    stat = status
    if (present(errmsg)) errmsg = message
  end subroutine report

end module contact_mpi
