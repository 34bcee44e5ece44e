// An index such as 3*i or n-1 has a value only while the formula is being read for some n. So n is found by trial. It
// doubles until the formula can be read, or until n no longer matters to the mistake. Bisection then finds the least n
// with which the reading gets equally far.
#include "model/dimension.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "error/error.hpp"
#include "formula/dependencies.hpp"
#include "formula/lagrangian.hpp"
#include "plan/choose/hamiltonian.hpp"

namespace contact {
namespace {

// Some formulas have a new mistake for every n, such as "sum(i=1:n, x[i+1])" or "x + x2". A trial costs time in
// proportion to n, so the search gives up here if the formula uses n, or has an x or a p without an index.
constexpr std::size_t kMostIfDoubtful = 4096;

struct Trial {
  std::optional<std::size_t> offset;  // of the first mistake, or none if the formula can be read
  std::string mistake;
};

// A Lagrangian is singular if n is too large for it, but then it has been read.
Trial read_with(std::size_t n, TermText formula, Vocabulary vocabulary) {
  vocabulary.n = n;
  Hamiltonian hamiltonian(std::make_shared<Vocabulary>(std::move(vocabulary)));
  try {
    formula.is_model ? hamiltonian.add_model("", "") : hamiltonian.add_formula(formula.text, "");
    return {};
  } catch (const SingularMass&) {
    return {};
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_FORMULA) throw;
    return {error.offset(), error.what()};
  }
}

bool has_x_or_p(const std::set<std::string_view>& names) { return names.count("x") + names.count("p") > 0; }

bool is_numbered_coordinate(std::string_view name) { return name.size() > 1 && is_plain_coordinate(name); }

}  // namespace

std::size_t find_dimension(TermText formula, const Vocabulary& vocabulary, std::size_t min_n) {
  const Names names = names_of_term(formula, vocabulary);
  const bool uses_n = names.plain.count("n") != 0;
  const std::size_t least = uses_n ? min_n : 1;
  if (!has_x_or_p(names.indexed) && std::none_of(names.plain.begin(), names.plain.end(), is_numbered_coordinate)) {
    return least;
  }

  const std::size_t most = uses_n || has_x_or_p(names.plain) ? kMostIfDoubtful : kMaxDimension;
  std::size_t high = least;
  Trial reading = read_with(high, formula, vocabulary);
  for (std::string before; reading.offset && reading.mistake != before && high < most;) {
    high = std::min(2 * high, most);
    before = std::exchange(reading, read_with(high, formula, vocabulary)).mistake;
  }
  for (std::size_t low = least - 1; high - low > 1;) {
    const std::size_t middle = (low + high) / 2;
    (read_with(middle, formula, vocabulary).offset == reading.offset ? high : low) = middle;
  }
  return high;
}

}  // namespace contact
