/* A forced, damped Duffing oscillator at 1000 frequencies, divided over the ranks. Start it with mpirun. */
#include <contact/contact_mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { kMembers = 1000, kSize = 3 };

static void check(contact_status status, const char* (*last_error)(void)) {
  if (status == CONTACT_OK) return;
  fprintf(stderr, "%s\n", last_error());
  MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
}

int main(int argc, char** argv) {
  contact_hamiltonian* h = NULL;
  contact_integrator* run = NULL;
  contact_mpi_ensemble* sweep = NULL;
  int provided = 0;
  int rank = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);

  check(contact_hamiltonian_create(1, &h), contact_last_error);
  check(contact_hamiltonian_add_formula(h, "p^2/2 + x^2/2 + x^4/4 + 0.2*u - 0.1*x*cos(omega*t)", NULL),
        contact_last_error);
  check(contact_integrator_create(h, NULL, &run), contact_last_error);
  check(contact_mpi_ensemble_create(run, kMembers, MPI_COMM_WORLD, NULL, &sweep), contact_mpi_last_error);

  /* Each rank sets its own members. A share may be empty. */
  int64_t first = 0;
  int64_t share = 0;
  check(contact_mpi_ensemble_get_size(sweep, "first", &first), contact_mpi_last_error);
  check(contact_mpi_ensemble_get_size(sweep, "share", &share), contact_mpi_last_error);
  double omega[kMembers];
  const double z[kMembers * kSize] = {0};
  for (int64_t i = 0; i < share; ++i) omega[i] = 0.5 + (double)(first + i) / 1000;
  check(contact_mpi_ensemble_set_parameter(sweep, "omega", omega, share), contact_mpi_last_error);
  check(contact_mpi_ensemble_set_states(sweep, 0, z, share * kSize), contact_mpi_last_error);

  /* Half of the run, a checkpoint, and the other half from there. */
  check(contact_mpi_ensemble_step(sweep, 0.1, 250), contact_mpi_last_error);
  check(contact_mpi_ensemble_save(sweep, "sweep.checkpoint"), contact_mpi_last_error);
  contact_mpi_ensemble_free(sweep);
  check(contact_mpi_ensemble_load("sweep.checkpoint", NULL, MPI_COMM_WORLD, NULL, &sweep), contact_mpi_last_error);
  check(contact_mpi_ensemble_step(sweep, 0.1, 250), contact_mpi_last_error);

  /* Rank 0 gets two values of every member. */
  double values[kMembers][2];
  check(contact_mpi_ensemble_evaluate(sweep, 0, "omega; x", &values[0][0], (int64_t)2 * kMembers),
        contact_mpi_last_error);
  if (rank == 0) {
    for (int i = 0; i < kMembers; i += 111) printf("omega = %5.3f, x(50) = %21.18f\n", values[i][0], values[i][1]);
  }

  contact_mpi_ensemble_free(sweep);
  contact_integrator_free(run);
  contact_hamiltonian_free(h);
  MPI_Finalize();
}
