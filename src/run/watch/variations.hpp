// What a run tracks, and the present values of the variations that it carries for that.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "run/state/parameters.hpp"

namespace contact {

enum class Tracking : std::uint8_t { none, jacobian, lyapunov };

std::vector<std::string_view> tracking_names();

struct Variations {
  Variations() = default;

  // From the arguments of contact_integrator_track.
  Variations(std::string_view of_kind, std::string_view options, const Parameters& parameters);

  Tracking kind = Tracking::none;
  std::vector<std::size_t> varied;  // the parameters
  std::vector<double> columns;      // one after another
  std::vector<double> stretches;    // for each column of a frame, the sum of the logarithms of its growth
  double since = 0;
};

}  // namespace contact
