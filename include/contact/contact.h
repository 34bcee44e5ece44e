/* libcontact: compiled, exactly contact integrators for a Hamiltonian H(x, u, p, t) given as text.
 *
 * Rules for every function:
 * - A function that can fail returns a status, and contact_last_error() then says why. A call that is refused changes
 *   nothing, and leaves a handle that it was to create NULL.
 * - No pointer may be NULL unless its description says so. Strings are UTF-8. No array or string of yours is kept.
 * - A state is 2n + 1 doubles: x1..xn, u, p1..pn. Every array comes with its length in elements, which must match.
 * - Options are "key=value" pairs separated by spaces or commas. NULL or "" gives the defaults. The options of each
 *   function are listed in options.md, which is installed in share/contact, and by contact_list_options.
 * - Creating one handle from another takes a snapshot, so handles may be changed and freed in any order.
 * - A handle belongs to whoever created it, until its free function. Every other pointer stays yours.
 * - Different handles may be used from different threads at once, and so may one handle through const pointers. A
 *   call that takes a handle without const must be the only one on it. A function with no handle is always safe.
 * - Any function may return CONTACT_ERROR_ARGUMENT, _MEMORY or _INTERNAL, and any with options _OPTION. One that
 *   builds or parses something may return _LIMIT. Each description ends with the further errors of its function.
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

/* 0, one of the codes below, or a callback's negative code. A code keeps its value in later versions. */
typedef int32_t contact_status;

enum {
  CONTACT_OK = 0,
  CONTACT_ERROR_ARGUMENT = 1,        /* a null pointer, a wrong length, or a number that is not allowed */
  CONTACT_ERROR_FORMULA = 2,         /* the text is not a formula */
  CONTACT_ERROR_OPTION = 3,          /* an unknown key or value, or options that cannot work together or with this H */
  CONTACT_ERROR_UNSUPPORTED = 4,     /* the request does not work with this Hamiltonian or this method */
  CONTACT_ERROR_PARAMETER = 5,       /* a parameter that H does not use, or one that has no value yet */
  CONTACT_ERROR_NO_STATE = 6,        /* stepping or reading before a state is set */
  CONTACT_ERROR_BLOW_UP = 7,         /* the flow of a piece reaches infinity within the step */
  CONTACT_ERROR_NOT_FINITE = 8,      /* a step overflowed, or left the domain of H */
  CONTACT_ERROR_MEMBERS_FAILED = 9,  /* some members of an ensemble have failed; the others took their steps */
  CONTACT_ERROR_SHORT_BUFFER = 10,   /* the text did not fit */
  CONTACT_ERROR_LIMIT = 11,          /* the problem is larger than a limit of the library */
  CONTACT_ERROR_MEMORY = 12,         /* an allocation failed */
  CONTACT_ERROR_BACKEND = 13,        /* machine code was asked for and is not available */
  CONTACT_ERROR_INTERNAL = 14,       /* a fault of the library */
  CONTACT_ERROR_NO_CONVERGENCE = 15, /* an implicit equation was not solved, or an adaptive lift ran out of steps */
  CONTACT_ERROR_SINGULAR = 16,       /* the Jacobian of a base map or of an implicit equation is singular */
  CONTACT_ERROR_CALLBACK = 17,       /* a callback returned a positive status, or threw an exception */
  CONTACT_ERROR_DERIVATIVE = 18,     /* a callback's derivatives do not agree with its values */
  CONTACT_ERROR_OUTSIDE_BOX = 19,    /* a step starts or ends outside the box of a surrogate or the range of a table */
  CONTACT_STOPPED = 20,              /* no failure: the run stands at an event that was to stop it */
  CONTACT_ERROR_CANCELLED = 21,      /* the progress callback ended the call */
  CONTACT_ERROR_TOLERANCE = 22,      /* no step size reaches the tolerance */
  CONTACT_ERROR_FILE = 23,           /* a file cannot be read or written */
  CONTACT_ERROR_CHECKPOINT = 24,     /* a file is not such a checkpoint, is damaged, or has a newer format */
  CONTACT_ERROR_MPI = 25             /* a call of MPI failed, in a function of contact_mpi.h */
};

/* The version of this interface, from 1. It rises with each release that adds something. */
CONTACT_API int32_t contact_abi_version(void);

/* The message of this thread's last failure, or "". It is never NULL and always UTF-8, and it lasts until this thread's
 * next failure. */
CONTACT_API const char* contact_last_error(void);

/* Writes the options that the function with this name takes, such as "contact_integrator_create", as
 * contact_integrator_describe writes its text. Each option has one line, with fields that are separated by tabs: its
 * key, its values, its default and its meaning. All but the key are for people to read, and a later version may append
 * fields. A key such as box.VARIABLE stands for box.x1, box.u and so on. Since ABI 2.
 * Errors: CONTACT_ERROR_OPTION for a name that is no function with options, _SHORT_BUFFER. */
