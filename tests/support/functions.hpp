// An independent value for each function that formulas can call.
#pragma once

#include <functional>
#include <ostream>
#include <string>
#include <vector>

namespace contact::testing {

struct FunctionCase {
  // The function must be smooth while all its arguments lie between `lowest` and `highest`.
  FunctionCase(std::string function, long double (*of_one)(long double), double lowest, double highest);
  FunctionCase(std::string function, long double (*of_two)(long double, long double), double lowest, double highest);

  // The call as a formula. A function of one argument ignores b, here and in `exact`.
  std::string call(const std::string& a, const std::string& b) const;

  std::string name;
  int arity;
  std::function<long double(long double a, long double b)> exact;
  double from;
  double to;
};

inline std::ostream& operator<<(std::ostream& stream, const FunctionCase& function) { return stream << function.name; }

std::vector<FunctionCase> function_cases();

// A function as a formula of a single variable.
struct Section {
  std::string formula;
  std::function<long double(long double)> exact;
};

// One section for each argument, with the other argument held fixed.
std::vector<Section> sections_of(const FunctionCase& function, const std::string& variable);

}  // namespace contact::testing
