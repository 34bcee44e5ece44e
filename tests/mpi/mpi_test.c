/* Run on three ranks, in an empty folder. The reference is an ensemble of libcontact that has all members.
 * With the argument "crash" a rank is killed within a save, and "recover" then goes on from what is left. */
#define _GNU_SOURCE
#include <contact/contact_mpi.h>
#include <glob.h>
#include <math.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { kRanks = 3, kMost = 40, kMany = 400001, kSize = 3, kTimes = 3 };
static const char* const kDuffing = "p^2/2 + x^2/2 + x^4/4 + 0.2*u - 0.1*x*cos(w*t)*exp(-w)";

static int rank;

static void expect_at(int line, int holds, const char* what) {
  if (holds) return;
  fprintf(stderr, "rank %d, line %d: %s\n%s\n%s\n", rank, line, what, contact_mpi_last_error(), contact_last_error());
  exit(EXIT_FAILURE);
}

#define EXPECT(condition) expect_at(__LINE__, condition, #condition)
#define OK(call) EXPECT((call) == CONTACT_OK)
#define FAILS(call, status, words) EXPECT((call) == (status) && strstr(contact_mpi_last_error(), words) != NULL)

/* ---- Stand-ins for what the library calls ---- */

static int reductions;
static int is_broken;
static int syncs_to_live = -1;

int MPI_Allreduce(const void* sendbuf, void* recvbuf, int count, MPI_Datatype datatype, MPI_Op op, MPI_Comm comm) {
  ++reductions;
  if (!is_broken) return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
  MPI_Comm_call_errhandler(comm, MPI_ERR_OTHER); /* as MPI does, so the default handler would end the test */
  return MPI_ERR_OTHER;
}

int fsync(int fd) {
  if (syncs_to_live == 0) raise(SIGKILL);
  if (syncs_to_live > 0) --syncs_to_live;
  return (int)syscall(SYS_fsync, fd);
}

/* ---- Members ---- */

static contact_integrator* integrator_with(const char* formula, const char* options) {
  contact_hamiltonian* h = NULL;
  contact_integrator* run = NULL;
  OK(contact_hamiltonian_create(1, &h));
  OK(contact_hamiltonian_add_formula(h, formula, NULL));
  OK(contact_integrator_create(h, options, &run));
  contact_hamiltonian_free(h);
  return run;
}

static contact_integrator* integrator_of(const char* formula) { return integrator_with(formula, "order=2"); }

static int64_t size_of(const contact_mpi_ensemble* ensemble, const char* name) {
  int64_t size = -1;
  OK(contact_mpi_ensemble_get_size(ensemble, name, &size));
  return size;
}

static int same_bits(const void* a, const void* b, int64_t doubles) {
  return memcmp(a, b, (size_t)doubles * sizeof(double)) == 0;
}

static double all_w[kMost];
static double all_z[kMost * kSize];

static contact_mpi_ensemble* divided(const contact_integrator* run, int64_t count, MPI_Comm comm) {
  contact_mpi_ensemble* ensemble = NULL;
  OK(contact_mpi_ensemble_create(run, count, comm, NULL, &ensemble));
  const int64_t first = size_of(ensemble, "first");
  const int64_t share = size_of(ensemble, "share");
  OK(contact_mpi_ensemble_set_parameter(ensemble, "w", share > 0 ? all_w + first : NULL, share));
  OK(contact_mpi_ensemble_set_states(ensemble, 0, share > 0 ? all_z + kSize * first : NULL, kSize * share));
  return ensemble;
}

static contact_ensemble* whole(const contact_integrator* run, int64_t count) {
  contact_ensemble* ensemble = NULL;
  OK(contact_ensemble_create(run, count, "threads=1", &ensemble));
  OK(contact_ensemble_set_parameter(ensemble, "w", all_w, count));
  OK(contact_ensemble_set_states(ensemble, 0, all_z, kSize * count));
  return ensemble;
}

