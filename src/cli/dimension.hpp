// The number of positions, and the names of the state.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

constexpr std::int64_t kMaxDimension = 1'000'000;  // the library's

// x1..xn, u, p1..pn, or x, u, p.
std::vector<std::string> state_names(std::int64_t n);

// The 3 of x3, p3, x[3] or p[3]. No other name has an index.
std::optional<std::int64_t> index_of(std::string_view name);

// Whether the formula is written for any n, as sum(i=1:n, ...) is.
bool uses_n(std::string_view formula);

// The least n >= `least` with which the formula can be read. If there is none, an n that shows its real mistake.
std::int64_t find_dimension(const std::string& formula, std::int64_t least);

}  // namespace cli
