#include "run/host/threads.hpp"

#ifdef _OPENMP
#include <omp.h>
#include <pthread.h>

#include <atomic>
#include <exception>
#include <thread>

#include "callbacks/caller_modes.hpp"
#include "run/host/floating_point.hpp"
#endif

namespace contact {
namespace {

using Work = std::function<std::size_t(std::size_t)>;

std::size_t in_turn(std::size_t shares, const Work& work) {
  std::size_t total = 0;
  for (std::size_t share = 0; share < shares; ++share) total += work(share);
  return total;
}

}  // namespace

#ifdef _OPENMP

namespace {

// GNU OpenMP keeps a pool of workers for each thread that has opened a parallel region. A fork does not copy those
// workers, so the child's thread would wait for them for ever. After a fork, each region is therefore opened from a new
// thread, which gets a new pool.
std::atomic<bool> is_forked{false};
[[maybe_unused]] const int kForkHandler = pthread_atfork(nullptr, nullptr, [] { is_forked = true; });

// OpenMP may give fewer threads than are asked for, as it does inside a parallel region of the host program. So the
// shares are the iterations of a loop, and not the numbers of the threads.
std::size_t in_parallel(std::size_t shares, const std::optional<Modes>& modes, const Work& work) {
  std::size_t total = 0;
#pragma omp parallel for num_threads(static_cast <int>(shares)) schedule(static) reduction(+ : total)
  for (std::size_t share = 0; share < shares; ++share) {
    modes_of_caller = modes;
    total += work(share);
  }
  return total;
}

}  // namespace

std::optional<std::size_t> default_threads() { return static_cast<std::size_t>(omp_get_max_threads()); }

std::size_t sum_over_threads(std::size_t shares, const std::fenv_t& of_host, const Work& work) {
  if (shares == 1 || omp_get_active_level() >= omp_get_max_active_levels()) return in_turn(shares, work);
  const DefaultFloatingPoint environment(&of_host);
  const std::optional<Modes> modes = modes_of_caller;
  if (!is_forked) return in_parallel(shares, modes, work);
  std::size_t total = 0;
  std::thread leader;
  try {
    leader = std::thread([&] { total = in_parallel(shares, modes, work); });
  } catch (const std::exception&) {
    return in_turn(shares, work);
  }
  leader.join();
  return total;
}

#else

std::optional<std::size_t> default_threads() { return std::nullopt; }

std::size_t sum_over_threads(std::size_t shares, const std::fenv_t& /*of_host*/, const Work& work) {
  return in_turn(shares, work);
}

#endif

}  // namespace contact