static void expect_same(const contact_mpi_ensemble* ensemble, const contact_ensemble* reference) {
  const int64_t count = size_of(ensemble, "members");
  const int64_t first = size_of(ensemble, "first");
  const int64_t share = size_of(ensemble, "share");
  double t[2] = {-1, -2};
  double wanted[kMost * kSize];
  double found[kMost * kSize] = {0};
  OK(contact_ensemble_get_states(reference, &t[0], wanted, kSize * count));
  OK(contact_mpi_ensemble_get_states(ensemble, CONTACT_MPI_SHARE, &t[1], found, kSize * share));
  EXPECT(t[0] == t[1] && same_bits(found, wanted + kSize * first, kSize * share));
  OK(contact_mpi_ensemble_get_states(ensemble, CONTACT_MPI_ALL, &t[1], found, kSize * count));
  EXPECT(same_bits(found, wanted, kSize * count));
  OK(contact_ensemble_evaluate(reference, "t; log_conformal; H", wanted, 3 * count));
  const int is_root = first == 0;
  OK(contact_mpi_ensemble_evaluate(ensemble, 0, "t; log_conformal; H", is_root ? found : NULL, 3 * count));
  EXPECT(!is_root || same_bits(found, wanted, 3 * count));

  contact_status statuses[2][kMost];
  OK(contact_ensemble_get_status(reference, statuses[0], count));
  OK(contact_mpi_ensemble_get_status(ensemble, CONTACT_MPI_ALL, statuses[1], count));
  EXPECT(memcmp(statuses[0], statuses[1], (size_t)count * sizeof(contact_status)) == 0);
}

/* Takes both further in every way, and returns the last status. */
static contact_status run_both(contact_mpi_ensemble* ensemble, contact_ensemble* reference, double t) {
  const int64_t length = size_of(ensemble, "members") * 2 * kTimes;
  const double times[kTimes] = {t + 1, t + 1.25, t + 2};
  double wanted[kMost * 2 * kTimes];
  double found[kMost * 2 * kTimes];
  EXPECT(contact_mpi_ensemble_step(ensemble, 0.1, 5) == contact_ensemble_step(reference, 0.1, 5));
  EXPECT(contact_mpi_ensemble_advance(ensemble, t + 0.93, 0.1) == contact_ensemble_advance(reference, t + 0.93, 0.1));
  const contact_status status = contact_ensemble_sample(reference, t + 2, 0.1, times, kTimes, "x; H", wanted, length);
  EXPECT(contact_mpi_ensemble_sample(ensemble, CONTACT_MPI_ALL, t + 2, 0.1, times, kTimes, "x; H", found, length) ==
         status);
  EXPECT(same_bits(found, wanted, length));
  expect_same(ensemble, reference);
  return status;
}

/* The first `size` ranks, and the others. */
static MPI_Comm split_at(int size) {
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank < size, rank, &comm);
  return comm;
}

/* ---- Tests ---- */

static void bits_do_not_depend_on_the_ranks(const contact_integrator* run) {
  const int64_t counts[] = {1, 2, 3, 4, 37};
  for (int size = 2; size <= kRanks; ++size) {
    MPI_Comm comm = split_at(size);
    for (size_t i = 0; i < sizeof counts / sizeof *counts; ++i) {
      contact_mpi_ensemble* ensemble = divided(run, counts[i], comm);
      contact_ensemble* reference = whole(run, counts[i]);
      if (size == kRanks) EXPECT(size_of(ensemble, "share") == (counts[i] + kRanks - 1 - rank) / kRanks);
      OK(run_both(ensemble, reference, 0));
      contact_ensemble_free(reference);
      contact_mpi_ensemble_free(ensemble);
    }
    MPI_Comm_free(&comm);
  }
}

