// Work on several threads. Nothing else in the library sees OpenMP.
#pragma once

#include <cfenv>
#include <cstddef>
#include <functional>
#include <optional>

namespace contact {

// OpenMP's number of threads, or none in a build without it.
std::optional<std::size_t> default_threads();

// Calls work(0) to work(shares − 1), side by side if it can, and adds up their results. They must not throw.
//
// A new thread inherits the floating-point environment, and stays in the pool that the host's own regions use. So it
// is started in that of the host.
std::size_t sum_over_threads(std::size_t shares, const std::fenv_t& of_host,
                             const std::function<std::size_t(std::size_t)>& work);

}  // namespace contact
