// One ensemble over MPI ranks, against the same ranks as independent processes. It is a module of its own, so that only
// the ranks load MPI.
#include <contact/contact_mpi.h>

#include <cstdio>
#include <vector>

namespace {

void demand(contact_status status, const char* (*message)()) {
  if (status == CONTACT_OK) return;
  std::fprintf(stderr, "%s\n", message());
  MPI_Abort(MPI_COMM_WORLD, 1);
}

// From a common start until the last rank is done.
template <class Run>
double seconds_for_all(Run run) {
  MPI_Barrier(MPI_COMM_WORLD);
  const double start = MPI_Wtime();
  run();
  double seconds = MPI_Wtime() - start;
  MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  return seconds;
}

}  // namespace

// Every rank gives the starts of its own members. Rank 0 prints for each round the seconds apart and together.
extern "C" [[gnu::visibility("default")]] void bench_ranks(const contact_integrator* integrator, int64_t members,
                                                           const double* starts, int64_t length, double h,
                                                           int64_t steps, int64_t rounds) {
  int rank = 0;
  int ranks = 0;
  MPI_Init(nullptr, nullptr);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);

  contact_ensemble* own = nullptr;
  contact_mpi_ensemble* shared = nullptr;
  demand(contact_ensemble_create(integrator, members, "threads=1", &own), contact_last_error);
  demand(contact_mpi_ensemble_create(integrator, members * ranks, MPI_COMM_WORLD, "threads=1", &shared),
         contact_mpi_last_error);

  double t = 0;
  std::vector<double> z(static_cast<std::size_t>(length * ranks));
  const auto run_apart = [&] {
    demand(contact_ensemble_set_states(own, 0, starts, length), contact_last_error);
    demand(contact_ensemble_step(own, h, steps), contact_last_error);
    demand(contact_ensemble_get_states(own, &t, z.data(), length), contact_last_error);
  };
  const auto run_together = [&] {
    demand(contact_mpi_ensemble_set_states(shared, 0, starts, length), contact_mpi_last_error);
    demand(contact_mpi_ensemble_step(shared, h, steps), contact_mpi_last_error);
    demand(contact_mpi_ensemble_get_states(shared, 0, &t, z.data(), length * ranks), contact_mpi_last_error);
  };
  for (int64_t round = 0; round < rounds; ++round) {
    const double apart = seconds_for_all(run_apart);
    const double together = seconds_for_all(run_together);
    if (rank == 0) std::printf("%.9f %.9f\n", apart, together);
  }

  contact_mpi_ensemble_free(shared);
  contact_ensemble_free(own);
  MPI_Finalize();
}