/* u' = -w u^2 blows up for the members with w < 0. */
static void members_fail_alone(void) {
  contact_integrator* run = integrator_of("p^2/2 + w*u^2");
  const double kept = all_w[5];
  all_w[5] = -40;
  contact_mpi_ensemble* ensemble = divided(run, 7, MPI_COMM_WORLD);
  contact_ensemble* reference = whole(run, 7);
  all_w[5] = kept;
  EXPECT(run_both(ensemble, reference, 0) == CONTACT_ERROR_MEMBERS_FAILED);
  FAILS(contact_mpi_ensemble_step(ensemble, 0.1, 0), CONTACT_ERROR_MEMBERS_FAILED, "rank 2: among members 5 to 6");

  OK(contact_mpi_ensemble_save(ensemble, "failed"));
  contact_mpi_ensemble_free(ensemble);
  OK(contact_mpi_ensemble_load("failed", NULL, MPI_COMM_SELF, NULL, &ensemble));
  EXPECT(run_both(ensemble, reference, 2) == CONTACT_ERROR_MEMBERS_FAILED);
  contact_mpi_ensemble_free(ensemble);
  contact_ensemble_free(reference);
  contact_integrator_free(run);
}

static void one_refusal_reaches_all_and_changes_nothing(const contact_integrator* run) {
  const contact_status argument = CONTACT_ERROR_ARGUMENT;
  contact_mpi_ensemble* ensemble = NULL;
  FAILS(contact_mpi_ensemble_create(run, 0, MPI_COMM_WORLD, NULL, &ensemble), argument, "at least 1");
  FAILS(contact_mpi_ensemble_create(run, 6, MPI_COMM_NULL, NULL, &ensemble), argument, "MPI_COMM_NULL");
  FAILS(contact_mpi_ensemble_create_f(run, 6, 12345, NULL, &ensemble), argument, "no communicator");
  FAILS(contact_mpi_ensemble_create(run, 6 + rank, MPI_COMM_WORLD, NULL, &ensemble), argument, "differ");
  FAILS(contact_mpi_ensemble_create(rank == 1 ? NULL : run, 6, MPI_COMM_WORLD, NULL, &ensemble), argument, "rank 1: ");
  FAILS(contact_mpi_ensemble_create(run, 6, MPI_COMM_WORLD, NULL, rank == 2 ? NULL : &ensemble), argument, "\"out\"");
  FAILS(contact_mpi_ensemble_create(run, 6, MPI_COMM_WORLD, rank == 2 ? "fast=yes" : "", &ensemble),
        CONTACT_ERROR_OPTION, "rank 2: unknown option \"fast\"");
  FAILS(contact_mpi_ensemble_create(run, INT64_MAX, MPI_COMM_WORLD, NULL, &ensemble), CONTACT_ERROR_LIMIT, "limit");
  EXPECT(ensemble == NULL);

  /* Rank 2 has no member, and so no reason of its own to refuse. */
  OK(contact_mpi_ensemble_create(run, 2, MPI_COMM_WORLD, NULL, &ensemble));
  FAILS(contact_mpi_ensemble_step(ensemble, 0.1, 1), CONTACT_ERROR_NO_STATE, "rank 0: ");
  FAILS(contact_mpi_ensemble_set_parameter(ensemble, "v", all_w, 1), CONTACT_ERROR_PARAMETER, "\"v\"");
  contact_mpi_ensemble_free(ensemble);

  ensemble = divided(run, 6, MPI_COMM_WORLD);
  double t = 0;
  double z[6 * kSize] = {0, 0, 0, rank == 1 ? (double)NAN : 0};
  FAILS(contact_mpi_ensemble_set_states(ensemble, 0, z, 6), argument, "rank 1: \"z\" is not finite for member 3");
  FAILS(contact_mpi_ensemble_set_states(ensemble, 0, all_z, rank == 2 ? 5 : 6), argument, "its length is 5");
  FAILS(contact_mpi_ensemble_set_states(ensemble, rank, all_z, 6), argument, "differ");
  FAILS(contact_mpi_ensemble_set_parameter(ensemble, "w", z + 2, 2), argument, "not finite for member 3");
  FAILS(contact_mpi_ensemble_set_parameter(ensemble, "w", all_w, 6), argument, "the length is 6");
  FAILS(contact_mpi_ensemble_step(ensemble, 0.1, rank), argument, "differ");
  FAILS(contact_mpi_ensemble_step(ensemble, 0, 1), argument, "rank 0: ");
  FAILS(rank == 1 ? contact_mpi_ensemble_save(ensemble, "unused") : contact_mpi_ensemble_step(ensemble, 0.1, 1),
        argument, "differ");
  FAILS(contact_mpi_ensemble_get_states(ensemble, 2, &t, z, 17), argument, "rank 2: ");
  FAILS(contact_mpi_ensemble_get_states(ensemble, rank, &t, z, 18), argument, "differ");
  FAILS(contact_mpi_ensemble_get_states(ensemble, kRanks, &t, z, 18), argument, "the root is 3");
  FAILS(contact_mpi_ensemble_evaluate(ensemble, 0, "2x", z, 6), CONTACT_ERROR_FORMULA, "2*x");
  FAILS(contact_mpi_ensemble_sample(ensemble, 1, 1, 0.1, &t, 1, NULL, NULL, 18), argument, "rank 1: ");
  FAILS(contact_mpi_ensemble_step(NULL, 0.1, 1), argument, "NULL");
  int64_t size = 0;
  FAILS(contact_mpi_ensemble_get_size(ensemble, "width", &size), CONTACT_ERROR_OPTION, "share");

  is_broken = 1;
  FAILS(contact_mpi_ensemble_step(ensemble, 0.1, 1), CONTACT_ERROR_MPI, "MPI has failed");
  is_broken = 0;
  MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
  MPI_Comm_get_errhandler(MPI_COMM_WORLD, &handler);
  EXPECT(handler == MPI_ERRORS_ARE_FATAL);
  MPI_Errhandler_free(&handler);

  contact_ensemble* reference = whole(run, 6);
  OK(run_both(ensemble, reference, 0));
  reductions = 0;
  OK(contact_mpi_ensemble_step(ensemble, 0.1, 1000));
  EXPECT(reductions == 2);
  contact_ensemble_free(reference);
  contact_mpi_ensemble_free(ensemble);
}

