#include "geometry/states.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"

namespace contact {

std::size_t checked_dimension(std::int64_t n) {
  if (n < 1) throw Error(CONTACT_ERROR_ARGUMENT, "n is {}, but a state has at least 1 position", n);
  if (n > kMaxDimension) throw Error(CONTACT_ERROR_LIMIT, "n is {}, and the limit is {}", n, kMaxDimension);
  return static_cast<std::size_t>(n);
}

void check_length(std::size_t n, std::int64_t length, std::size_t members) {
  const std::size_t size = 2 * n + 1;
  if (length == static_cast<std::int64_t>(size * members)) return;
  throw Error(CONTACT_ERROR_ARGUMENT, "the length is {}, but a state (x, u, p) has 2n + 1 = {} values{}", length, size,
              members == 1 ? "" : fmt::format(", which for {} members is {}", members, size * members));
}

void check_states(const Vocabulary& names, double t, const double* z, std::int64_t length, std::size_t members) {
  const std::size_t n = names.n;
  check_length(n, length, members);
  if (!std::isfinite(t)) throw Error(CONTACT_ERROR_ARGUMENT, "the time must be finite, but t is {}", t);
  const double* bad = std::find_if(z, z + length, [](double value) { return !std::isfinite(value); });
  if (bad == z + length) return;
  const auto index = static_cast<std::size_t>(bad - z);
  throw Error(CONTACT_ERROR_ARGUMENT, "a state must be finite, but {}{} is {}", names.variable(index % (2 * n + 1)),
              members == 1 ? "" : fmt::format(" of member {} (from 0)", index / (2 * n + 1)), *bad);
}

}  // namespace contact
