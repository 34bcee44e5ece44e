// Runs work on several threads. No other file of the library uses OpenMP.
#pragma once

#include <cfenv>
#include <cstddef>
#include <functional>
#include <optional>

namespace contact {

// The number of threads that OpenMP would use, or nothing in a build without OpenMP.
std::optional<std::size_t> default_threads();

// Calls work(0) to work(shares − 1), in parallel if possible, and returns the sum of their results. `work` must not
// throw.
//
// A new thread inherits the floating-point environment of the thread that starts it. It then stays in OpenMP's pool,
// where the host program's own parallel regions may use it. So threads are started in the environment `of_host`.
std::size_t sum_over_threads(std::size_t shares, const std::fenv_t& of_host,
                             const std::function<std::size_t(std::size_t)>& work);

}  // namespace contact