/* Here x = (m[1] + 2 m[2]) t. The states take more than one window of the gather. */
static void large_arrays_arrive_in_order(void) {
  const int64_t count = kMany;
  const double m[2] = {1, 2};
  contact_integrator* run = integrator_of("(m[1] + 2*m[2])*p");
  contact_mpi_ensemble* ensemble = NULL;
  OK(contact_mpi_ensemble_create(run, count, MPI_COMM_WORLD, NULL, &ensemble));
  FAILS(contact_mpi_ensemble_set_parameter_array(ensemble, "m", all_w + rank, 2), CONTACT_ERROR_ARGUMENT, "differ");
  OK(contact_mpi_ensemble_set_parameter_array(ensemble, "m", m, 2));
  double t = 0;
  static double z[kSize * kMany];
  const int64_t first = size_of(ensemble, "first");
  const int64_t share = size_of(ensemble, "share");
  for (int64_t i = 0; i < share; ++i) z[kSize * i] = (double)(first + i);
  OK(contact_mpi_ensemble_set_states(ensemble, t, z, kSize * share));
  OK(contact_mpi_ensemble_step(ensemble, 1, 1));
  for (int32_t root = CONTACT_MPI_ALL; root < kRanks; root += 2) {
    memset(z, 0, sizeof z);
    OK(contact_mpi_ensemble_get_states(ensemble, root, &t, z, kSize * count));
    const int gets = root == CONTACT_MPI_ALL || root == rank;
    for (int64_t i = 0; i < count; ++i) EXPECT(z[kSize * i] == (gets ? (double)i + 5 : 0));
  }
  contact_mpi_ensemble_free(ensemble);
  contact_integrator_free(run);
}

static contact_status spring(void* user, double t, const double* y, int64_t length, double* value, double* derivative) {
  (void)t;
  (void)length;
  *value = y[0] * y[0] / 2;
  *derivative = y[0];
  return *(const contact_status*)user;
}

