/* Loads the library as a plug-in host does, with its symbols kept local, and takes a step with the named back end.
 * Usage: loader LIBRARY OPTIONS */
#include <contact/contact.h>
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* C has no cast from what dlsym returns to a pointer to a function. */
static void find(void* library, const char* name, void* function) {
  void* address = dlsym(library, name);
  if (address == NULL) exit(EXIT_FAILURE);
  memcpy(function, &address, sizeof address);
}

int main(int count, char** arguments) {
  void* library = count == 3 ? dlopen(arguments[1], RTLD_NOW | RTLD_LOCAL) : NULL;
  if (library == NULL) return EXIT_FAILURE;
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
  const int failed = create(1, &h) || add(h, "cos(x)", NULL) || compile(h, arguments[2], &run) || set(run, t, z, 3) ||
                     step(run, 1, 1) || get(run, &t, z, 3);
  printf("p = %.15f\n", z[2]);
  free_integrator(run);
  free_hamiltonian(h);
  return failed || fabs(z[2] - sin(1)) > 1e-15 ? EXIT_FAILURE : EXIT_SUCCESS;
}
