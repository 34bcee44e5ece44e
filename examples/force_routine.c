/* A damped pendulum whose potential is a routine, and whose other terms are a formula. */
#include <contact/contact.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void check(contact_status status) {
  if (status == CONTACT_OK) return;
  fprintf(stderr, "%s\n", contact_last_error());
  exit(EXIT_FAILURE);
}

/* V and its gradient, which is minus the force. */
static contact_status potential(void* user, double t, const double* x, int64_t n, double* value, double* gradient) {
  const double gravity = *(const double*)user;
  (void)t;
  for (int64_t i = 0; i < n; ++i) {
    *value -= gravity * cos(x[i]);
    gradient[i] = gravity * sin(x[i]);
  }
  return CONTACT_OK;
}

int main(void) {
  contact_hamiltonian* h = NULL;
  contact_integrator* run = NULL;
  double gravity = 1;
  double t = 0;
  double z[3] = {1, 0, 2};
  check(contact_hamiltonian_create(1, &h));
  check(contact_hamiltonian_add_formula(h, "p^2/20 + 0.2*u", NULL));
  check(contact_hamiltonian_add_function(h, "potential", potential, &gravity, NULL));
  check(contact_hamiltonian_check_callbacks(h, t, 0.1, z, 3));
  check(contact_integrator_create(h, NULL, &run));
  check(contact_integrator_set_state(run, t, z, 3));
  check(contact_integrator_step(run, 0.1, 100));
  check(contact_integrator_get_state(run, &t, z, 3));
  printf("x(%g) = %12.9f\n", t, z[0]); /* x(10) = -0.186371110 */
  contact_integrator_free(run);
  contact_hamiltonian_free(h);
}