static long threads_of(const contact_integrator* run, MPI_Comm comm) {
  contact_mpi_ensemble* ensemble = NULL;
  char text[4096];
  int64_t needed = 0;
  OK(contact_mpi_ensemble_create(run, 100000, comm, NULL, &ensemble));
  FAILS(contact_mpi_ensemble_describe(ensemble, text, 5, &needed), CONTACT_ERROR_SHORT_BUFFER, "capacity");
  EXPECT(strcmp(text, "rank") == 0 && needed <= (int64_t)sizeof text);
  OK(contact_mpi_ensemble_describe(ensemble, text, needed, &needed));
  contact_mpi_ensemble_free(ensemble);
  return strtol(strstr(text, "threads: ") + strlen("threads: "), NULL, 10);
}

/* The ranks are not bound, so all may run on the same CPUs. */
static void ranks_share_the_cpus(const contact_integrator* run) {
  cpu_set_t allowed;
  EXPECT(sched_getaffinity(0, sizeof allowed, &allowed) == 0);
  const int cpus = CONTACT_TEST_THREADS ? CPU_COUNT(&allowed) : 1;
  EXPECT(threads_of(run, MPI_COMM_SELF) == cpus);
  EXPECT(threads_of(run, MPI_COMM_WORLD) == (cpus < kRanks ? 1 : cpus / kRanks));
}

static void callbacks_keep_to_one_thread_and_load(void) {
  contact_status answer = CONTACT_OK;
  contact_hamiltonian* h = NULL;
  contact_integrator* run = NULL;
  OK(contact_hamiltonian_create(1, &h));
  OK(contact_hamiltonian_add_formula(h, "w*p^2/2", NULL));
  OK(contact_hamiltonian_add_function(h, "potential", spring, &answer, NULL));
  OK(contact_integrator_create(h, "order=2", &run));
  EXPECT(threads_of(run, MPI_COMM_SELF) == 1);

  contact_mpi_ensemble* ensemble = divided(run, kRanks, MPI_COMM_WORLD);
  OK(contact_mpi_ensemble_save(ensemble, "callbacks"));
  contact_mpi_ensemble_free(ensemble);
  OK(contact_mpi_ensemble_load("callbacks", h, MPI_COMM_WORLD, NULL, &ensemble));
  double energies[kRanks];
  contact_status statuses[kRanks];
  if (rank == 1) answer = -7;
  FAILS(contact_mpi_ensemble_evaluate(ensemble, 0, "H", energies, kRanks), -7, "rank 1: ");
  FAILS(contact_mpi_ensemble_step(ensemble, 0.1, 1), CONTACT_ERROR_MEMBERS_FAILED, "rank 1: ");
  OK(contact_mpi_ensemble_get_status(ensemble, CONTACT_MPI_ALL, statuses, kRanks));
  EXPECT(statuses[0] == CONTACT_OK && statuses[1] == -7 && statuses[2] == CONTACT_OK);
  contact_mpi_ensemble_free(ensemble);
  contact_integrator_free(run);
  contact_hamiltonian_free(h);
}

static void checkpoints_load_on_any_ranks(const contact_integrator* run) {
  for (int savers = 2; savers <= kRanks; ++savers) {
    MPI_Comm comm = split_at(savers);
    contact_mpi_ensemble* ensemble = divided(run, 11, comm);
    OK(contact_mpi_ensemble_step(ensemble, 0.1, 10));
    if (rank < savers) OK(contact_mpi_ensemble_save(ensemble, "moved"));
    contact_mpi_ensemble_free(ensemble);
    MPI_Comm_free(&comm);

    comm = split_at(2 + kRanks - savers);
    contact_ensemble* reference = whole(run, 11);
    OK(contact_ensemble_step(reference, 0.1, 10));
    OK(contact_mpi_ensemble_load("moved", NULL, comm, NULL, &ensemble));
    OK(run_both(ensemble, reference, 1));

    /* The shares are now uneven, or made of several files. */
    const int64_t first = size_of(ensemble, "first");
    const int64_t share = size_of(ensemble, "share");
    OK(contact_mpi_ensemble_set_parameter(ensemble, "w", all_w + 1 + first, share));
    OK(contact_mpi_ensemble_set_states(ensemble, 0, all_z + kSize * first, kSize * share));
    OK(contact_ensemble_set_parameter(reference, "w", all_w + 1, 11));
    OK(contact_ensemble_set_states(reference, 0, all_z, (int64_t)kSize * 11));
    OK(run_both(ensemble, reference, 0));
    contact_ensemble_free(reference);
    contact_mpi_ensemble_free(ensemble);
    MPI_Comm_free(&comm);
  }
}

