#include "support/reference.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "formula/formula.hpp"
#include "support/numeric.hpp"
#include "symbolic/derivative.hpp"

namespace contact::testing {
namespace {

using Row = std::vector<long double>;

Row plus(Row a, long double scale, const Row& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += scale * b[i];
  return a;
}

// Gragg's midpoint rule with 2, 4, ..., 16 substeps, extrapolated to order 16. Extrapolation magnifies round-off, so it
// works on the increments.
template <class Field>
Row extrapolated_step(Field field, const Row& z, long double t, long double h) {
  std::vector<Row> table;
  for (int k = 1; k <= 8; ++k) {
    const long double small = h / (2 * k);
    Row before(z.size());
    Row now = plus(before, small, field(z, t));
    for (int i = 1; i < 2 * k; ++i) {
      before = std::exchange(now, plus(before, 2 * small, field(plus(z, 1, now), t + i * small)));
    }
    table.push_back(now);
    for (int j = k - 1; j >= 1; --j) {
      const auto at = static_cast<std::size_t>(j);
      const long double ratio = static_cast<long double>(k * k) / (j * j);
      table[at - 1] = plus(table[at], 1 / (ratio - 1), plus(table[at], -1, table[at - 1]));
    }
  }
  return plus(z, 1, table.front());
}

nlohmann::json read_cases() { return nlohmann::json::parse(std::ifstream(CONTACT_TEST_DATA "/cases.json")); }

}  // namespace

std::pair<std::string, std::string> formula_and_options(const std::string& piece) {
  const std::size_t bar = piece.find(" | ");
  return {piece.substr(0, bar), bar == std::string::npos ? "" : piece.substr(bar + 3)};
}

std::vector<std::string> case_names() {
  std::vector<std::string> names;
  for (const auto& row : read_cases()) names.push_back(row["name"]);
  return names;
}

ReferenceCase reference_case(const std::string& name) {
  for (const auto& row : read_cases()) {
    if (row["name"] != name) continue;
    return {{row["formula"], row["parameters"], row["z0"], row["t0"]},
            row["t1"],
            {row["z1"], row["log_conformal"], row["conformal_sign"], row["poles"]}};
  }
  throw std::invalid_argument("no reference case " + name);
}

std::function<Row(const Row&, long double)> equations_of(const Problem& problem) {
  const auto graph = std::make_shared<Graph>(static_cast<std::size_t>(problem.n()));
  const Jet z = coordinates(*graph);
  const Expr h = parse_formula(*graph, formula_and_options(problem.formula).first);
  const Expr h_u = derivative(h, z.u);
  const Vector h_p = gradient(h, z.p);
  const Vector rates =
      joined(joined(h_p, {dot(z.p, h_p) - h}), graph->constant(-1) * joined(gradient(h, z.x) + h_u * z.p, {h_u}));
  return [graph, field = Function(rates, problem.parameters)](const Row& at, long double t) mutable {
    return field(at, t);
  };
}

std::vector<long double> solve_equations(const Problem& problem, long double t1, int steps) {
  const auto field = equations_of(problem);
  Row state(problem.z0.begin(), problem.z0.end());
  state.push_back(0);
  const long double step = (t1 - problem.t0) / steps;
  for (int i = 0; i < steps; ++i) {
    state = extrapolated_step([&](const Row& at, long double t) { return field(at, t); }, state, problem.t0 + i * step,
                              step);
  }
  return state;
}

Outcome solution(const Problem& problem, double t1, int steps) {
  const Row end = solve_equations(problem, t1, steps);
  return {State(end.begin(), end.end() - 1), static_cast<double>(end.back())};
}

double distance(const Outcome& a, const Outcome& b) {
  if (b.z.empty() || a.z.size() != b.z.size()) throw std::logic_error("these states cannot be compared");
  const auto error = [](double value, double exact) {
    return std::abs(value - exact) / std::max(1.0, std::abs(exact));
  };
  double largest = error(a.log_factor, b.log_factor);
  for (std::size_t i = 0; i < b.z.size(); ++i) largest = larger(largest, error(a.z[i], b.z[i]));
  return largest;
}

}  // namespace contact::testing
