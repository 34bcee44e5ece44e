/* libcontact_mpi: an ensemble whose members are divided over the ranks of an MPI communicator.
 *
 * The rules of contact.h hold, and these:
 * - Each rank has a share of the members. The shares follow one another in the order of the ranks, and may be empty.
 * - A function is collective unless its description says "Local". Every rank calls it, with the same arguments but for
 *   its own handles, options, and arrays of members. Ranks that differ get CONTACT_ERROR_ARGUMENT.
 * - A collective function returns the same status on every rank, and contact_mpi_last_error() then has the same
 *   message. It cannot tell the other ranks of a NULL ensemble, of MPI_COMM_NULL, or that MPI is not running, which are
 *   CONTACT_ERROR_ARGUMENT, nor of a failure of MPI itself, which is CONTACT_ERROR_MPI.
 * - An array with no elements may be NULL.
 * - MPI is called on the calling thread alone. A collective call must be the only call on its handle.
 */
#ifndef CONTACT_CONTACT_MPI_H
#define CONTACT_CONTACT_MPI_H

/* This header is C, also where C++ includes it. */
/* NOLINTBEGIN(modernize-*) */

/* MPI's former interface for C++ would need a library of its own. */
#ifndef OMPI_SKIP_MPICXX
#define OMPI_SKIP_MPICXX 1
#endif
#ifndef MPICH_SKIP_MPICXX
#define MPICH_SKIP_MPICXX 1
#endif

#include <contact/contact.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of this interface, from 1. It rises with each release that adds something. Local. */
CONTACT_API int32_t contact_mpi_abi_version(void);

/* As contact_last_error, for the functions of this header. Local. */
CONTACT_API const char* contact_mpi_last_error(void);

typedef struct contact_mpi_ensemble contact_mpi_ensemble;

/* The `root` of a function that reads members is one of these, or the rank that gets all members. Then the other ranks'
 * arrays and lengths are ignored. */
enum {
  CONTACT_MPI_ALL = -1,  /* every rank gets all members */
  CONTACT_MPI_SHARE = -2 /* every rank gets its own share, and no member is sent */
};

/* Makes count >= 1 members in all, with no states, in shares that differ by at most one member. Each rank gives an
 * integrator with the same method, parameters, events and tracking. The ensemble works on a duplicate of the
 * intracommunicator `comm`. Free it with contact_mpi_ensemble_free. Option:
 *   threads  at most this many on this rank; the default is OMP_NUM_THREADS, or else the CPUs that the rank may run on,
 *            divided by the ranks of `comm` that may run on them
 * Errors: those of contact_ensemble_create. */
CONTACT_API contact_status contact_mpi_ensemble_create(const contact_integrator* integrator, int64_t count,
                                                       MPI_Comm comm, const char* options, contact_mpi_ensemble** out);

/* The same with Fortran's handle of the communicator, for languages that have no MPI_Comm. */
CONTACT_API contact_status contact_mpi_ensemble_create_f(const contact_integrator* integrator, int64_t count,
                                                         int64_t comm, const char* options, contact_mpi_ensemble** out);

/* Reads a size. Local.
 *   n        the number of positions
 *   members  on all ranks together
 *   share    the number of members on this rank
 *   first    the number on the ranks before it, which is the index of its first member, from 0
 *   zeros    the number of zeros in this rank's log of the events
 * It also has the sizes logged, columns and exponents of contact_integrator_get_size.
 * Errors: CONTACT_ERROR_OPTION for an unknown name. */
CONTACT_API contact_status contact_mpi_ensemble_get_size(const contact_mpi_ensemble* ensemble, const char* name,
                                                         int64_t* size);

/* As contact_ensemble_set_states. Each rank gives the share * (2n + 1) values of its own members. */
CONTACT_API contact_status contact_mpi_ensemble_set_states(contact_mpi_ensemble* ensemble, double t, const double* z,
                                                           int64_t length);

/* As contact_ensemble_set_starts. Each rank gives the values of its own members. If one rank finds no momenta for the
 * velocities, the others may have their new states already. Since ABI 2.
 * Errors: those of contact_ensemble_set_starts. */
CONTACT_API contact_status contact_mpi_ensemble_set_starts(contact_mpi_ensemble* ensemble, double t, const char* names,
                                                           const double* values, int64_t length);

/* Each rank gives a parameter one finite value for all its members (length 1) or one for each (length share).
 * Errors: CONTACT_ERROR_PARAMETER. */
CONTACT_API contact_status contact_mpi_ensemble_set_parameter(contact_mpi_ensemble* ensemble, const char* name,
                                                              const double* values, int64_t length);

/* As contact_ensemble_set_parameter_array, with the same values on every rank.
 * Errors: CONTACT_ERROR_PARAMETER. */
CONTACT_API contact_status contact_mpi_ensemble_set_parameter_array(contact_mpi_ensemble* ensemble, const char* name,
                                                                    const double* values, int64_t length);

/* As contact_ensemble_step. If a member has failed on any rank, all return CONTACT_ERROR_MEMBERS_FAILED.
 * Errors: CONTACT_ERROR_NO_STATE, _PARAMETER or _BACKEND, before any rank takes a step; _MEMBERS_FAILED; _CANCELLED. */
CONTACT_API contact_status contact_mpi_ensemble_step(contact_mpi_ensemble* ensemble, double h, int64_t steps);

/* As contact_ensemble_advance.
 * Errors: those of contact_mpi_ensemble_step. */