static void variable_steps_do_not_depend_on_the_ranks(void) {
  contact_integrator* run = integrator_with(kDuffing, "tolerance=1e-10");
  contact_mpi_ensemble* ensemble = divided(run, 11, MPI_COMM_WORLD);
  contact_ensemble* reference = whole(run, 11);
  OK(contact_mpi_ensemble_advance(ensemble, 5, 0));
  OK(contact_ensemble_advance(reference, 5, 0));
  expect_same(ensemble, reference);

  OK(contact_mpi_ensemble_save(ensemble, "variable"));
  contact_mpi_ensemble_free(ensemble);
  MPI_Comm comm = split_at(2);
  OK(contact_mpi_ensemble_load("variable", NULL, comm, NULL, &ensemble));
  OK(contact_mpi_ensemble_advance(ensemble, 10, 0));
  OK(contact_ensemble_advance(reference, 10, 0));
  expect_same(ensemble, reference);
  contact_mpi_ensemble_free(ensemble);
  MPI_Comm_free(&comm);
  contact_ensemble_free(reference);
  contact_integrator_free(run);
}

static size_t count_of(const char* pattern) {
  glob_t found = {0};
  glob(pattern, 0, NULL, &found);
  const size_t count = found.gl_pathc;
  globfree(&found);
  return count;
}

/* Rank 0 moves the one file that matches `from` over the one that matches `to`. */
static void move_over(const char* from, const char* to) {
  MPI_Barrier(MPI_COMM_WORLD);
  if (rank == 0) {
    glob_t found = {0};
    EXPECT(glob(from, 0, NULL, &found) == 0 && glob(to, GLOB_APPEND, NULL, &found) == 0 && found.gl_pathc == 2);
    EXPECT(rename(found.gl_pathv[0], found.gl_pathv[1]) == 0);
    globfree(&found);
  }
  MPI_Barrier(MPI_COMM_WORLD);
}

static void expect_saved_at_the_start(const contact_integrator* run, const char* path) {
  contact_mpi_ensemble* loaded = NULL;
  contact_ensemble* reference = whole(run, 7);
  OK(contact_mpi_ensemble_load(path, NULL, MPI_COMM_WORLD, NULL, &loaded));
  expect_same(loaded, reference);
  contact_ensemble_free(reference);
  contact_mpi_ensemble_free(loaded);
}

static void bad_checkpoints_are_refused(const contact_integrator* run) {
  contact_mpi_ensemble* ensemble = divided(run, 7, MPI_COMM_WORLD);
  FAILS(contact_mpi_ensemble_save(ensemble, "no/such"), CONTACT_ERROR_FILE, "no/such");
  FAILS(contact_mpi_ensemble_save(ensemble, ""), CONTACT_ERROR_FILE, "folder");
  OK(contact_mpi_ensemble_save(ensemble, "a"));
  OK(contact_mpi_ensemble_step(ensemble, 0.1, 1));

  struct rlimit limit;
  EXPECT(getrlimit(RLIMIT_FSIZE, &limit) == 0);
  const struct rlimit full = {100, limit.rlim_max};
  if (rank == 2) setrlimit(RLIMIT_FSIZE, &full);
  const contact_status status = contact_mpi_ensemble_save(ensemble, "a");
  setrlimit(RLIMIT_FSIZE, &limit);
  FAILS(status, CONTACT_ERROR_FILE, "rank 2: ");
  EXPECT(count_of("a/save-*") == 1);
  expect_saved_at_the_start(run, "a");

  OK(contact_mpi_ensemble_save(ensemble, "b"));
  contact_mpi_ensemble_free(ensemble);
  const contact_status refused = CONTACT_ERROR_CHECKPOINT;
  move_over("b/*/1.checkpoint", "a/*/1.checkpoint");
  FAILS(contact_mpi_ensemble_load("a", NULL, MPI_COMM_WORLD, NULL, &ensemble), refused, "not the file that this save");
  FAILS(contact_mpi_ensemble_load("b", NULL, MPI_COMM_WORLD, NULL, &ensemble), refused, "1.checkpoint\" is missing");
  move_over("b/*/0.checkpoint", "a/*.index");
  FAILS(contact_mpi_ensemble_load("a", NULL, MPI_COMM_WORLD, NULL, &ensemble), refused, "index\" is damaged");
  FAILS(contact_mpi_ensemble_load("c", NULL, MPI_COMM_WORLD, NULL, &ensemble), CONTACT_ERROR_FILE, "cannot read");
  EXPECT(ensemble == NULL);
}

