#include "support/functions.hpp"

#include <cmath>
#include <utility>

namespace contact::testing {

std::vector<FunctionCase> function_cases() {
  return {
      {"sqrt", sqrtl, 0.1, 9},
      {"pow", powl, 0.1, 3},
      {"cbrt", cbrtl, -9, -0.1},
      {"hypot", hypotl, 0.1, 9},
      {"exp", expl, -3, 3},
      {"expm1", expm1l, -3, 3},
      {"log", logl, 0.1, 9},
      {"log10", log10l, 0.1, 9},
      {"log2", log2l, 0.1, 9},
      {"log1p", log1pl, -0.9, 9},
      {"sin", sinl, -7, 7},
      {"cos", cosl, -7, 7},
      {"tan", tanl, -1.4, 1.4},
      {"sec", [](long double a) { return 1 / cosl(a); }, -1.4, 1.4},
      {"csc", [](long double a) { return 1 / sinl(a); }, 0.2, 3},
      {"cot", [](long double a) { return 1 / tanl(a); }, 0.2, 3},
      {"sinh", sinhl, -3, 3},
      {"cosh", coshl, -3, 3},
      {"tanh", tanhl, -3, 3},
      {"sech", [](long double a) { return 1 / coshl(a); }, -3, 3},
      {"csch", [](long double a) { return 1 / sinhl(a); }, 0.2, 3},
      {"coth", [](long double a) { return 1 / tanhl(a); }, 0.2, 3},
      {"asin", asinl, -0.9, 0.9},
      {"acos", acosl, -0.9, 0.9},
      {"atan", atanl, -7, 7},
      {"atan2", atan2l, 0.1, 7},
      {"asinh", asinhl, -7, 7},
      {"acosh", acoshl, 1.1, 9},
      {"atanh", atanhl, -0.9, 0.9},
      {"erf", erfl, -3, 3},
      {"erfc", erfcl, -3, 3},
      {"abs", fabsl, -3, 2},
      {"sign", [](long double a) { return a == 0 ? 0 : copysignl(1, a); }, -3, -1},
      {"heaviside", [](long double a) { return a == 0 ? 0.5L : (1 + copysignl(1, a)) / 2; }, 1, 3},
      {"min", fminl, -3, 2},
      {"max", fmaxl, -3, 2},
  };
}

FunctionCase::FunctionCase(std::string function, long double (*of_one)(long double), double lowest, double highest)
    : name(std::move(function)),
      arity(1),
      exact([of_one](long double a, long double /*b*/) { return of_one(a); }),
      from(lowest),
      to(highest) {}

FunctionCase::FunctionCase(std::string function, long double (*of_two)(long double, long double), double lowest,
                           double highest)
    : name(std::move(function)), arity(2), exact(of_two), from(lowest), to(highest) {}

std::string FunctionCase::call(const std::string& a, const std::string& b) const {
  return name + "(" + a + (arity == 1 ? "" : ", " + b) + ")";
}

std::vector<Section> sections_of(const FunctionCase& function, const std::string& variable) {
  std::vector<Section> sections{
      {function.call(variable, "0.375"), [f = function.exact](long double a) { return f(a, 0.375L); }}};
  if (function.arity == 2) {
    sections.push_back(
        {function.call("0.375", variable), [f = function.exact](long double b) { return f(0.375L, b); }});
  }
  return sections;
}

}  // namespace contact::testing
