#include "run/watch/variations.hpp"

#include <algorithm>

#include "error/error.hpp"
#include "options/options.hpp"

namespace contact {

std::vector<std::string_view> tracking_names() { return {"none", "jacobian", "lyapunov"}; }

Variations::Variations(std::string_view of_kind, std::string_view options, const Parameters& parameters)
    : kind(static_cast<Tracking>(index_among(of_kind, tracking_names(), "what to track"))) {
  const Options given(options, OptionsOf::tracking);
  if (kind != Tracking::jacobian) given.forbid("parameters", "is for a jacobian");
  const std::string names = given.find<std::string>("parameters").value_or("");
  for (std::size_t begin = 0; begin < names.size();) {
    const std::size_t end = std::min(names.find(';', begin), names.size());
    const std::string name = names.substr(begin, end - begin);
    varied.push_back(parameters.index_of(name));
    if (std::count(varied.begin(), varied.end(), varied.back()) > 1) {
      throw Error(CONTACT_ERROR_OPTION, "the option parameters names \"{}\" twice", excerpt(name));
    }
    begin = end + 1;
  }
}

}  // namespace contact