static void crash(const contact_integrator* run) {
  contact_mpi_ensemble* ensemble = divided(run, 7, MPI_COMM_WORLD);
  OK(contact_mpi_ensemble_save(ensemble, "crashed"));
  OK(contact_mpi_ensemble_step(ensemble, 0.1, 1));
  if (rank == 1) syncs_to_live = 1;
  contact_mpi_ensemble_save(ensemble, "crashed");
}

static void recover(const contact_integrator* run) {
  EXPECT(count_of("crashed/save-*") == 2);
  expect_saved_at_the_start(run, "crashed");
  contact_mpi_ensemble* ensemble = divided(run, 7, MPI_COMM_WORLD);
  OK(contact_mpi_ensemble_save(ensemble, "crashed"));
  EXPECT(count_of("crashed/save-*") == 1);
  contact_mpi_ensemble_free(ensemble);
}

static contact_status cancel_on_second_call(void* user, double t, double fraction) {
  EXPECT(t >= 0 && t <= 9 && fraction >= 0 && fraction <= 1);
  return ++*(int*)user % 2 == 0 ? -7 : CONTACT_OK;
}

/* Van der Pol's oscillator, whose p has poles. One rank cancels the run again and again. It then goes on in two ranks,
 * of which the first has two blocks. */
static void studies_do_not_depend_on_the_ranks(const char* options, double h, const char* every) {
  enum { kCount = 11, kExponents = 2 * kCount, kZeros = 100 };
  contact_integrator* run = integrator_with("p*u - w*(1 - x^2)*u + x", options);
  OK(contact_integrator_add_event(run, "u", "log=\"x; lyapunov[1]\""));
  OK(contact_integrator_add_event(run, "t - 12*w", "stop=yes log=t"));
  OK(contact_integrator_track(run, "lyapunov", "variables=physical"));
  contact_ensemble* reference = whole(run, kCount);
  contact_mpi_ensemble* ensemble = divided(run, kCount, MPI_COMM_WORLD);
  OK(contact_mpi_ensemble_set_starts(ensemble, 0, "x;u;p", all_z + kSize * size_of(ensemble, "first"),
                                     kSize * size_of(ensemble, "share")));
  OK(contact_ensemble_advance(reference, 9, h));
  int calls = 0;
  int breaks = 0;
  OK(contact_mpi_ensemble_set_progress(ensemble, rank == 1 ? cancel_on_second_call : NULL, &calls, every));
  FAILS(contact_mpi_ensemble_set_progress(ensemble, cancel_on_second_call, NULL, rank == 2 ? "every=0" : ""),
        CONTACT_ERROR_OPTION, "rank 2");
  for (contact_status status; (status = contact_mpi_ensemble_advance(ensemble, 9, h)) != CONTACT_OK; ++breaks) {
    EXPECT(status == -7);
  }
  EXPECT(breaks > 2);
  OK(contact_mpi_ensemble_save(ensemble, "study"));
  contact_mpi_ensemble_free(ensemble);

  MPI_Comm comm = split_at(2);
  OK(contact_mpi_ensemble_load("study", NULL, comm, NULL, &ensemble));
  expect_same(ensemble, reference);
  double exponents[2][kExponents];
  OK(contact_ensemble_get_lyapunov(reference, exponents[0], kExponents));
  OK(contact_mpi_ensemble_get_lyapunov(ensemble, CONTACT_MPI_ALL, exponents[1], kExponents));
  EXPECT(same_bits(exponents[0], exponents[1], kExponents));
  int64_t poles[2][kCount];
  OK(contact_ensemble_get_poles(reference, poles[0], kCount));
  OK(contact_mpi_ensemble_get_poles(ensemble, CONTACT_MPI_ALL, poles[1], kCount));
  EXPECT(poles[0][0] > 0 && same_bits(poles[0], poles[1], kCount));
  FAILS(contact_mpi_ensemble_get_jacobians(ensemble, 0, exponents[1], 1), CONTACT_ERROR_NO_STATE, "not tracked");

  int64_t all = 0;
  int64_t members[2][kZeros];
  int64_t events[2][kZeros];
  double times[2][kZeros];
  double logged[2][2 * kZeros];
  OK(contact_ensemble_get_size(reference, "zeros", &all));
  EXPECT(all > (int64_t)2 * kCount && all <= kZeros);
  OK(contact_ensemble_take_zeros(reference, members[0], events[0], times[0], all, logged[0], 2 * all));
  const int64_t own = size_of(ensemble, "zeros");
  const int64_t before = size_of(ensemble, "first") == 0 ? 0 : all - own;
  OK(contact_mpi_ensemble_take_zeros(ensemble, members[1], events[1], times[1], own, logged[1], 2 * own));
  EXPECT(own > 0 && same_bits(members[0] + before, members[1], own) && same_bits(events[0] + before, events[1], own));
  EXPECT(same_bits(times[0] + before, times[1], own) && same_bits(logged[0] + 2 * before, logged[1], 2 * own));
  contact_mpi_ensemble_free(ensemble);
  MPI_Comm_free(&comm);
  contact_ensemble_free(reference);
  contact_integrator_free(run);
}

