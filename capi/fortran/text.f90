! Fortran's strings as C takes them, and C's strings as Fortran takes them.
module libcontact_text
  use, intrinsic :: iso_c_binding, only: c_char, c_f_pointer, c_int32_t, c_int64_t, c_loc, c_null_char, c_null_ptr, &
      c_ptr, c_size_t
  use libcontact_constants, only: contact_ok
  implicit none
  private
  public :: c_name, c_string, from_c, terminate

  ! A C function that writes text is called twice: first for the size of the text, and then with room for it.
  !
  !   do while (buffer%wants_call())
  !     buffer%status = c_integrator_describe(handle, buffer%address, buffer%capacity, buffer%needed)
  !   end do
  !   call buffer%take(text)
  type, public :: text_buffer
    type(c_ptr) :: address = c_null_ptr
    integer(c_int64_t) :: capacity = 0, needed = 1
    integer(c_int32_t) :: status = contact_ok
    integer, private :: calls = 0
    character(kind=c_char), pointer, private :: room(:) => null()
  contains
    procedure :: wants_call, take
  end type text_buffer

  interface
    function strlen(text) bind(c, name="strlen")
      import :: c_ptr, c_size_t
      implicit none
      type(c_ptr), value :: text
      integer(c_size_t) :: strlen
    end function strlen
  end interface

contains

  ! The text without its trailing blanks, and with the NUL that ends a string in C.
  pure recursive function c_string(text)
    character(len=*), intent(in) :: text
    character(len=len_trim(text) + 1) :: c_string

    c_string = trim(text)//c_null_char
  end function c_string

  ! A name also loses its leading blanks.
  pure recursive function c_name(name)
    character(len=*), intent(in) :: name
    character(len=len(name) + 1) :: c_name

    c_name = c_string(adjustl(name))
  end function c_name

  ! The options as a string of C, which is empty if they are absent. This is no function, since gfortran keeps the
  ! length of a function's allocatable result where threads would share it.
  recursive subroutine terminate(options, settings)
    character(len=*), intent(in), optional :: options
    character(len=:), allocatable, intent(out) :: settings

    settings = c_null_char
    if (present(options)) settings = c_string(options)
  end subroutine terminate

  ! Copies the string of C at this address.
  recursive subroutine from_c(address, text)
    type(c_ptr), intent(in) :: address
    character(len=:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: i

    call c_f_pointer(address, letters, [strlen(address)])
    allocate (character(len=size(letters)) :: text)
    do i = 1, len(text)
      text(i:i) = letters(i)
    end do
  end subroutine from_c

  ! Whether the C function is to be called now. Before the second call, this makes the room.
  recursive logical function wants_call(self)
    class(text_buffer), intent(inout) :: self

    self%calls = self%calls + 1
    wants_call = self%calls <= 2 .and. self%status == contact_ok
    if (wants_call .and. self%calls == 2) then
      allocate (self%room(self%needed))
      self%address = c_loc(self%room(1))
      self%capacity = self%needed
    end if
  end function wants_call

  ! Gives the text, which is empty after a failure, and frees the room.
  recursive subroutine take(self, text)
    class(text_buffer), intent(inout) :: self
    character(len=:), allocatable, intent(out) :: text

    text = ""
    if (self%status == contact_ok) call from_c(self%address, text)
    if (associated(self%room)) deallocate (self%room)
  end subroutine take

end module libcontact_text