CONTACT_API contact_status contact_list_options(const char* name, char* text, int64_t capacity, int64_t* needed);

/* ---- Hamiltonian: an ordered list of pieces, whose sum is H ---- */

typedef struct contact_hamiltonian contact_hamiltonian;

/* Makes an empty Hamiltonian with n >= 1 positions. Free it with contact_hamiltonian_free. */
CONTACT_API contact_status contact_hamiltonian_create(int64_t n, contact_hamiltonian** out);

/* Makes a Hamiltonian from a model, such as "positions a; g = 9.81; L = a'^2/2 + g*cos(a)", or from a plain formula.
 * Free it with contact_hamiltonian_free. All later formulas for it, and for the handles that are made from it, use the
 * model's names. Unless the model says otherwise, n is the least with which the text can be read, such as 3 for
 * "x1*p3". A formula such as "sum(i=1:n, p[i]^2)" works for any number of positions, so give that number as in "n=100".
 * It takes the options of contact_hamiltonian_add_formula too. Since ABI 2.
 * Errors: CONTACT_ERROR_FORMULA. */
CONTACT_API contact_status contact_hamiltonian_parse(const char* model, const char* options, contact_hamiltonian** out);

/* Adds a piece, such as "p^2/2 + x^2/2 + gamma*u". Its options choose a lift, a gadget or a surrogate for it, as in
 * "lift=gauss substeps=2". With options it is never regrouped with other pieces.
 * Errors: CONTACT_ERROR_FORMULA. */
CONTACT_API contact_status contact_hamiltonian_add_formula(contact_hamiltonian* hamiltonian, const char* formula,
                                                           const char* options);

/* Adds a table, which is a function of one argument: the cubic spline with not-a-knot ends through `length` points.
 * There must be at least two points, and their arguments must all rise or all fall. Formulas that are added afterwards
 * may call the table by its name, as in "F(t)". If the text of contact_hamiltonian_parse calls tables, name them there
 * with the option "tables=F;G", and add them afterwards. A run that leaves the range of a table fails with
 * CONTACT_ERROR_OUTSIDE_BOX. There are no options yet. Since ABI 2. */
CONTACT_API contact_status contact_hamiltonian_add_table(contact_hamiltonian* hamiltonian, const char* name,
                                                         const double* arguments, const double* values, int64_t length,
                                                         const char* options);

/* Callbacks get the pointer `user`, which must outlive every handle made from the Hamiltonian, and an array y of
 * `length` finite values. Their outputs start as zeros, and matrices are column-major. They return CONTACT_OK, or a
 * negative code of their own, which fails the step and reaches the caller unchanged. A callback runs on the thread
 * that called the library, unless it has the option thread_safe=yes, and must not use the handle that is running it. */

/* A function and its derivative by y, at the time t:
 *   kind        y          value                      derivative
 *   kinetic     p          T(p); t is always 0        the gradient
 *   potential   x          V(x, t)                    the gradient
 *   strict      x, p       K(x, p, t)                 the gradient
 *   general     x, u, p    H(x, u, p, t)              the gradient
 *   base_field  x, u       the n + 1 rates x', u'     their Jacobian; the piece is H = x'.p - u'
 */
typedef contact_status (*contact_function)(void* user, double t, const double* y, int64_t length, double* value,
                                           double* derivative);

/* Adds a piece that is such a function. It takes the options of a lift, which keep it from being regrouped with other
 * pieces, and thread_safe, which changes no result.
 * Errors: CONTACT_ERROR_OPTION for an unknown kind. */
CONTACT_API contact_status contact_hamiltonian_add_function(contact_hamiltonian* hamiltonian, const char* kind,
                                                            contact_function function, void* user, const char* options);

/* Gives second derivatives to the last piece, which must be a function. Only tracking needs them. `function` gets the
 * same t and y as the piece, and writes the Hessian to `derivative`. For a base_field it writes n + 1 matrices, which
 * are the derivatives of the Jacobian by each variable in turn. Its `value` has room for the first derivatives, and is
 * not read. The option thread_safe of the piece holds for this function too. */
CONTACT_API contact_status contact_hamiltonian_add_second_derivatives(contact_hamiltonian* hamiltonian,
                                                                      contact_function function, void* user);

/* One step of your own method, which replaces y at the time t by y at t + h, for h of either sign:
 *   kind        y          extra
 *   symplectic  x, p       G, where dG is the new p.dx less the old; the step adds it to u
 *   base_map    x, u       the Jacobian of the new y by the old
 *   flow        x, u, p    the conformal factor c, of an exact contact flow
 */
typedef contact_status (*contact_method)(void* user, double t, double h, double* y, int64_t length, double* extra);

/* Adds a piece that this method integrates. It stays one piece, whatever split says. Its options tell the library
 * what the method is like, as in "order=2 symmetric=yes". The kinds symplectic and base_map must give their order.
 * Errors: CONTACT_ERROR_OPTION for an unknown kind. */
