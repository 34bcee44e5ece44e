// The flag --options. The library takes some options with the formula and the others with the integrator, and its own
// table of options says which.
#pragma once

#include <string>
#include <vector>

namespace cli {

// Both are option strings.
struct MethodOptions {
  std::string of_formula;
  std::string of_integrator;
};

// `lists` has the value of each --options. Refuses a key that neither the formula nor the integrator takes.
MethodOptions sort_options(const std::vector<std::string>& lists);

// The part of --help that lists the options.
std::string help_on_options();

}  // namespace cli
