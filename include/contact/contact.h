/* libcontact: compiled, exactly contact integrators for a Hamiltonian H(x, u, p, t) given as text.
 *
 * Rules for every function:
 * - A function that can fail returns a status, and contact_last_error() then says why. A call that is refused changes
 *   nothing, and leaves a handle that it was to create NULL.
 * - No pointer may be NULL unless its description says so. Strings are UTF-8. The library keeps no pointer of yours.
 * - A state is 2n + 1 doubles: x1..xn, u, p1..pn. Every array comes with its length in elements, which must match.
 * - Options are "key=value" pairs separated by spaces or commas. NULL or "" gives the defaults.
 * - Creating one handle from another takes a snapshot, so handles may be changed and freed in any order.
 * - Different handles may be used from different threads at once, and so may one handle through const pointers.
 */
#ifndef CONTACT_CONTACT_H
#define CONTACT_CONTACT_H

/* This header is C, also where C++ includes it. */
/* NOLINTBEGIN(modernize-*) */

#include <stdint.h>

#if defined(__GNUC__)
#define CONTACT_API __attribute__((visibility("default")))
#else
#define CONTACT_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Status ---- */

/* 0 or one of the codes below. Codes keep their values for good, and new ones are appended. */
typedef int32_t contact_status;

enum {
  CONTACT_OK = 0,
  CONTACT_ERROR_ARGUMENT = 1,       /* a null pointer, a wrong length, or a number that is not allowed */
  CONTACT_ERROR_FORMULA = 2,        /* the text is not a formula */
  CONTACT_ERROR_OPTION = 3,         /* an unknown key or value, or options that cannot work together or with this H */
  CONTACT_ERROR_UNSUPPORTED = 4,    /* the library has no method for this Hamiltonian */
  CONTACT_ERROR_PARAMETER = 5,      /* a parameter that H does not use, or one that has no value yet */
  CONTACT_ERROR_NO_STATE = 6,       /* stepping or reading before a state is set */
  CONTACT_ERROR_BLOW_UP = 7,        /* the flow of a piece reaches infinity within the step */
  CONTACT_ERROR_NOT_FINITE = 8,     /* a step overflowed, or left the domain of H */
  CONTACT_ERROR_MEMBERS_FAILED = 9, /* some members of an ensemble have stopped; the others took their steps */
  CONTACT_ERROR_SHORT_BUFFER = 10,  /* the text did not fit */
  CONTACT_ERROR_LIMIT = 11,         /* the problem is larger than a limit of the library */
  CONTACT_ERROR_MEMORY = 12,        /* an allocation failed */
  CONTACT_ERROR_BACKEND = 13,       /* machine code was asked for and cannot be had */
  CONTACT_ERROR_INTERNAL = 14       /* a fault of the library */
};

/* The version of this interface, from 1. It rises with each release that adds something. */
CONTACT_API int32_t contact_abi_version(void);

/* The message of this thread's last failure, or "". Never NULL. Valid until this thread's next failure. */
CONTACT_API const char* contact_last_error(void);

/* ---- Hamiltonian: an ordered list of pieces, whose sum is H ---- */

typedef struct contact_hamiltonian contact_hamiltonian;

/* Makes an empty Hamiltonian with n >= 1 positions. Free it with contact_hamiltonian_free. */
CONTACT_API contact_status contact_hamiltonian_create(int64_t n, contact_hamiltonian** out);

/* Adds a piece, such as "p^2/2 + x^2/2 + gamma*u". A piece has no options yet: pass NULL or "". */
CONTACT_API contact_status contact_hamiltonian_add_formula(contact_hamiltonian* hamiltonian, const char* formula,
                                                           const char* options);

/* Freeing NULL does nothing. */
CONTACT_API void contact_hamiltonian_free(contact_hamiltonian* hamiltonian);

/* ---- Integrator: one trajectory ---- */

typedef struct contact_integrator contact_integrator;

/* Plans and compiles a method for H. Free it with contact_integrator_free. Options:
 *   order    1, 2, 4, 6 (default), 8 or 10: the best scheme of at least that order for this H
 *   scheme   a scheme by name, such as strang or yoshida4
 *   split    auto (default) regroups all terms; given keeps the pieces as added, the first outermost
 *   backend  auto (default), jit or interpreter
 */
CONTACT_API contact_status contact_integrator_create(const contact_hamiltonian* hamiltonian, const char* options,
                                                     contact_integrator** out);

/* Gives a parameter of H, such as "gamma" or "m[3]", a finite value. Keeps the state and the conformal factor. */
CONTACT_API contact_status contact_integrator_set_parameter(contact_integrator* integrator, const char* name,
                                                            double value);

