! libcontact for Fortran 2008. contact.h documents what each call does, and docs/fortran.md how the two differ. Programs
! use the module contact, which comes last. The other modules are its parts, and may change in any release.
!
! It is installed as one file, with each part in place of the line that includes it, so that a compiler for which no
! .mod is installed can build it with a program.
!
! A handle is a reference: assignment does not copy what it refers to, and one of the references must free it. Every
! procedure is recursive, so that no compiler keeps its variables where threads would share them.

include "raw.f90"
include "text.f90"
include "errors.f90"
include "callbacks.f90"
include "hamiltonian.f90"
include "integrator.f90"
include "ensemble.f90"
include "map.f90"
include "functions.f90"

module contact
  use libcontact_callbacks, only: contact_base_field, contact_base_field_second_derivatives, contact_base_map, &
      contact_function, contact_method, contact_progress, contact_second_derivatives
  ! allow(use-all)
  use libcontact_constants
  use libcontact_ensemble, only: contact_ensemble
  ! allow(use-all)
  use libcontact_functions
  use libcontact_hamiltonian, only: contact_hamiltonian
  use libcontact_integrator, only: contact_integrator
  use libcontact_map, only: contact_map
  implicit none
  public
end module contact