CONTACT_API contact_status contact_hamiltonian_add_method(contact_hamiltonian* hamiltonian, const char* kind,
                                                          contact_method method, void* user, const char* options);

/* Compares the derivatives that every callback gives at the time t and the state z with differences of its values.
 * Methods take a step of size h. Returns CONTACT_ERROR_DERIVATIVE for the first that is wrong, and the message gives
 * the component and both numbers.
 * Errors: CONTACT_ERROR_DERIVATIVE, _NOT_FINITE, _CALLBACK, or a callback's own. */
CONTACT_API contact_status contact_hamiltonian_check_callbacks(const contact_hamiltonian* hamiltonian, double t,
                                                               double h, const double* z, int64_t length);

/* Reads a size. So far the only name is n, the number of positions. Since ABI 2.
 * Errors: CONTACT_ERROR_OPTION for an unknown name. */
CONTACT_API contact_status contact_hamiltonian_get_size(const contact_hamiltonian* hamiltonian, const char* name,
                                                        int64_t* size);

/* Freeing NULL does nothing. */
CONTACT_API void contact_hamiltonian_free(contact_hamiltonian* hamiltonian);

/* ---- Integrator: one trajectory ---- */

typedef struct contact_integrator contact_integrator;

/* Chooses and compiles a method for H. Free the integrator with contact_integrator_free. Options such as "order=8" or
 * "scheme=strang" override that choice. With "tolerance=1e-10" or "tolerance=auto", advance and sample choose their own
 * steps, and keep the relative error of each component in each step within the tolerance.
 * Errors: CONTACT_ERROR_BACKEND, with backend=jit. */
CONTACT_API contact_status contact_integrator_create(const contact_hamiltonian* hamiltonian, const char* options,
                                                     contact_integrator** out);

/* Gives a parameter of H, such as "gamma" or "m[3]", a finite value. Keeps the state and the conformal factor.
 * Errors: CONTACT_ERROR_PARAMETER. */
CONTACT_API contact_status contact_integrator_set_parameter(contact_integrator* integrator, const char* name,
                                                            double value);

/* Sets all of an indexed parameter such as "m": values[i - 1] is m[i]. `length` is the highest index that H uses.
 * Errors: CONTACT_ERROR_PARAMETER. */
CONTACT_API contact_status contact_integrator_set_parameter_array(contact_integrator* integrator, const char* name,
                                                                  const double* values, int64_t length);

/* Sets the time and the state, all finite, and so starts a new run: the conformal factor is 1, the pole count 0, a
 * tracked Jacobian the identity, and no event has occurred. */
CONTACT_API contact_status contact_integrator_set_state(contact_integrator* integrator, double t, const double* z,
                                                        int64_t length);

/* Starts a new run, as contact_integrator_set_state does, from values that are given by name. For example, the names
 * "a;b'" take the position a and the velocity of b. `length` is the number of names, and if it is 0, `values` may be
 * NULL. Velocities are converted to momenta, so set the parameters first. What you do not name is 0. But if you name no
 * momentum, and you name a velocity or the model has a Lagrangian, the other positions start at rest. Since ABI 2.
 * Errors: CONTACT_ERROR_PARAMETER; _SINGULAR if the mass matrix of a Lagrangian is singular there; _LIMIT; where
 * velocities are used, those of contact_integrator_evaluate for H. */
CONTACT_API contact_status contact_integrator_set_start(contact_integrator* integrator, double t, const char* names,
                                                        const double* values, int64_t length);

/* Takes steps >= 0 steps of size h, which is finite, not zero and of either sign. If a step fails, the time, the state
 * and the conformal factor stay at the last completed step.
 * Errors: CONTACT_ERROR_NO_STATE or _PARAMETER, before any step; for a step that fails,
 * _BLOW_UP, _NOT_FINITE, _NO_CONVERGENCE, _SINGULAR, _OUTSIDE_BOX, _CALLBACK, or a callback's own; _CANCELLED; and
 * CONTACT_STOPPED at an event. */
CONTACT_API contact_status contact_integrator_step(contact_integrator* integrator, double h, int64_t steps);

/* Takes steps of size |h| toward t_end, in either direction, and ends on t_end exactly. The last step is shorter if it
 * must be. A remainder that is only a rounding error does not become a step of its own.
 * With the option tolerance, the run chooses its steps, and |h| is the largest step allowed, or 0 for no limit. The
 * steps never skip a short pulse or a thin wall in a formula. They may skip one in a callback, so let h limit the step
 * there. The first step of a run is under a thousandth of the way to t_end. A later step that is longer than that is at
 * most four times as long as the longest step before it.
 * Errors: those of contact_integrator_step; with a tolerance also _TOLERANCE, if no step is short enough. */
CONTACT_API contact_status contact_integrator_advance(contact_integrator* integrator, double t_end, double h);

