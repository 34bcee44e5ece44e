/* A million trajectories in a double well with nonlinear friction, from the formula alone.
 *
 *   cc -O2 double_well.c $(pkg-config --cflags --libs contact) -lm
 */
#define _POSIX_C_SOURCE 199309L /* for clock_gettime */

#include <contact/contact.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { kMembers = 1000000, kSteps = 100, kSize = 3 };
static const char* const kFormula = "p^2/2 + (x^2-1)^2 + sigma*p^2*u";
static const double kEndTime = 2;

/* For sigma = 1: a start (x, u, p), and its end from extrapolation at 40 digits. */
static const double kStart[kSize] = {0.5, 0, 1};
static const double kEnd[kSize] = {0.6346262586438769, 0.10190009073335098, 0.2583919619432958};

static void check(contact_status status) {
  if (status == CONTACT_OK) return;
  fprintf(stderr, "%s\n", contact_last_error());
  exit(EXIT_FAILURE);
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* One step of size h from kStart, with one coordinate shifted. */
static void shifted_step(contact_integrator* integrator, double h, int coordinate, double shift, double* z) {
  double t = 0;
  for (int i = 0; i < kSize; ++i) z[i] = kStart[i] + (i == coordinate ? shift : 0);
  check(contact_integrator_set_state(integrator, t, z, kSize));
  check(contact_integrator_step(integrator, h, 1));
  check(contact_integrator_get_state(integrator, &t, z, kSize));
}

/* A contact map with Jacobian J has α(z̄)J = c·α(z), where α = (−p, 1, 0). This is the relative residual of that
 * equation. J comes from central differences of order 8, which are themselves good to about 1e-13. */
static double contact_defect(contact_integrator* integrator, double h) {
  static const double kWeights[4] = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
  const double spacing = 1.0 / 256;
  double jacobian[kSize][kSize] = {{0}};
  double above[kSize];
  double below[kSize];
  for (int j = 0; j < kSize; ++j) {
    for (int k = 0; k < 4; ++k) {
      shifted_step(integrator, h, j, (k + 1) * spacing, above);
      shifted_step(integrator, h, j, -(k + 1) * spacing, below);
      for (int i = 0; i < kSize; ++i) jacobian[i][j] += kWeights[k] * (above[i] - below[i]) / spacing;
    }
  }

  double end[kSize];
  double log_factor = 0;
  int32_t sign = 0;
  shifted_step(integrator, h, 0, 0, end);
  check(contact_integrator_get_conformal(integrator, &log_factor, &sign));
  const double alpha[kSize] = {-kStart[2], 1, 0};
  double residual = 0;
  double norm = 0;
  for (int j = 0; j < kSize; ++j) {
    residual = hypot(residual, jacobian[1][j] - end[2] * jacobian[0][j] - sign * exp(log_factor) * alpha[j]);
    for (int i = 0; i < kSize; ++i) norm = hypot(norm, jacobian[i][j]);
  }
  return residual / (hypot(1, end[2]) * norm);
}

int main(void) {
  contact_hamiltonian* hamiltonian = NULL;
  contact_integrator* integrator = NULL;
  contact_ensemble* ensemble = NULL;
  check(contact_hamiltonian_create(1, &hamiltonian));
  check(contact_hamiltonian_add_formula(hamiltonian, kFormula, NULL));
  check(contact_integrator_create(hamiltonian, NULL, &integrator));
  check(contact_integrator_set_parameter(integrator, "sigma", 1));
  check(contact_ensemble_create(integrator, kMembers, NULL, &ensemble));

  char plan[2048];
  int64_t needed = 0;
  check(contact_ensemble_describe(ensemble, plan, sizeof plan, &needed));
  printf("H = %s\n\n%s\n", kFormula, plan);

  /* Member 0 is the reference trajectory, and the others start further to the right. */
  static double z[kMembers][kSize];
  const int64_t length = (int64_t)kMembers * kSize;
  for (int member = 0; member < kMembers; ++member) {
    for (int i = 0; i < kSize; ++i) z[member][i] = kStart[i];
    z[member][0] += 0.5 * member / kMembers;
  }
  double t = 0;
  check(contact_ensemble_set_states(ensemble, t, z[0], length));
  const double start = seconds();
  check(contact_ensemble_step(ensemble, kEndTime / kSteps, kSteps));
  const double elapsed = seconds() - start;
  check(contact_ensemble_get_states(ensemble, &t, z[0], length));

  double error = 0;
  for (int i = 0; i < kSize; ++i) error = fmax(error, fabs(z[0][i] - kEnd[i]));
  const double defect = contact_defect(integrator, 0.5);
  printf("error against the reference: %.1e (t = %g, %d steps)\n", error, t, kSteps);
  printf("contact defect: %.1e (one step of h = 0.5, Jacobian by differences)\n", defect);
  printf("throughput: %.1f million member-steps a second (%d members in %.2f s)\n", 1e-6 * kMembers * kSteps / elapsed,
         kMembers, elapsed);

  contact_ensemble_free(ensemble);
  contact_integrator_free(integrator);
  contact_hamiltonian_free(hamiltonian);
  return error < 1e-9 && defect < 1e-12 ? EXIT_SUCCESS : EXIT_FAILURE;
}
