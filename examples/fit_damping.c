/* Fits the friction of a pendulum, and the speed at which it was let go, to measured angles. Gauss-Newton takes its
 * derivatives from the exact Jacobian of the run. */
#include <contact/contact.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { kPoints = 40, kRows = 3, kByP = 2, kByGamma = 3 };
static const double step_size = 0.1;

static void check(contact_status status) {
  if (status == CONTACT_OK) return;
  fprintf(stderr, "%s\n", contact_last_error());
  exit(EXIT_FAILURE);
}

static void let_go(contact_integrator* run, double gamma, double speed) {
  const double z[kRows] = {1, 0, speed};
  check(contact_integrator_set_parameter(run, "gamma", gamma));
  check(contact_integrator_set_state(run, 0, z, kRows));
}

int main(void) {
  contact_hamiltonian* h = NULL;
  contact_integrator* run = NULL;
  check(contact_hamiltonian_create(1, &h));
  check(contact_hamiltonian_add_formula(h, "p^2/2 - cos(x) + gamma*u", NULL));
  check(contact_integrator_create(h, NULL, &run));

  /* The data: a run with gamma = 0.25 and p = 0.4, read to three decimals. */
  double times[kPoints];
  double angles[kPoints];
  for (int i = 0; i < kPoints; ++i) times[i] = 0.5 * (i + 1);
  let_go(run, 0.25, 0.4);
  check(contact_integrator_sample(run, times[kPoints - 1], step_size, times, kPoints, "x", angles, kPoints));
  for (int i = 0; i < kPoints; ++i) angles[i] = round(1000 * angles[i]) / 1000;

  double gamma = 0.1;
  double speed = 0;
  double change = 1;
  check(contact_integrator_track(run, "jacobian", "parameters=gamma"));
  for (int iteration = 0; iteration < 20 && change > 1e-10; ++iteration) {
    double normal[3] = {0}; /* the symmetric matrix of the normal equations */
    double right[2] = {0};
    let_go(run, gamma, speed);
    for (int i = 0; i < kPoints; ++i) {
      double x = 0;
      double jacobian[kRows + 1][kRows]; /* by columns */
      check(contact_integrator_advance(run, times[i], step_size));
      check(contact_integrator_evaluate(run, "x", &x, 1));
      check(contact_integrator_get_jacobian(run, &jacobian[0][0], sizeof jacobian / sizeof(double)));
      const double a = jacobian[kByGamma][0];
      const double b = jacobian[kByP][0];
      normal[0] += a * a;
      normal[1] += a * b;
      normal[2] += b * b;
      right[0] += a * (angles[i] - x);
      right[1] += b * (angles[i] - x);
    }
    const double determinant = normal[0] * normal[2] - normal[1] * normal[1];
    const double to_gamma = (normal[2] * right[0] - normal[1] * right[1]) / determinant;
    const double to_speed = (normal[0] * right[1] - normal[1] * right[0]) / determinant;
    gamma += to_gamma;
    speed += to_speed;
    change = hypot(to_gamma, to_speed);
  }
  printf("gamma = %.3f, p(0) = %.3f\n", gamma, speed);
  contact_integrator_free(run);
  contact_hamiltonian_free(h);
  return change > 1e-10 ? EXIT_FAILURE : EXIT_SUCCESS;
}
