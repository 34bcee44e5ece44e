#include <contact/contact.h>
#include <stdio.h>
#include <stdlib.h>

static void check(contact_status status) {
  if (status == CONTACT_OK) return;
  fprintf(stderr, "%s\n", contact_last_error());
  exit(EXIT_FAILURE);
}

int main(void) {
  contact_hamiltonian* h = NULL;
  contact_integrator* run = NULL;
  double t = 0;
  double z[3] = {1, 0, 0}; /* x, u, p */
  check(contact_hamiltonian_create(1, &h));
  check(contact_hamiltonian_add_formula(h, "p^2/2 + x^2/2 + gamma*u", NULL));
  check(contact_integrator_create(h, "tolerance=auto", &run));
  check(contact_integrator_set_parameter(run, "gamma", 0.3));
  check(contact_integrator_set_state(run, t, z, 3));
  check(contact_integrator_advance(run, 20, 0)); /* to t = 20, with no limit on the step */
  check(contact_integrator_get_state(run, &t, z, 3));
  printf("x(%g) = %12.9f\n", t, z[0]); /* x(20) =  0.036025405 */
  contact_integrator_free(run);
  contact_hamiltonian_free(h);
}
