#include "plan/hamiltonian.hpp"

#include "error/error.hpp"
#include "formula/formula.hpp"
#include "options/options.hpp"

namespace contact {

Hamiltonian::Hamiltonian(std::int64_t n) : dimension_(static_cast<std::size_t>(n)) {
  if (n < 1) throw Error(CONTACT_ERROR_ARGUMENT, "n is {}, but a Hamiltonian has at least 1 position", n);
  if (n > kMaxDimension) throw Error(CONTACT_ERROR_LIMIT, "n is {}, and the limit is {}", n, kMaxDimension);
}

void Hamiltonian::add_formula(std::string_view formula, std::string_view options) {
  const Options none(options, "a piece", {});
  Graph graph(dimension_);
  parse_formula(graph, formula);
  formulas_.emplace_back(formula);
}

}  // namespace contact
