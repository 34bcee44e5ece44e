#include "dimension.hpp"

#include <algorithm>
#include <charconv>
#include <contact/contact.hpp>
#include <utility>

#include "values.hpp"

namespace cli {
namespace {

// A trial costs time in proportion to n. This is for a formula that uses n, or a bare x or p, as only n = 1 allows.
constexpr std::int64_t kMostIfDoubtful = 4096;

// Why the formula cannot be read with this n, or "" if it can.
std::string mistake_at(std::int64_t n, const std::string& formula) {
  try {
    contact::Hamiltonian(n).add_formula(formula);
    return "";
  } catch (const contact::Error& error) {
    if (error.status() != CONTACT_ERROR_FORMULA) throw;
    return error.what();
  }
}

// A message begins with the place in the formula.
std::string column_of(const std::string& mistake) { return mistake.substr(0, mistake.find(':')); }

struct Coordinates {
  bool indexed = false;
  bool bare = false;
};

Coordinates coordinates_in(std::string_view formula) {
  Coordinates found;
  for (const std::string_view name : names_in(formula)) {
    if (index_of(name)) found.indexed = true;
    if (name != "x" && name != "p") continue;
    const std::size_t next =
        formula.find_first_not_of(" \t\r\n", static_cast<std::size_t>(name.data() - formula.data()) + 1);
    (next != std::string_view::npos && formula[next] == '[' ? found.indexed : found.bare) = true;
  }
  return found;
}

}  // namespace

std::vector<std::string> state_names(std::int64_t n) {
  if (n == 1) return {"x", "u", "p"};
  std::vector<std::string> names;
  for (std::int64_t i = 1; i <= n; ++i) names.push_back("x" + std::to_string(i));
  names.emplace_back("u");
  for (std::int64_t i = 1; i <= n; ++i) names.push_back("p" + std::to_string(i));
  return names;
}

std::optional<std::int64_t> index_of(std::string_view name) {
  if (name.size() < 2 || (name.front() != 'x' && name.front() != 'p')) return std::nullopt;
  const std::string_view digits =
      name[1] == '[' && name.back() == ']' ? name.substr(2, name.size() - 3) : name.substr(1);
  std::int64_t index = 0;
  const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), index);
  if (failure != std::errc() || end != digits.data() + digits.size() || digits.front() < '1') return std::nullopt;
  return index;
}

bool uses_n(std::string_view formula) { return has_name(formula, "n"); }

// Only the library can work out an index such as 3*i, so it is asked: n doubles until the formula can be read, or n no
// longer matters to the mistake. Bisection then finds the least n that gets as far.
std::int64_t find_dimension(const std::string& formula, std::int64_t least) {
  const Coordinates coordinates = coordinates_in(formula);
  if (!coordinates.indexed) return least;
  const std::int64_t most = coordinates.bare || uses_n(formula) ? kMostIfDoubtful : kMaxDimension;
  std::int64_t high = least;
  std::string mistake = mistake_at(high, formula);
  for (std::string before; !mistake.empty() && mistake != before && high < most;) {
    high = std::min(2 * high, most);
    before = std::exchange(mistake, mistake_at(high, formula));
  }
  for (std::int64_t low = least - 1; high - low > 1;) {
    const std::int64_t middle = (low + high) / 2;
    (column_of(mistake_at(middle, formula)) == column_of(mistake) ? high : low) = middle;
  }
  return high;
}

}  // namespace cli
