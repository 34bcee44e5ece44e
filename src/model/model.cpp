#include "model/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "formula/names.hpp"
#include "model/dimension.hpp"
#include "options/options.hpp"

namespace contact {
namespace {

std::vector<std::string> variables_of(const Graph& graph) {
  std::vector<std::string> names;
  names.reserve(2 * graph.dimension() + 1);
  for (std::size_t i = 0; i < graph.dimension(); ++i) names.push_back(graph.name(role::position, i));
  names.push_back(graph.name(role::action, 0));
  for (std::size_t i = 0; i < graph.dimension(); ++i) names.push_back(graph.name(role::momentum, i));
  return names;
}

std::vector<std::string> used_by(const Hamiltonian& hamiltonian) {
  std::vector<std::string> used;
  for (const std::string_view name : {"t", "n"}) {
    // A callback is given the time, and the library cannot see whether it reads it.
    const auto uses_name = [name](const Hamiltonian::Part& part) {
      return part.callback ? name == "t" : names_in(part.formula).plain.count(name) != 0;
    };
    if (std::any_of(hamiltonian.parts().begin(), hamiltonian.parts().end(), uses_name)) used.emplace_back(name);
  }
  return used;
}

}  // namespace

Hamiltonian parse_model(std::string_view text, std::string_view options) {
  const Options given(options, OptionsOf::model);
  if (given.has("n")) given.forbid("min_n", "has no effect if n is given");
  const std::size_t n =
      given.has("n") ? given.get<std::size_t>("n") : find_dimension(text, given.get<std::size_t>("min_n"));
  Options of_piece("", OptionsOf::piece);
  of_piece.adopt(given);
  Hamiltonian hamiltonian(static_cast<std::int64_t>(n));
  hamiltonian.add_formula(text, of_piece.text());
  return hamiltonian;
}

std::string list_names(std::string_view kind, const Hamiltonian& hamiltonian, const Graph& graph) {
  index_among(kind, {"variables", "parameters", "used"}, "a kind of name");
  const auto listed = [](const std::vector<std::string>& names) { return fmt::format("{}", fmt::join(names, ";")); };
  if (kind == "variables") return listed(variables_of(graph));
  return listed(kind == "parameters" ? graph.parameters() : used_by(hamiltonian));
}

}  // namespace contact