/* Advances as contact_integrator_advance does, and evaluates the formulas, as contact_integrator_evaluate does, at
 * `count` times. The times must lie from now to t_end, in the order in which the run meets them. Each is reached by a
 * step on a copy of the state, so sampling does not change the run. `values` gets all the formulas for the first time,
 * then all for the second, and so on. If the run ends early, the values for the later times are NaN.
 * Errors: those of contact_integrator_step and of contact_integrator_evaluate. */
CONTACT_API contact_status contact_integrator_sample(contact_integrator* integrator, double t_end, double h,
                                                     const double* times, int64_t count, const char* formulas,
                                                     double* values, int64_t length);

/* Finds an h with which contact_integrator_advance reaches t_end within the tolerance, without moving the run. *error
 * is an estimate of the largest error on the way. Each component of the state counts relative to the largest size that
 * it reaches, and log|c| relative to at least 1.
 * If the integrator has the option tolerance, that option is tightened as needed, and h is the largest step. The run is
 * then checked only until an event stops it. Otherwise h is a fixed step, which also suits the run beyond a stop if
 * possible. Unless you gave `order` or `scheme`, the integrator then changes to the scheme with the fewest operations.
 * If the tolerance is out of reach, nothing changes but *error, which is that of the best trial, or infinity. The
 * option max_steps limits the steps that the run may need.
 * Errors: CONTACT_ERROR_TOLERANCE; those of contact_integrator_advance if the run cannot go on, or a callback fails. */
CONTACT_API contact_status contact_integrator_choose_step(contact_integrator* integrator, double t_end,
                                                          double tolerance, const char* options, double* h,
                                                          double* error);

/* A progress callback gets the time that a call has reached, and the fraction of the call that is done. It runs on the
 * calling thread, and must not use the handle. It returns CONTACT_OK to go on. Any other status ends the call after the
 * last completed step. The call then returns that status if it is negative, and else CONTACT_ERROR_CANCELLED. */
typedef contact_status (*contact_progress)(void* user, double t, double fraction);

/* Sets a callback that step, advance, sample and choose_step call about ten times a second, or after each number of
 * steps that the option every gives. For choose_step, the time and the fraction are those of the present trial run. A
 * NULL `progress` removes the callback, and `user` may be NULL. */
CONTACT_API contact_status contact_integrator_set_progress(contact_integrator* integrator, contact_progress progress,
                                                           void* user, const char* options);

/* Reads the time and the state.
 * Errors: CONTACT_ERROR_NO_STATE. */
CONTACT_API contact_status contact_integrator_get_state(const contact_integrator* integrator, double* t, double* z,
                                                        int64_t length);

/* Reads log|c| and the sign (1 or -1) of c, the factor by which the steps since set_state have scaled du - p.dx.
 * Errors: CONTACT_ERROR_NO_STATE. */
CONTACT_API contact_status contact_integrator_get_conformal(const contact_integrator* integrator, double* log_factor,
                                                            int32_t* sign);

/* Reads the number of poles of p crossed since set_state: those crossed forwards in time less those crossed backwards.
 * Only a Hamiltonian that is affine in p crosses any.
 * Errors: CONTACT_ERROR_NO_STATE. */
CONTACT_API contact_status contact_integrator_get_poles(const contact_integrator* integrator, int64_t* poles);

/* Evaluates formulas, which are separated by ";", at the time and the state. They may use the parameters of H, and
 * unless it has parameters of these names, also H itself and log_conformal, which is log|c|. A variable with a
 * prime, such as x', is its rate. While they are tracked, jacobian[k] is entry k, from 1, of the array of
 * contact_integrator_get_jacobian, and lyapunov[k] is the k-th largest exponent so far, or NaN if there is none yet.
 * `length` is the number of formulas. NULL stands for the 2n + 1 values of the state.
 * Errors: CONTACT_ERROR_NO_STATE, _FORMULA, _PARAMETER; for H, _UNSUPPORTED if a piece is a method, or the error of a
 * callback. */
CONTACT_API contact_status contact_integrator_evaluate(const contact_integrator* integrator, const char* formulas,
                                                       double* values, int64_t length);

/* From now on, logs the zeros of a formula, which may use the same names as in contact_integrator_evaluate. Each zero
 * is found and logged once, however long the step is, and so is a zero at the start. Events are numbered from 0 as they
 * are added. With the options "direction=rising stop=yes", for example, only the zeros at which the formula rises
 * count, and each ends the call with CONTACT_STOPPED. With an option such as log="x; H", the log gets the values of
 * these formulas in place of the state.
 * Errors: CONTACT_ERROR_FORMULA, _PARAMETER, _UNSUPPORTED. */
CONTACT_API contact_status contact_integrator_add_event(contact_integrator* integrator, const char* formula,
                                                        const char* options);

/* Removes all events, and empties their log. */
CONTACT_API contact_status contact_integrator_clear_events(contact_integrator* integrator);

