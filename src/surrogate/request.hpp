// What the options surrogate, degree and box ask for.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "options/options.hpp"

namespace contact {

// The range of some variables, by their place in the state.
using Box = std::map<std::size_t, Interval>;

enum class Basis : std::uint8_t { chebyshev, bernstein };

std::string_view name_of(Basis basis);

struct SurrogateRequest {
  Basis basis;
  std::size_t degree;  // in each variable
  Box named;
  std::optional<Interval> others;
};

// The keys that read_surrogate reads.
std::vector<std::string_view> surrogate_keys();

// For a state with n positions.
std::optional<SurrogateRequest> read_surrogate(const Options& options, std::size_t n);

}  // namespace contact
