// The table of force-gradient schemes. These are RKN schemes that begin with a drift, and in which a kick of weight b
// has the potential bhV + ch³∇V·M∇V, where M is the inverse mass matrix. The second term costs less than a further
// stage, and its weights c meet some of the order conditions.
#pragma once

#include <vector>

namespace contact {

// The weights are symmetric. Both lists go up to and include the middle of the step.
struct ForceGradientScheme {
  const char* name;
  int order;
  std::vector<long double> first_half;  // of the drift and the kick in turn
  std::vector<long double> gradients;   // the c of each kick
};

std::vector<ForceGradientScheme> force_gradient_schemes();

}  // namespace contact