/* Takes the oldest `count` zeros out of the log, and gives the event, the time and the state of each. The sizes "zeros"
 * and "logged" of contact_integrator_get_size tell how many zeros there are, and how many values each has in z. If an
 * event logs fewer values, NaN fills the rest. `length` is count * logged. For no zeros, the arrays may be NULL. */
CONTACT_API contact_status contact_integrator_take_zeros(contact_integrator* integrator, int64_t* event, double* t,
                                                         int64_t count, double* z, int64_t length);

/* Computes the exact derivative of the steps as the run goes, from the present state on, and anew from each set_state.
 * At a fixed step that does not change the run. With a tolerance, the steps are chosen so that the derivative meets the
 * tolerance too. A step whose derivative is not finite fails.
 *   kind      what is tracked
 *   jacobian  the derivative of the state by the starting state, and by the parameters of the option
 *             parameters=NAME;NAME...
 *   lyapunov  the Lyapunov exponents
 *   none      nothing, as at first
 * By default the Lyapunov exponents are those of all 2n + 1 variables. Some of them belong only to the contact
 * extension of the system: Lorenz's equations as an H that is affine in p have 14.57 on top, and not 0.906. The option
 * variables=physical gives those of x and u if H is affine in p, those of x and p if u does not act back on them, and
 * otherwise all. count=K keeps the K largest, and after=T leaves out the run before the time T.
 * Errors: CONTACT_ERROR_PARAMETER, _BACKEND; _UNSUPPORTED for a callback without second derivatives. */
CONTACT_API contact_status contact_integrator_track(contact_integrator* integrator, const char* kind,
                                                    const char* options);

/* Reads the tracked Jacobian, column by column: 2n + 1 rows, by each starting variable and then by each parameter.
 * Errors: CONTACT_ERROR_NO_STATE, also if it is not tracked. */
CONTACT_API contact_status contact_integrator_get_jacobian(const contact_integrator* integrator, double* jacobian,
                                                           int64_t length);

/* Reads the Lyapunov exponents over the time for which they have been tracked, the largest first. There are 2n + 1,
 * unless options of contact_integrator_track have asked for fewer.
 * Errors: CONTACT_ERROR_NO_STATE, also if they are not tracked, or no time has passed. */
CONTACT_API contact_status contact_integrator_get_lyapunov(const contact_integrator* integrator, double* exponents,
                                                           int64_t length);

/* Measures how far a step of size h from the present state is from a contact map, without moving the run. With the
 * exact Jacobian J and a = du - p.dx, the defect is |aJ - ca| / (|a| |J|). A callback's derivatives are trusted.
 * Errors: those of contact_integrator_track, and of a step that fails. */
CONTACT_API contact_status contact_integrator_get_defect(const contact_integrator* integrator, double h,
                                                         double* defect);

/* Reads a size, so that a program can make its arrays for an integrator that it has loaded:
 *   n          the number of positions
 *   zeros      the number of zeros in the log of the events
 *   logged     the number of values for each zero: 2n + 1, unless an event has the option log
 *   columns    of the tracked Jacobian, or 0 if there is none
 *   exponents  the number of Lyapunov exponents that are tracked
 * Errors: CONTACT_ERROR_OPTION for an unknown name. */
CONTACT_API contact_status contact_integrator_get_size(const contact_integrator* integrator, const char* name,
                                                       int64_t* size);

/* Writes names, separated by ";", as contact_integrator_describe writes its text. If there are none, the text is empty.
 *   kind        the names
 *   variables   the 2n + 1 of the state, in its order: x;u;p, or x1;x2;u;p1;p2 and so on, or the model's own
 *   parameters  all of them, in no promised order, also those with a default. An element such as m[3] is one name
 *   used        t if a formula of H mentions the time or H has a callback, and n if a formula mentions n and no
 *               statement of a model gives its meaning
 * Since ABI 2.
 * Errors: CONTACT_ERROR_OPTION for an unknown kind, _SHORT_BUFFER. */
CONTACT_API contact_status contact_integrator_get_names(const contact_integrator* integrator, const char* kind,
                                                        char* text, int64_t capacity, int64_t* needed);

/* Describes the method, for people to read: its pieces, flows, scheme, order, cost and back end. *needed is the size of
 * the text, including its final NUL. To ask only for that size, pass a NULL text with the capacity 0. A buffer that is
 * too short gets as much as fits, and ends with a NUL.
 * Errors: CONTACT_ERROR_SHORT_BUFFER. */
CONTACT_API contact_status contact_integrator_describe(const contact_integrator* integrator, char* text,
                                                       int64_t capacity, int64_t* needed);

/* Writes, as describe does, the equations of motion for people to read, and before them the H of a model. A system of
 * more than 12 positions is abridged. Since ABI 2.
 * Errors: CONTACT_ERROR_UNSUPPORTED if a piece is a method, _LIMIT, _NOT_FINITE, _SHORT_BUFFER. */
CONTACT_API contact_status contact_integrator_get_equations(const contact_integrator* integrator, char* text,
                                                            int64_t capacity, int64_t* needed);

