#include "run/crossing.hpp"

#include <cmath>
#include <optional>

#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr int kHalvingsToPole = 24;
constexpr int kMaxUndefined = 3;

// Closes in on a change of sign by false position with the Illinois rule, and by halving where that gains too little.
// Toward a zero the values shrink, toward a pole they grow, and across a jump they stay.
std::optional<double> zero_between(Probe a, Probe b, const std::function<Probe(double)>& probe_at) {
  const auto size = [&] { return std::log2(std::abs(a.value)) + std::log2(std::abs(b.value)); };
  const double first_size = size();
  const bool has_pole = a.poles != b.poles;
  const double resolution = 2 * kEpsilon * std::abs(b.tau);
  double weight_a = a.value;
  double weight_b = b.value;
  double earlier_width = 0;
  int last_moved = 0;
  int undefined = 0;
  for (int round = 0; std::abs(b.tau - a.tau) > 2 * resolution && undefined < kMaxUndefined; ++round) {
    const double width = std::abs(b.tau - a.tau);
    double share = weight_a / (weight_a - weight_b);
    if (round % 4 == 0) earlier_width = width;
    if (round % 4 == 3 && width > earlier_width / 2) share = 0.5;
    if (undefined > 0) share = 0.5 + 0.1 * undefined;
    share = std::fmin(std::fmax(share, resolution / width), 1 - resolution / width);

    const Probe next = probe_at(a.tau + share * (b.tau - a.tau));
    if (next.value == 0) return next.tau;
    if (!std::isfinite(next.value)) {
      ++undefined;
    } else if ((next.value < 0) == (a.value < 0)) {
      a = next;
      weight_a = next.value;
      if (last_moved < 0) weight_b /= 2;
      last_moved = -1;
    } else {
      b = next;
      weight_b = next.value;
      if (last_moved > 0) weight_a /= 2;
      last_moved = 1;
    }
  }
  const double most_growth = has_pole || undefined == kMaxUndefined ? -2 : 2;
  return size() - first_size <= most_growth ? std::optional(b.tau) : std::nullopt;
}

}  // namespace

// A zero and a pole in one step would hide each other, so a step is first halved down to any pole of p.
void find_crossings(Probe from, Probe to, const std::function<Probe(double)>& probe_at,
                    const std::function<bool(bool)>& is_wanted, std::vector<Crossing>& found) {
  const double shortest = std::ldexp(std::abs(to.tau), -kHalvingsToPole);
  std::vector<Probe> ahead{to};
  while (!ahead.empty()) {
    const Probe next = ahead.back();
    if (from.poles != next.poles && std::abs(next.tau - from.tau) > shortest) {
      const Probe middle = probe_at(from.tau + 0.499 * (next.tau - from.tau));  // a round number may be the pole itself
      if (std::isfinite(middle.value)) {
        ahead.push_back(middle);
        continue;
      }
    }
    const bool negative = from.value < 0;
    const bool has_signs = from.value != 0 && std::isfinite(from.value) && std::isfinite(next.value);
    if (has_signs && (next.value == 0 || (next.value < 0) != negative) && is_wanted(negative)) {
      const std::optional<double> tau = next.value == 0 ? next.tau : zero_between(from, next, probe_at);
      if (tau) found.push_back({*tau, negative});
    }
    from = next;
    ahead.pop_back();
  }
}

}  // namespace contact
