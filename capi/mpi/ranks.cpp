#include "ranks.hpp"

#include <sched.h>

#include <algorithm>
#include <mutex>

#include "abi_version.hpp"

namespace contact::mpi {
namespace {

// It has no destructor to run, so a thread may outlive the library.
thread_local Message last_error;

bool is_running() {
  int started = 0;
  int ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  return started != 0 && ended == 0;
}

void require_running() {
  if (is_running()) return;
  throw Failure(CONTACT_ERROR_ARGUMENT, "MPI is not running; make this call between MPI_Init and MPI_Finalize");
}

void check_mpi(int code) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING + 1> text{};
  int length = 0;
  MPI_Error_string(code, text.data(), &length);
  throw Failure(CONTACT_ERROR_MPI, "MPI has failed: ", text.data());
}

// Makes MPI return the errors of a communicator, for as long as this object lives. By default they end the program.
class ErrorsReturn {
 public:
  explicit ErrorsReturn(MPI_Comm comm) : comm_(comm) {
    check_mpi(MPI_Comm_get_errhandler(comm, &theirs_));
    MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN);
  }
  ~ErrorsReturn() {
    MPI_Comm_set_errhandler(comm_, theirs_);
    MPI_Errhandler_free(&theirs_);
  }
  ErrorsReturn(const ErrorsReturn&) = delete;
  ErrorsReturn& operator=(const ErrorsReturn&) = delete;

 private:
  MPI_Comm comm_;
  MPI_Errhandler theirs_ = MPI_ERRHANDLER_NULL;
};

// Open MPI turns a Fortran handle that it does not know into a null pointer. MPICH's handles are numbers, and only a
// call shows whether one is valid. The error of that call belongs to MPI_COMM_WORLD, or to MPI_COMM_SELF since MPI 4.
bool is_communicator(MPI_Comm comm) {
  if (comm == MPI_COMM_WORLD || comm == MPI_COMM_SELF) return true;
  if (comm == MPI_Comm{}) return false;
  static std::mutex handlers;
  const std::scoped_lock lock(handlers);
  const ErrorsReturn of_world(MPI_COMM_WORLD);
  const ErrorsReturn of_self(MPI_COMM_SELF);
  int size = 0;
  return MPI_Comm_size(comm, &size) == MPI_SUCCESS;
}

// The duplicate inherits the handler, so its errors return, as does one in making it.
Communicator duplicate(MPI_Comm comm) {
  require_running();
  if (comm == MPI_COMM_NULL) throw Failure(CONTACT_ERROR_ARGUMENT, "the communicator is MPI_COMM_NULL");
  if (!is_communicator(comm)) throw Failure(CONTACT_ERROR_ARGUMENT, "\"comm\" is no communicator, or has been freed");
  int is_inter = 0;
  check_mpi(MPI_Comm_test_inter(comm, &is_inter));
  if (is_inter != 0) throw Failure(CONTACT_ERROR_ARGUMENT, "an ensemble cannot work on an intercommunicator");

  const ErrorsReturn meanwhile(comm);
  MPI_Comm made = MPI_COMM_NULL;
  check_mpi(MPI_Comm_dup(comm, &made));
  Communicator copy;
  copy.handle = made;
  return copy;
}

}  // namespace

Failure current_failure() noexcept {
  try {
    throw;
  } catch (const Failure& failure) {
    return failure;
  } catch (const std::bad_alloc&) {
    return Failure(CONTACT_ERROR_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return Failure(CONTACT_ERROR_INTERNAL, error.what());
  } catch (...) {
    return Failure(CONTACT_ERROR_INTERNAL, "an unknown exception");
  }
}

contact_status fail_with_current_exception() noexcept {
  const Failure failure = current_failure();
  last_error = failure.message;
  return failure.status;
}

Communicator::~Communicator() {
  if (handle != MPI_COMM_NULL && is_running()) MPI_Comm_free(&handle);
}

MPI_Comm from_fortran(std::int64_t comm) {
  require_running();
  const auto narrow = static_cast<MPI_Fint>(comm);
  if (narrow != comm) throw Failure(CONTACT_ERROR_ARGUMENT, comm, " is no communicator");
  return MPI_Comm_f2c(narrow);
}

Ranks::Ranks(MPI_Comm comm) : comm_(duplicate(comm)) {
  check_mpi(MPI_Comm_rank(comm_.handle, &rank_));
  check_mpi(MPI_Comm_size(comm_.handle, &size_));
  share_machine();
}

void Ranks::share_machine() {
  Communicator machine;
  check_mpi(MPI_Comm_split_type(comm_.handle, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine.handle));
  int place = 0;
  check_mpi(MPI_Comm_rank(machine.handle, &place));
  leads_machine_ = place == 0;

  cpu_set_t allowed{};
  sched_getaffinity(0, sizeof allowed, &allowed);
  std::array<int, CPU_SETSIZE> users{};
  for (std::size_t cpu = 0; cpu < users.size(); ++cpu) users[cpu] = CPU_ISSET(cpu, &allowed) ? 1 : 0;
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, users.data(), CPU_SETSIZE, MPI_INT, MPI_SUM, machine.handle));
  int most = 1;
  for (std::size_t cpu = 0; cpu < users.size(); ++cpu) {
    if (CPU_ISSET(cpu, &allowed)) most = std::max(most, users[cpu]);
  }
  cpus_ = std::max(CPU_COUNT(&allowed) / most, 1);
}