/* Writes, as describe does, a formula for the modified Hamiltonian: the series in the step size h whose exact flow for
 * the time h is a step of this method. A piece that is a callback, or whose own error would be among the terms, gets
 * CONTACT_ERROR_UNSUPPORTED. The options give the last power and the name of the step size, as in "through=6 step=tau".
 * Errors: CONTACT_ERROR_UNSUPPORTED, _NOT_FINITE if a coefficient overflows, _SHORT_BUFFER. */
CONTACT_API contact_status contact_integrator_get_modified_hamiltonian(const contact_integrator* integrator,
                                                                       const char* options, char* text,
                                                                       int64_t capacity, int64_t* needed);

/* Writes a checkpoint: the Hamiltonian, the method, the parameters, the run, its events and what it tracks. A file that
 * is there already is replaced at one stroke, and stays whole if the call or the machine fails.
 * Errors: CONTACT_ERROR_FILE. */
CONTACT_API contact_status contact_integrator_save(const contact_integrator* integrator, const char* path);

/* Makes the integrator that was saved, with no progress callback. Free it with contact_integrator_free. `callbacks` is
 * NULL, or a Hamiltonian with the same callback pieces in the same order; its formulas are not read. Option: backend.
 * Errors: CONTACT_ERROR_FILE, _CHECKPOINT, _BACKEND. */
CONTACT_API contact_status contact_integrator_load(const char* path, const contact_hamiltonian* callbacks,
                                                   const char* options, contact_integrator** out);

/* Writes the bytes that contact_integrator_save would put in a file. *needed is their number. NULL bytes with capacity
 * 0 ask for that number alone, and a buffer that is too short is left as it was. Since ABI 2.
 * Errors: CONTACT_ERROR_SHORT_BUFFER. */
CONTACT_API contact_status contact_integrator_save_to_memory(const contact_integrator* integrator, void* bytes,
                                                             int64_t capacity, int64_t* needed);

/* As contact_integrator_load, from the `size` bytes of a checkpoint. Since ABI 2.
 * Errors: CONTACT_ERROR_CHECKPOINT, _BACKEND. */
CONTACT_API contact_status contact_integrator_load_from_memory(const void* bytes, int64_t size,
                                                               const contact_hamiltonian* callbacks,
                                                               const char* options, contact_integrator** out);

/* Freeing NULL does nothing. */
CONTACT_API void contact_integrator_free(contact_integrator* integrator);

/* ---- Ensemble: many trajectories of one method, on vectors and threads ---- */

typedef struct contact_ensemble contact_ensemble;

/* Makes count >= 1 members with the integrator's method, tolerance, parameters, events and tracking, and no states.
 * Free the ensemble with contact_ensemble_free. The option threads limits the number of threads.
 * Errors: CONTACT_ERROR_BACKEND. */
CONTACT_API contact_status contact_ensemble_create(const contact_integrator* integrator, int64_t count,
                                                   const char* options, contact_ensemble** out);

/* Sets the time and count * (2n + 1) finite values, one member after another. Resets every member's status, conformal
 * factor, pole count and what it tracks, and empties the log of the events. */
CONTACT_API contact_status contact_ensemble_set_states(contact_ensemble* ensemble, double t, const double* z,
                                                       int64_t length);

/* Does the same with values that are given by name, as for contact_integrator_set_start, one member after another.
 * Since ABI 2.
 * Errors: those of contact_integrator_set_start. */
CONTACT_API contact_status contact_ensemble_set_starts(contact_ensemble* ensemble, double t, const char* names,
                                                       const double* values, int64_t length);

/* Gives a parameter one finite value for all members (length 1) or one for each (length count).
 * Errors: CONTACT_ERROR_PARAMETER. */
CONTACT_API contact_status contact_ensemble_set_parameter(contact_ensemble* ensemble, const char* name,
                                                          const double* values, int64_t length);

/* As contact_integrator_set_parameter_array, with the same values for all members.
 * Errors: CONTACT_ERROR_PARAMETER. */
CONTACT_API contact_status contact_ensemble_set_parameter_array(contact_ensemble* ensemble, const char* name,
                                                                const double* values, int64_t length);

/* Steps every running member. A member that fails stays at its last completed step, and the others go on. This and
 * every later call then returns CONTACT_ERROR_MEMBERS_FAILED, until set_states. A member that meets an event with
 * stop=yes stays there with the status CONTACT_STOPPED. That is no failure, so the call returns CONTACT_OK.
 * Errors: CONTACT_ERROR_NO_STATE, _PARAMETER or _BACKEND, before any step; _MEMBERS_FAILED; _CANCELLED. */
CONTACT_API contact_status contact_ensemble_step(contact_ensemble* ensemble, double h, int64_t steps);

/* As contact_integrator_advance. With a tolerance each member chooses its own steps, so a call that is cancelled leaves
 * each at its own time, from which the next call goes on.
 * Errors: those of contact_ensemble_step. */
