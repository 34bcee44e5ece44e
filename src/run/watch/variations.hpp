// What a run tracks: nothing, its Jacobian, or its Lyapunov exponents. For the last two, it carries variations δz of
// the state along, which are the columns of a matrix. sensitivity.hpp moves them.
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

  // The kind and the options are those that contact_integrator_track was given.
  Variations(std::string_view of_kind, std::string_view options, const Parameters& parameters);

  Tracking kind = Tracking::none;
  std::vector<std::size_t> varied;  // the indices of the parameters that have a column in the Jacobian
  std::vector<double> columns;      // the variations, one after another
  std::vector<double> stretches;    // for each Lyapunov vector, the logarithm of its total growth
  double since = 0;
};

}  // namespace contact