/* Sets the time and the state, all finite. Resets the conformal factor to 1 and the pole count to 0. */
CONTACT_API contact_status contact_integrator_set_state(contact_integrator* integrator, double t, const double* z,
                                                        int64_t length);

/* Takes steps >= 0 steps of size h, which is finite, not zero and of either sign. If a step fails, the time, the state
 * and the conformal factor stay at the last completed step. */
CONTACT_API contact_status contact_integrator_step(contact_integrator* integrator, double h, int64_t steps);

/* Reads the time and the state. */
CONTACT_API contact_status contact_integrator_get_state(const contact_integrator* integrator, double* t, double* z,
                                                        int64_t length);

/* Reads log|c| and the sign (1 or -1) of c, the factor by which the steps since set_state have scaled du - p.dx. */
CONTACT_API contact_status contact_integrator_get_conformal(const contact_integrator* integrator, double* log_factor,
                                                            int32_t* sign);

/* Reads the number of poles of p crossed since set_state: those crossed forwards in time less those crossed backwards.
 * Only a Hamiltonian that is affine in p crosses any. */
CONTACT_API contact_status contact_integrator_get_poles(const contact_integrator* integrator, int64_t* poles);

/* Writes the plan, for people to read: pieces, flows, scheme, order, cost and back end. *needed is its size, with the
 * NUL. A NULL text with capacity 0 asks for the size alone. A buffer that is too short gets as much as fits,
 * terminated, and CONTACT_ERROR_SHORT_BUFFER. */
CONTACT_API contact_status contact_integrator_describe(const contact_integrator* integrator, char* text,
                                                       int64_t capacity, int64_t* needed);

/* Freeing NULL does nothing. */
CONTACT_API void contact_integrator_free(contact_integrator* integrator);

/* ---- Ensemble: many trajectories of one method, on vectors and threads ---- */

typedef struct contact_ensemble contact_ensemble;

/* Makes count >= 1 members with the integrator's method and parameters, and no states. Free it with
 * contact_ensemble_free. Option:
 *   threads  at most this many threads; the default is OpenMP's
 */
CONTACT_API contact_status contact_ensemble_create(const contact_integrator* integrator, int64_t count,
                                                   const char* options, contact_ensemble** out);

/* Sets the time and count * (2n + 1) finite values, one member after another. Resets every member's status, conformal
 * factor and pole count. */
CONTACT_API contact_status contact_ensemble_set_states(contact_ensemble* ensemble, double t, const double* z,
                                                       int64_t length);

/* Gives a parameter one finite value for all members (length 1) or one for each (length count). */
CONTACT_API contact_status contact_ensemble_set_parameter(contact_ensemble* ensemble, const char* name,
                                                          const double* values, int64_t length);

/* Steps every running member. One that fails stays at its last completed step until set_states, the others go on, and
 * this and every later call returns CONTACT_ERROR_MEMBERS_FAILED. */
CONTACT_API contact_status contact_ensemble_step(contact_ensemble* ensemble, double h, int64_t steps);

/* Reads the time of the running members, and all states as set_states takes them. */
CONTACT_API contact_status contact_ensemble_get_states(const contact_ensemble* ensemble, double* t, double* z,
                                                       int64_t length);

/* Reads CONTACT_OK for each running member, and for each other the reason why it stopped. length is count. */
CONTACT_API contact_status contact_ensemble_get_status(const contact_ensemble* ensemble, contact_status* status,
                                                       int64_t length);

/* Reads the time that each member's state belongs to, which for a failed one is where it stopped. length is count. */
CONTACT_API contact_status contact_ensemble_get_times(const contact_ensemble* ensemble, double* t, int64_t length);

/* As contact_integrator_get_conformal, for each member. Both arrays have length count. */
CONTACT_API contact_status contact_ensemble_get_conformal(const contact_ensemble* ensemble, double* log_factor,
                                                          int32_t* sign, int64_t length);

/* As contact_integrator_get_poles, for each member. length is count. */
CONTACT_API contact_status contact_ensemble_get_poles(const contact_ensemble* ensemble, int64_t* poles, int64_t length);

/* As contact_integrator_describe, with the ensemble's own back end, size and threads. */
CONTACT_API contact_status contact_ensemble_describe(const contact_ensemble* ensemble, char* text, int64_t capacity,
                                                     int64_t* needed);

/* Freeing NULL does nothing. */
CONTACT_API void contact_ensemble_free(contact_ensemble* ensemble);

#ifdef __cplusplus
}
#endif

/* NOLINTEND(modernize-*) */

#endif /* CONTACT_CONTACT_H */
