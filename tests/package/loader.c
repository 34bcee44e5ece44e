/* Loads the library as a plug-in host does, with its symbols kept local, steps with the named back end, and unloads it,
 * many times over.
 * Usage: loader LIBRARY OPTIONS */
#include <contact/contact.h>
#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* C has no cast from what dlsym returns to a pointer to a function. */
static void find(void* library, const char* name, void* function) {
  void* address = dlsym(library, name);
  if (address == NULL) exit(EXIT_FAILURE);
  memcpy(function, &address, sizeof address);
}

/* On two threads, if the library has them, which are still at work in OpenMP as it is unloaded. */
static int ensemble_fails(void* library, const contact_integrator* run) {
  enum { kMembers = 200, kLength = 3 * kMembers };
  contact_status (*create)(const contact_integrator*, int64_t, const char*, contact_ensemble**) = NULL;
  contact_status (*set)(contact_ensemble*, double, const double*, int64_t) = NULL;
  contact_status (*step)(contact_ensemble*, double, int64_t) = NULL;
  void (*free_ensemble)(contact_ensemble*) = NULL;
  find(library, "contact_ensemble_create", &create);
  find(library, "contact_ensemble_set_states", &set);
  find(library, "contact_ensemble_step", &step);
  find(library, "contact_ensemble_free", &free_ensemble);

  contact_ensemble* members = NULL;
  const double z[kLength] = {0};
  const int failed = create(run, kMembers, NULL, &members) || set(members, 0, z, kLength) || step(members, 1, 1);
  free_ensemble(members);
  return failed;
}

static int round_fails(const char* path, const char* options) {
  void* library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (library == NULL) return 1;
  contact_status (*create)(int64_t, contact_hamiltonian**) = NULL;
  contact_status (*add)(contact_hamiltonian*, const char*, const char*) = NULL;
  contact_status (*compile)(const contact_hamiltonian*, const char*, contact_integrator**) = NULL;
  contact_status (*set)(contact_integrator*, double, const double*, int64_t) = NULL;
  contact_status (*step)(contact_integrator*, double, int64_t) = NULL;
  contact_status (*get)(const contact_integrator*, double*, double*, int64_t) = NULL;
  void (*free_hamiltonian)(contact_hamiltonian*) = NULL;
  void (*free_integrator)(contact_integrator*) = NULL;
  find(library, "contact_hamiltonian_create", &create);
  find(library, "contact_hamiltonian_add_formula", &add);
  find(library, "contact_integrator_create", &compile);
  find(library, "contact_integrator_set_state", &set);
  find(library, "contact_integrator_step", &step);
  find(library, "contact_integrator_get_state", &get);
  find(library, "contact_hamiltonian_free", &free_hamiltonian);
  find(library, "contact_integrator_free", &free_integrator);

  /* The kernel calls sin and cos, whose addresses it cannot look up in the process. */
  contact_hamiltonian* h = NULL;
  contact_integrator* run = NULL;
  double t = 0;
  double z[3] = {1, 0, 0};
  const int failed = create(1, &h) || add(h, "cos(x)", NULL) || compile(h, options, &run) || set(run, t, z, 3) ||
                     step(run, 1, 1) || get(run, &t, z, 3) || ensemble_fails(library, run);
  free_integrator(run);
  free_hamiltonian(h);
  return dlclose(library) != 0 || failed || !(fabs(z[2] - sin(1)) <= 1e-15);
}

int main(int count, char** arguments) {
  for (int round = 0; round < 20; ++round) {
    if (count != 3 || round_fails(arguments[1], arguments[2])) return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