CONTACT_API contact_status contact_ensemble_advance(contact_ensemble* ensemble, double t_end, double h);

/* As contact_integrator_sample. For each time, the values are ordered as in contact_ensemble_evaluate. A member has NaN
 * for the times that it does not reach, and for times that it had passed before this call. If only the step to a sample
 * fails, the member goes on, but this call returns CONTACT_ERROR_MEMBERS_FAILED.
 * Errors: those of contact_ensemble_step and of contact_integrator_evaluate. */
CONTACT_API contact_status contact_ensemble_sample(contact_ensemble* ensemble, double t_end, double h,
                                                   const double* times, int64_t count, const char* formulas,
                                                   double* values, int64_t length);

/* As contact_integrator_set_progress. */
CONTACT_API contact_status contact_ensemble_set_progress(contact_ensemble* ensemble, contact_progress progress,
                                                         void* user, const char* options);

/* As contact_integrator_evaluate, for one member after another, each at its own time.
 * Errors: the same. */
CONTACT_API contact_status contact_ensemble_evaluate(const contact_ensemble* ensemble, const char* formulas,
                                                     double* values, int64_t length);

/* Reads the time of the running members, or of the one that is farthest behind, and all states as set_states takes
 * them.
 * Errors: CONTACT_ERROR_NO_STATE. */
CONTACT_API contact_status contact_ensemble_get_states(const contact_ensemble* ensemble, double* t, double* z,
                                                       int64_t length);

/* Reads CONTACT_OK for each running member, and for each other the reason why it stopped. length is count.
 * Errors: CONTACT_ERROR_NO_STATE. */
CONTACT_API contact_status contact_ensemble_get_status(const contact_ensemble* ensemble, contact_status* status,
                                                       int64_t length);

/* Reads the time that each member's state belongs to, also if it has stopped or failed. length is count.
 * Errors: CONTACT_ERROR_NO_STATE. */
CONTACT_API contact_status contact_ensemble_get_times(const contact_ensemble* ensemble, double* t, int64_t length);

/* As contact_integrator_get_conformal, for each member. Both arrays have length count.
 * Errors: CONTACT_ERROR_NO_STATE. */
CONTACT_API contact_status contact_ensemble_get_conformal(const contact_ensemble* ensemble, double* log_factor,
                                                          int32_t* sign, int64_t length);

/* As contact_integrator_get_poles, for each member. length is count.
 * Errors: CONTACT_ERROR_NO_STATE. */
CONTACT_API contact_status contact_ensemble_get_poles(const contact_ensemble* ensemble, int64_t* poles, int64_t length);

/* As contact_integrator_take_zeros, with the number of each zero's member, from 0. The zeros that the log holds now are
 * ordered by member, and those of one member by time. To empty the log during a long run, have the progress callback
 * cancel the call, take the zeros, and repeat the call. That changes no result. Since ABI 2. */
CONTACT_API contact_status contact_ensemble_take_zeros(contact_ensemble* ensemble, int64_t* member, int64_t* event,
                                                       double* t, int64_t count, double* z, int64_t length);

/* As contact_integrator_get_jacobian, for one member after another, each at its own time. Since ABI 2.
 * Errors: CONTACT_ERROR_NO_STATE, also if they are not tracked. */
CONTACT_API contact_status contact_ensemble_get_jacobians(const contact_ensemble* ensemble, double* jacobians,
                                                          int64_t length);

/* As contact_integrator_get_lyapunov, for one member after another, each up to its own time. The exponents of a member
 * are NaN if no time has passed for it. Since ABI 2.
 * Errors: CONTACT_ERROR_NO_STATE, also if they are not tracked. */
CONTACT_API contact_status contact_ensemble_get_lyapunov(const contact_ensemble* ensemble, double* exponents,
                                                         int64_t length);

/* As contact_integrator_get_size, and also for the name members.
 * Errors: CONTACT_ERROR_OPTION for an unknown name. */
CONTACT_API contact_status contact_ensemble_get_size(const contact_ensemble* ensemble, const char* name, int64_t* size);

/* As contact_integrator_describe, with the ensemble's own back end, size and threads.
 * Errors: CONTACT_ERROR_SHORT_BUFFER. */
CONTACT_API contact_status contact_ensemble_describe(const contact_ensemble* ensemble, char* text, int64_t capacity,
                                                     int64_t* needed);

/* As contact_integrator_save, with every member's parameters, state, status, zeros and variations.
 * Errors: CONTACT_ERROR_FILE. */
CONTACT_API contact_status contact_ensemble_save(const contact_ensemble* ensemble, const char* path);

/* As contact_integrator_load. Free it with contact_ensemble_free. Options: backend, threads.
 * Errors: CONTACT_ERROR_FILE, _CHECKPOINT, _BACKEND. */
CONTACT_API contact_status contact_ensemble_load(const char* path, const contact_hamiltonian* callbacks,
                                                 const char* options, contact_ensemble** out);