std::int64_t Ranks::start_of(int rank, std::int64_t count) const {
  return count / size_ * rank + std::min<std::int64_t>(rank, count % size_);
}

// One maximum finds the gravest failure on the lowest rank, and both the largest and the smallest digest.
void Ranks::agree(const char* call, const Digest& same, const std::optional<Failure>& failure) const {
  require_running();
  const std::int64_t ranks = size_;
  const std::int64_t gravity = failure && failure->status != CONTACT_ERROR_MEMBERS_FAILED ? 2 : 1;
  const auto digest = static_cast<std::int64_t>(same.value() >> 1U);
  std::array<std::int64_t, 3> most{failure ? gravity * ranks - rank_ : 0, digest, -digest};
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, most.data(), 3, MPI_INT64_T, MPI_MAX, comm_.handle));

  if (most[0] > 0) {
    const auto teller = static_cast<int>((2 * ranks - most[0]) % ranks);
    Failure told = failure.value_or(Failure(CONTACT_ERROR_INTERNAL));
    broadcast_bytes(&told.status, sizeof told.status, teller);
    broadcast_bytes(&told.message, sizeof told.message, teller);
    throw Failure(told.status, "rank ", teller, ": ", told.what());
  }
  if (most[1] != -most[2]) {
    throw Failure(CONTACT_ERROR_ARGUMENT, "the ranks differ: each must call contact_mpi_ensemble_", call,
                  " at this point, with the same arguments");
  }
}

void Ranks::broadcast_bytes(void* data, std::size_t size, int root) const {
  check_mpi(MPI_Bcast(data, static_cast<int>(size), MPI_BYTE, root, comm_.handle));
}

void Ranks::add_up(std::vector<std::uint64_t>& values) const {
  check_mpi(
      MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_UINT64_T, MPI_SUM, comm_.handle));
}

double Ranks::least(double value) const {
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MIN, comm_.handle));
  return value;
}

void Ranks::begin_least(double* values, std::size_t count, MPI_Request& request) const {
  check_mpi(MPI_Iallreduce(MPI_IN_PLACE, values, static_cast<int>(count), MPI_DOUBLE, MPI_MIN, comm_.handle, &request));
}

bool Ranks::has_ended(MPI_Request& request) {
  int has = 0;
  check_mpi(MPI_Test(&request, &has, MPI_STATUS_IGNORE));
  return has != 0;
}

void Ranks::wait_for(MPI_Request& request) { check_mpi(MPI_Wait(&request, MPI_STATUS_IGNORE)); }

Ranks::Gather::Gather(const Ranks& ranks, const std::vector<std::uint64_t>& starts, std::size_t member_bytes, int root)
    : ranks_(&ranks), root_(root), starts_(starts.size()), counts_(starts.size() - 1), offsets_(counts_.size()) {
  for (std::size_t i = 0; i < starts.size(); ++i) starts_[i] = starts[i] * member_bytes;
}

// MPI counts in int, so the array arrives one window after another.
void Ranks::Gather::operator()(const void* share, void* all) {
  constexpr std::size_t kWindow = std::size_t{8} << 20U;
  const auto own = static_cast<std::size_t>(ranks_->rank_);
  MPI_Comm comm = ranks_->comm_.handle;
  for (std::size_t begin = 0; begin < starts_.back(); begin += kWindow) {
    const auto within = [&](std::size_t at) {
      return static_cast<int>(std::clamp(at, begin, begin + kWindow) - begin);
    };
    for (std::size_t i = 0; i < counts_.size(); ++i) {
      offsets_[i] = within(starts_[i]);
      counts_[i] = within(starts_[i + 1]) - offsets_[i];
    }
    const int count = counts_[own];
    const std::size_t sent = count == 0 ? 0 : std::max(begin, starts_[own]) - starts_[own];
    const char* from = static_cast<const char*>(share) + sent;
    char* to = all == nullptr ? nullptr : static_cast<char*>(all) + begin;
    check_mpi(root_ == CONTACT_MPI_ALL
                  ? MPI_Allgatherv(from, count, MPI_BYTE, to, counts_.data(), offsets_.data(), MPI_BYTE, comm)
                  : MPI_Gatherv(from, count, MPI_BYTE, to, counts_.data(), offsets_.data(), MPI_BYTE, root_, comm));
  }
}

}  // namespace contact::mpi

int32_t contact_mpi_abi_version(void) { return kAbiVersion; }

const char* contact_mpi_last_error(void) { return contact::mpi::last_error.c_str(); }
