#include "calculator/calculator.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "formula/dependencies.hpp"
#include "geometry/algebra.hpp"
#include "geometry/classes.hpp"
#include "geometry/depth_one.hpp"
#include "surrogate/surrogate.hpp"
#include "symbolic/print.hpp"
#include "symbolic/simplify.hpp"

namespace contact {
namespace {

enum class Operation : std::uint8_t { poisson, bracket, euler, vector_field, depth_one, surrogate, value };

Operation operation_named(std::string_view name) {
  return static_cast<Operation>(index_among(
      name, {"poisson", "bracket", "euler", "vector_field", "depth_one", "surrogate", "value"}, "the operation"));
}

// [g, p^k] = [p^k, −g] has its strict side first.
Vector generators_of(Expr hamiltonian) {
  const DepthOne form = depth_one(hamiltonian, Integrals::written);
  Vector generators{form.strict, form.prolonged};
  for (const auto& [g, momenta] : form.brackets) {
    generators.push_back(to_expression(g.graph(), momenta));
    generators.push_back(to_expression(g.graph(), expand(-g)));
  }
  return generators;
}

Vector results_of(Operation operation, const Vector& operands, const std::optional<SurrogateRequest>& request) {
  const Expr h = operands.front();
  switch (operation) {
    case Operation::value: return {h};
    case Operation::poisson: return {simplified(poisson(h, operands[1]))};
    case Operation::bracket: return {simplified(bracket(h, operands[1]))};
    case Operation::euler: return {simplified(euler(h))};
    case Operation::depth_one:
      return generators_of(request ? approximate(h, *request, Purpose::brackets).hamiltonian : h);
    case Operation::surrogate:
      if (!request) throw Error(CONTACT_ERROR_OPTION, "give the options surrogate=chebyshev degree=N box=LO:HI");
      return {approximate(h, *request, Purpose::flows).hamiltonian};
    case Operation::vector_field: break;
  }
  Vector rates = vector_field(coordinates(h.graph()), h);
  Simplifier simplify;
  for (Expr& rate : rates) rate = simplify(rate);
  return rates;
}

// The names are checked as they were written, since "0*x" and "n" have become numbers in the expression.
std::string as_number(Expr constant, std::string_view formula) {
  Names names = names_of_term({formula}, constant.graph().vocabulary());
  names.plain.merge(names.indexed);
  const auto other = std::find_if_not(names.plain.begin(), names.plain.end(), is_pi);
  if (other != names.plain.end()) {
    throw Error(CONTACT_ERROR_FORMULA, "a constant may use no name but pi, and this one uses \"{}\"", excerpt(*other));
  }
  if (!constant.is_constant()) throw Error(CONTACT_ERROR_FORMULA, "\"{}\" has no finite value", excerpt(formula));
  return fmt::format("{}", constant.value());
}

}  // namespace

std::string derive(std::size_t n, std::string_view operation, std::string_view formulas, std::string_view options) {
  const Operation chosen = operation_named(operation);
  const bool approximates = chosen == Operation::depth_one || chosen == Operation::surrogate;
  const Options given(options, approximates ? OptionsOf::approximation : OptionsOf::algebra,
                      fmt::format("the operation {}", operation));
  Graph graph(n);
  const Vector operands = parse_formulas(graph, formulas);
  const bool binary = chosen <= Operation::bracket;
  if (operands.size() != (binary ? 2 : 1)) {
    throw Error(CONTACT_ERROR_FORMULA, "the operation {} takes {}, but there {}", operation,
                binary ? "two formulas, as \"A; B\"" : "one formula",
                operands.size() == 1 ? "is one" : fmt::format("are {}", operands.size()));
  }
  std::string text;
  for (const Expr result :
       results_of(chosen, operands, approximates ? read_surrogate(given, graph.shared_vocabulary()) : std::nullopt)) {
    text +=
        (text.empty() ? "" : "; ") + (chosen == Operation::value ? as_number(result, formulas) : to_formula(result));
    text = checked_length(std::move(text));
  }
  return text;
}

Classification classify(std::size_t n, std::string_view formula) {
  constexpr double kMaxDegree = 1e15;
  Graph graph(n);
  const Expr h = parse_formula(graph, formula);
  const double degree = degree_in_p(h);
  if (std::isfinite(degree) && degree > kMaxDegree) {
    throw Error(CONTACT_ERROR_LIMIT, "the degree in p is {}, and the limit is {}", degree, kMaxDegree);
  }
  return {!membership(h, Class::strict).offender, std::isfinite(degree) ? static_cast<std::int64_t>(degree) : -1};
}

}  // namespace contact
