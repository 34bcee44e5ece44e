// What the options surrogate, degree and box ask for.
#pragma once

#include <map>
#include <optional>
#include <string_view>

#include "options/options.hpp"
#include "symbolic/vocabulary.hpp"

namespace contact {

// The range of some variables, by their place in the state.
using Box = std::map<std::size_t, Interval>;

std::string_view name_of(Basis basis);

struct SurrogateRequest {
  Basis basis;
  std::size_t degree;              // in each variable
  Box named;                       // from box.VARIABLE
  std::optional<Interval> others;  // from box
};

// The surrogate that the options ask for, if any, for a state with n positions.
std::optional<SurrogateRequest> read_surrogate(const Options& options, const SharedVocabulary& vocabulary);

}  // namespace contact