/* As contact_integrator_save_to_memory. Since ABI 2.
 * Errors: CONTACT_ERROR_SHORT_BUFFER. */
CONTACT_API contact_status contact_ensemble_save_to_memory(const contact_ensemble* ensemble, void* bytes,
                                                           int64_t capacity, int64_t* needed);

/* As contact_ensemble_load, from the `size` bytes of a checkpoint. Since ABI 2.
 * Errors: CONTACT_ERROR_CHECKPOINT, _BACKEND. */
CONTACT_API contact_status contact_ensemble_load_from_memory(const void* bytes, int64_t size,
                                                             const contact_hamiltonian* callbacks, const char* options,
                                                             contact_ensemble** out);

/* Freeing NULL does nothing. */
CONTACT_API void contact_ensemble_free(contact_ensemble* ensemble);

/* ---- Formulas: the algebra of Hamiltonians, on states with n >= 1 positions ---- */

/* Writes formulas that are derived from others, as contact_integrator_describe writes its text. Several formulas are
 * separated by ";", in both directions, and each of the results parses back.
 *   operation     formulas  results
 *   poisson       A; B      {A, B} = A_p.B_x - A_x.B_p
 *   bracket       A; B      [A, B] = {A, B} + A_u E(B) - B_u E(A), the contact-Jacobi bracket
 *   euler         H         E(H) = H - p.H_p
 *   vector_field  H         the 2n + 1 rates of the state
 *   depth_one     H         s0; d0; s1; d1; ..., strict and prolonged, with H = s0 + d0 + [s1, d1] + ...
 *   surrogate     H         H with the terms that have no depth-one form replaced by polynomials
 *   value         C         the number that a formula such as pi/2 stands for, in digits that read back exactly. C may
 *                           use no name but pi, so neither n nor a parameter
 * The operations depth_one and surrogate take the options of a surrogate, and the others take none.
 * Errors: CONTACT_ERROR_FORMULA, _NOT_FINITE if a coefficient overflows, _SHORT_BUFFER. */
CONTACT_API contact_status contact_formula_derive(int64_t n, const char* operation, const char* formulas,
                                                  const char* options, char* text, int64_t capacity, int64_t* needed);

/* Finds the class of a Hamiltonian. *strict is 1 if it is free of u, and else 0. *degree is its degree as a polynomial
 * in p, or -1 if it is none. It is prolonged if that is 0 or 1.
 * Errors: CONTACT_ERROR_FORMULA. */
CONTACT_API contact_status contact_formula_classify(int64_t n, const char* formula, int32_t* strict, int64_t* degree);

/* ---- Map: contact maps that stand alone, applied one after another ---- */

typedef struct contact_map contact_map;

/* Makes the identity on states with n >= 1 positions. Free it with contact_map_free. */
CONTACT_API contact_status contact_map_create(int64_t n, contact_map** out);

/* Appends a map, given by formulas that are separated by ";". X and P are the new x and p, indexed like them.
 *   kind           formulas                     the map
 *   generating1    F(x, X)                      p = F_x,  P = -F_X,  u - F
 *   generating2    F(x, P)                      p = F_x,  X = F_P,   u + P.X - F
 *   generating3    F(p, X)                      x = -F_p, P = -F_X,  u - F - x.p
 *   generating4    F(p, P)                      x = -F_p, X = F_P,   u + P.X - x.p - F
 *   legendre       f(p), and maybe n shifts     X = p + shift, P = f_p - x, u - x.p + f
 *   gradient_step  f(x)                         X = x, P = p - f_x, u - f
 *   prolongation   the new x1..xn, u in x, u    with the p that makes it contact
 * It has no options yet: pass NULL or "".
 * Errors: CONTACT_ERROR_FORMULA, and _OPTION for an unknown kind. */
CONTACT_API contact_status contact_map_add_formula(contact_map* map, const char* kind, const char* formulas,
                                                   const char* options);

/* Appends a snapshot of `next`, with the values of its parameters. It may be the map itself. */
CONTACT_API contact_status contact_map_add_map(contact_map* map, const contact_map* next);

/* Gives a finite value to the parameter of this name in every part that the map has now.
 * Errors: CONTACT_ERROR_PARAMETER. */
CONTACT_API contact_status contact_map_set_parameter(contact_map* map, const char* name, double value);

/* Replaces the state z by its image, and gives log|c| and the sign of the map's conformal factor c there.
 * Errors: CONTACT_ERROR_PARAMETER, _NOT_FINITE, _NO_CONVERGENCE, _SINGULAR. */
CONTACT_API contact_status contact_map_apply(contact_map* map, double* z, int64_t length, double* log_factor,
                                             int32_t* sign);

/* Freeing NULL does nothing. */
CONTACT_API void contact_map_free(contact_map* map);

#ifdef __cplusplus
}
#endif

/* NOLINTEND(modernize-*) */

#endif /* CONTACT_CONTACT_H */