CONTACT_API contact_status contact_mpi_ensemble_advance(contact_mpi_ensemble* ensemble, double t_end, double h);

/* As contact_ensemble_sample, for the members that `root` gets. They arrive also with CONTACT_ERROR_MEMBERS_FAILED.
 * Errors: those of contact_mpi_ensemble_step and of contact_ensemble_evaluate. */
CONTACT_API contact_status contact_mpi_ensemble_sample(contact_mpi_ensemble* ensemble, int32_t root, double t_end,
                                                       double h, const double* times, int64_t count,
                                                       const char* formulas, double* values, int64_t length);

/* As contact_ensemble_set_progress. Each rank gives its own callback, or NULL. A callback is told the time and the
 * fraction of the rank that is farthest behind, a little late, since no rank waits for another. If any callback cancels
 * the call, all ranks end it, each at its own time. Repeating a call of advance then ends on the same bits as an
 * unbroken call. Since ABI 2. */
CONTACT_API contact_status contact_mpi_ensemble_set_progress(contact_mpi_ensemble* ensemble, contact_progress progress,
                                                             void* user, const char* options);

/* As contact_ensemble_evaluate, for the members that `root` gets. "t; log_conformal" gives each one's time and log|c|.
 * Errors: the same. */
CONTACT_API contact_status contact_mpi_ensemble_evaluate(const contact_mpi_ensemble* ensemble, int32_t root,
                                                         const char* formulas, double* values, int64_t length);

/* As contact_ensemble_get_states, for the members that `root` gets. Every rank gets the time.
 * Errors: CONTACT_ERROR_NO_STATE. */
CONTACT_API contact_status contact_mpi_ensemble_get_states(const contact_mpi_ensemble* ensemble, int32_t root,
                                                           double* t, double* z, int64_t length);

/* As contact_ensemble_get_status, for the members that `root` gets.
 * Errors: CONTACT_ERROR_NO_STATE. */
CONTACT_API contact_status contact_mpi_ensemble_get_status(const contact_mpi_ensemble* ensemble, int32_t root,
                                                           contact_status* status, int64_t length);

/* As contact_ensemble_get_poles, for the members that `root` gets. The conformal factor of a member is negative if its
 * count is odd. Since ABI 2.
 * Errors: CONTACT_ERROR_NO_STATE. */
CONTACT_API contact_status contact_mpi_ensemble_get_poles(const contact_mpi_ensemble* ensemble, int32_t root,
                                                          int64_t* poles, int64_t length);

/* As contact_ensemble_get_jacobians, for the members that `root` gets. Since ABI 2.
 * Errors: the same. */
CONTACT_API contact_status contact_mpi_ensemble_get_jacobians(const contact_mpi_ensemble* ensemble, int32_t root,
                                                              double* jacobians, int64_t length);

/* As contact_ensemble_get_lyapunov, for the members that `root` gets. Since ABI 2.
 * Errors: the same. */
CONTACT_API contact_status contact_mpi_ensemble_get_lyapunov(const contact_mpi_ensemble* ensemble, int32_t root,
                                                             double* exponents, int64_t length);

/* As contact_ensemble_take_zeros, for the log of this rank. Members are numbered among those of all ranks. So the logs
 * in the order of the ranks are the log that one rank would have. Local. Since ABI 2. */
CONTACT_API contact_status contact_mpi_ensemble_take_zeros(contact_mpi_ensemble* ensemble, int64_t* member,
                                                           int64_t* event, double* t, int64_t count, double* z,
                                                           int64_t length);

/* As contact_ensemble_describe, for this rank's share. Local.
 * Errors: CONTACT_ERROR_SHORT_BUFFER. */
CONTACT_API contact_status contact_mpi_ensemble_describe(const contact_mpi_ensemble* ensemble, char* text,
                                                         int64_t capacity, int64_t* needed);

/* Writes a checkpoint into the folder `path`, which is made if its parent is there. Each rank writes its own members.
 * A checkpoint that is there already is replaced at one stroke, and stays whole if the call or a machine fails.
 * Errors: CONTACT_ERROR_FILE. */
CONTACT_API contact_status contact_mpi_ensemble_save(const contact_mpi_ensemble* ensemble, const char* path);

/* Makes the ensemble that was saved, on any number of ranks. The shares with which it was created are dealt out whole,
 * so ranks beyond their number get no members. `callbacks` is as for contact_ensemble_load, and may be NULL. Free it
 * with contact_mpi_ensemble_free. Options: backend, threads.
 * Errors: CONTACT_ERROR_FILE, _BACKEND; _CHECKPOINT, also for a file of another save. */
CONTACT_API contact_status contact_mpi_ensemble_load(const char* path, const contact_hamiltonian* callbacks,
                                                     MPI_Comm comm, const char* options, contact_mpi_ensemble** out);

/* The same with Fortran's handle of the communicator. */
CONTACT_API contact_status contact_mpi_ensemble_load_f(const char* path, const contact_hamiltonian* callbacks,
                                                       int64_t comm, const char* options, contact_mpi_ensemble** out);

/* Freeing NULL does nothing. After MPI_Finalize it is local. */
CONTACT_API void contact_mpi_ensemble_free(contact_mpi_ensemble* ensemble);

#ifdef __cplusplus
}
#endif

/* NOLINTEND(modernize-*) */

#endif /* CONTACT_CONTACT_MPI_H */
