/* The resonance curve of a forced, damped Duffing oscillator: one member of an ensemble for each frequency. */
#include <contact/contact.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { kCount = 9, kSize = 3 };

static void check(contact_status status) {
  if (status == CONTACT_OK) return;
  fprintf(stderr, "%s\n", contact_last_error());
  exit(EXIT_FAILURE);
}

int main(void) {
  contact_hamiltonian* h = NULL;
  contact_integrator* run = NULL;
  contact_ensemble* sweep = NULL;
  double t = 0;
  double omega[kCount];
  double amplitude[kCount] = {0};
  double z[kCount * kSize] = {0};
  const int64_t length = sizeof z / sizeof *z;
  for (int i = 0; i < kCount; ++i) omega[i] = 0.5 + i / 8.0;

  check(contact_hamiltonian_create(1, &h));
  check(contact_hamiltonian_add_formula(h, "p^2/2 + x^2/2 + x^4/4 + 0.2*u - 0.1*x*cos(omega*t)", NULL));
  check(contact_integrator_create(h, NULL, &run));
  check(contact_ensemble_create(run, kCount, NULL, &sweep));
  check(contact_ensemble_set_parameter(sweep, "omega", omega, kCount));
  check(contact_ensemble_set_states(sweep, t, z, length));

  /* The transient dies out, and then the largest |x| is watched for longer than any period. */
  check(contact_ensemble_step(sweep, 0.1, 2000));
  for (int sample = 0; sample < 1300; ++sample) {
    check(contact_ensemble_step(sweep, 0.01, 1));
    check(contact_ensemble_get_states(sweep, &t, z, length));
    for (size_t i = 0; i < kCount; ++i) amplitude[i] = fmax(amplitude[i], fabs(z[kSize * i]));
  }
  for (int i = 0; i < kCount; ++i) printf("omega = %5.3f, amplitude = %11.9f\n", omega[i], amplitude[i]);

  contact_ensemble_free(sweep);
  contact_integrator_free(run);
  contact_hamiltonian_free(h);
}
