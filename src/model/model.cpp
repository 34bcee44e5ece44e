#include "model/model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>
#include <vector>

#include "formula/dependencies.hpp"
#include "formula/tables.hpp"
#include "model/dimension.hpp"
#include "model/own_names.hpp"
#include "options/options.hpp"

namespace contact {
namespace {

std::vector<std::string> variables_of(const Vocabulary& vocabulary) {
  std::vector<std::string> names;
  names.reserve(2 * vocabulary.n + 1);
  for (std::size_t place = 0; place <= 2 * vocabulary.n; ++place) names.push_back(vocabulary.variable(place));
  return names;
}

// The name n counts only where it is a number of positions that the text leaves open.
std::vector<std::string> used_by(const Hamiltonian& hamiltonian) {
  const Vocabulary& vocabulary = *hamiltonian.vocabulary();
  const bool is_n_open = !vocabulary.model || (vocabulary.positions.empty() && vocabulary.model->find("n") == nullptr);
  std::vector<std::string> used;
  for (const std::string_view name : {"t", "n"}) {
    // A callback is given the time, and the library cannot see whether it reads it.
    const auto uses_name = [&](const Hamiltonian::Part& part) {
      return part.callback ? name == "t" : names_of_term(part.term(), vocabulary).plain.count(name) != 0;
    };
    const bool is_used = std::any_of(hamiltonian.parts().begin(), hamiltonian.parts().end(), uses_name);
    if (is_used && (name == "t" || is_n_open)) used.emplace_back(name);
  }
  return used;
}

void announce_tables(const Options& options, Vocabulary& vocabulary) {
  std::istringstream names(options.find<std::string>("tables").value_or(""));
  for (std::string name; std::getline(names, name, ';');) add_table_to(vocabulary, std::make_shared<Spline>(name));
}

}  // namespace

Hamiltonian parse_model(std::string_view text, std::string_view options) {
  Options given(options, OptionsOf::model);
  if (given.has("n")) given.forbid("min_n", "has no effect if n is given");
  const TermText term{text, has_statements(text)};
  Vocabulary vocabulary(1);
  announce_tables(given, vocabulary);
  const bool is_n_fixed = term.is_model && read_own_names(text, given, vocabulary);
  if (!is_n_fixed) {
    vocabulary.n = given.has("n") ? given.get<std::size_t>("n")
                                  : find_dimension(term, vocabulary, given.get<std::size_t>("min_n"));
  }
  Options of_piece("", OptionsOf::piece);
  of_piece.adopt(given);
  given.erase("min_n");
  given.erase("n");
  Hamiltonian hamiltonian(std::make_shared<Vocabulary>(std::move(vocabulary)));
  if (term.is_model) {
    hamiltonian.add_model(of_piece.text(), given.text());
  } else {
    hamiltonian.add_formula(text, of_piece.text());
  }
  return hamiltonian;
}

std::string list_names(std::string_view kind, const Hamiltonian& hamiltonian, const Graph& graph) {
  index_among(kind, {"variables", "parameters", "used"}, "a kind of name");
  const auto listed = [](const std::vector<std::string>& names) { return fmt::format("{}", fmt::join(names, ";")); };
  if (kind == "variables") return listed(variables_of(graph.vocabulary()));
  return listed(kind == "parameters" ? graph.parameters() : used_by(hamiltonian));
}

}  // namespace contact
