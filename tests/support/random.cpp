#include "support/random.hpp"

#include <fmt/format.h>

#include <cmath>

namespace contact::testing {

Problem Random::problem() {
  n_ = between(1, 3);
  Problem problem{"", {{"a", -1.3}, {"zero", 0}}, {}, 0.2};
  for (int i = 0; i <= 2 * n_; ++i) problem.z0.push_back(between(0, 2) == 0 ? 0 : between(-80, 80) / 100.0);
  return problem;
}

// Each # becomes an index.
std::string Random::pick(const std::vector<std::string>& choices) {
  std::string choice = choices[static_cast<std::size_t>(between(1, static_cast<int>(choices.size())) - 1)];
  for (char& c : choice) c = c == '#' ? static_cast<char>('0' + between(1, n_)) : c;
  return choice;
}

std::string Random::powers(const std::string& letter, int most) {
  std::string text;
  for (int count = between(0, most); count > 0; --count) text += "*" + pick({letter});
  return text;
}

std::string Random::sum_of(const std::vector<std::string>& factors) {
  std::string text = "0*a*zero";
  for (int count = between(2, 4); count > 0; --count) {
    text += " + " + pick({"0.5", "-0.4", "0.7", "0.3*a", "zero", "0.6*cos(t)", "0.4/a"});
    text += powers("x#", 2);
    text += powers("u", 2);
    text += powers("p#", 3);
    text += "*" + pick(factors);
  }
  return text;
}

std::string Random::polynomial() { return sum_of({"1", "1", "1", "(1+p#)", "(x#-1)^2", "(u+x#)"}); }

std::string Random::polynomial_in_p() {
  return sum_of({"1", "(1+p#)^2", "cos(x#)", "sin(x#+u)", "exp(u/2)", "sqrt(3+u)", "1/(1+u^2)", "cos(u-t)^2",
                 "log(2+u)", "exp(-u)*sin(2*u)"});
}

std::string Random::smooth() {
  return sum_of({"1", "1", "sqrt(1+p#^2)", "sin(x#*u)", "exp(u*p#/2)", "cos(x#+p#-t)", "1/(2+x#^2)", "tanh(u)",
                 "(2+u)^a", "atan(p#+u)"});
}

bool expect_order_or_exactness(const IntegratorHandle& integrator, Problem problem, double t1, double least) {
  Outcome end = solution(problem, t1, 10);
  double order = observed_order(integrator, problem, t1, end);
  if (std::isnan(order)) {
    EXPECT_LT(distance(restarted(integrator, problem, t1, 8), end), 1e-13);
    for (std::size_t i = 0; i < problem.z0.size(); ++i) problem.z0[i] = 0.7 - 0.05 * static_cast<double>(i);
  }
  for (int attempt = 0; attempt < 5 && std::isnan(order); ++attempt) {
    end = solution(problem, t1, 10);
    if (is_exact(integrator, problem, t1, end)) return false;
    order = observed_order(integrator, problem, t1, end);
    t1 += (t1 - problem.t0) / 2;
  }
  EXPECT_GT(order, least);
  return true;
}

}  // namespace contact::testing
