#include "support/large.hpp"

#include <cmath>

#include "formula/formula.hpp"

namespace contact::testing {

State scattered_state(std::size_t n) {
  State z(2 * n + 1);
  for (std::size_t i = 0; i < z.size(); ++i) z[i] = 0.4 * std::sin(1.7 * static_cast<double>(i) + 1);
  return z;
}

Problem large_problem(const std::string& formula, std::size_t n) {
  Problem problem{formula, {}, scattered_state(n), 0.3};
  Graph graph(n);
  parse_formula(graph, formula_and_options(formula).first);
  for (const std::string& name : graph.parameters()) {
    problem.parameters[name] = name == "g" ? 0.1 : 1 + static_cast<double>(problem.parameters.size() % 5) / 8;
  }
  return problem;
}

}  // namespace contact::testing
