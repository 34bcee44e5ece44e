#include "support/functions.hpp"

#include <cmath>
#include <utility>

namespace contact::testing {

std::vector<FunctionCase> function_cases() {
  return {
      {"sqrt", sqrtl, 0.1, 9},     //
      {"exp", expl, -3, 3},        //
      {"log", logl, 0.1, 9},       //
      {"sin", sinl, -7, 7},        //
      {"cos", cosl, -7, 7},        //
      {"tan", tanl, -1.4, 1.4},    //
      {"sinh", sinhl, -3, 3},      //
      {"cosh", coshl, -3, 3},      //
      {"tanh", tanhl, -3, 3},      //
      {"asin", asinl, -0.9, 0.9},  //
      {"acos", acosl, -0.9, 0.9},  //
      {"atan", atanl, -7, 7},      //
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