int main(int argc, char** argv) {
  for (int i = 0; i < kMost; ++i) all_w[i] = 0.5 + i / 37.0;
  for (int i = 0; i < kMost * kSize; ++i) all_z[i] = 1 / (1 + i / 13.0);
  contact_integrator* run = integrator_of(kDuffing);
  contact_mpi_ensemble* late = NULL;
  FAILS(contact_mpi_ensemble_create(run, 1, MPI_COMM_WORLD, NULL, &late), CONTACT_ERROR_ARGUMENT, "not running");
  FAILS(contact_mpi_ensemble_load_f("a", NULL, 0, NULL, &late), CONTACT_ERROR_ARGUMENT, "not running");

  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (argc > 1 && strcmp(argv[1], "crash") == 0) {
    crash(run);
  } else if (argc > 1) {
    recover(run);
  } else {
    bits_do_not_depend_on_the_ranks(run);
    members_fail_alone();
    one_refusal_reaches_all_and_changes_nothing(run);
    large_arrays_arrive_in_order();
    ranks_share_the_cpus(run);
    callbacks_keep_to_one_thread_and_load();
    checkpoints_load_on_any_ranks(run);
    variable_steps_do_not_depend_on_the_ranks();
    studies_do_not_depend_on_the_ranks("order=4", 0.01, "every=70");
    studies_do_not_depend_on_the_ranks("tolerance=auto", 0, "every=3");
    bad_checkpoints_are_refused(run);
  }
  late = divided(run, 1, MPI_COMM_WORLD);
  MPI_Finalize();

  FAILS(contact_mpi_ensemble_set_parameter(late, "w", all_w, 1), CONTACT_ERROR_ARGUMENT, "not running");
  EXPECT(size_of(late, "n") == 1);
  contact_mpi_ensemble_free(late);
  contact_integrator_free(run);
}
