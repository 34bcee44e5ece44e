#include "model/equations.hpp"

#include <algorithm>

#include "formula/formula.hpp"
#include "geometry/algebra.hpp"
#include "symbolic/print.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

// A larger system is shown by the ends of x and of p, and by the beginning of each long formula.
constexpr std::size_t kMostShownWhole = 12;
constexpr std::size_t kShownFirst = 2;
constexpr std::size_t kLongestAbridged = 200;

// The shared parts of a model may make a formula far longer to write than to compute. These count its operations.
constexpr double kLongestPlain = 200;
constexpr double kLongestRate = 5000;
constexpr double kLongestRepeated = 8;

std::string line(std::string_view left, Expr right, bool is_abridged) {
  const std::string text = is_abridged ? to_text(right, 2 * kLongestAbridged) : to_formula(right);
  const std::size_t cut = is_abridged ? text.find(' ', kLongestAbridged) : std::string::npos;
  return fmt::format("{} = {}{}\n", left, text.substr(0, cut), cut == std::string::npos ? "" : " ...");
}

std::string unused_name(const Graph& graph, std::size_t number) {
  std::string name = fmt::format("w{}", number);
  const Statements& model = *graph.vocabulary().model;
  while (graph.parameter_indices().count(name) != 0 || model.positions_called(name)) name.insert(0, "w");
  return name;
}

// "H = ...", after a definition for each long part that it has several times.
std::string with_definitions(Expr h) {
  const Vector nodes = nodes_below({h});
  ExprMap<int> uses;
  for (const Expr node : nodes) {
    for (std::size_t i = 0; i < node.arity(); ++i) ++uses[node[i]];
  }
  std::string text;
  Vector named;
  Vector names;
  ExprMap<double> sizes;
  for (const Expr node : nodes) {
    double size = 1;
    for (std::size_t i = 0; i < node.arity(); ++i) size += sizes.at(node[i]);
    if (uses[node] > 1 && size > kLongestRepeated) {
      const std::string name = unused_name(h.graph(), names.size() + 1);
      text += line(name, substitute({node}, named, names).front(), false);
      named.push_back(node);
      names.push_back(h.graph().label(name));
      size = 1;
    }
    sizes.emplace(node, size);
  }
  return text + line("H", substitute({h}, named, names).front(), false);
}

// H with its long sums as they were written, or "" if it has none or they cannot stay so.
std::string with_sums(const Hamiltonian& hamiltonian) {
  if (hamiltonian.parts().size() > 1 || !hamiltonian.parts().front().has_long_sums) return "";
  Loops loops(hamiltonian.vocabulary());
  const Expr h = parse_term(loops.graph(), hamiltonian.parts().front().term(), &loops);
  const Vector symbols = symbols_in({h}, role::tangent | role::position | role::momentum);
  Vector labels;
  for (const Expr symbol : symbols) {
    Vector terms;
    if (!Loops::is_sum(symbol)) terms.push_back(loops.graph().label(loops.text_of(symbol)));
    for (const Loops::Term& term : Loops::is_sum(symbol) ? loops.terms_of(symbol) : std::vector<Loops::Term>{}) {
      terms.push_back(loops.graph().label(loops.text_of(term)));
    }
    labels.push_back(sum(loops.graph(), terms));
  }
  return line("H", substitute({h}, symbols, labels).front(), false);
}

std::string rates_of(const Jet& z, Expr h) {
  const Vocabulary& vocabulary = h.graph().vocabulary();
  const std::size_t n = vocabulary.n;
  const bool is_abridged = n > kMostShownWhole;
  const Vector rates = vector_field(z, h);
  Simplifier simplify;
  std::string text;
  for (std::size_t place = 0; place < rates.size(); ++place) {
    const std::size_t i = place % (n + 1);
    if (is_abridged && i >= kShownFirst && i + 1 < n) {
      text += i == kShownFirst ? "...\n" : "";
    } else if (vocabulary.model && !is_abridged && written_size(rates[place]) > kLongestRate) {
      return "The equations of motion are too long to write out.\n";
    } else {
      text += line(vocabulary.variable(place) + "'", simplify(rates[place]), is_abridged);
    }
  }
  return text + line("log_conformal'", simplified(bracket(h.graph().constant(1), h)), is_abridged);  // [1, H] = −H_u
}

}  // namespace

std::string equations_of(const Hamiltonian& hamiltonian) {
  const Vocabulary& vocabulary = *hamiltonian.vocabulary();
  Graph graph(hamiltonian.vocabulary());
  const Jet z = coordinates(graph);
  std::string text = vocabulary.model ? with_sums(hamiltonian) : "";
  try {
    const Expr h = hamiltonian.value(z);
    if (vocabulary.model && text.empty()) {
      const bool is_abridged = vocabulary.n > kMostShownWhole;
      text = is_abridged || written_size(h) <= kLongestPlain ? line("H", h, is_abridged) : with_definitions(h);
    }
    return text + (text.empty() ? "" : "\n") + rates_of(z, h);
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_LIMIT || text.empty()) throw;
    return text + "\nThe equations of motion are too long to write out.\n";
  }
}

}  // namespace contact
