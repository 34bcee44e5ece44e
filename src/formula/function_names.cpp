#include "formula/function_names.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "symbolic/elementary_rules.hpp"

namespace contact {
namespace {

// From textbooks, C, Fortran, NumPy, SymPy and Mathematica. Names that have several meanings are left out, such as lg.
constexpr std::array<std::pair<std::string_view, std::string_view>, 35> kOtherNames{{
    {"ln", "log"},        {"dlog", "log"},
    {"alog", "log"},      {"dexp", "exp"},
    {"dsqrt", "sqrt"},    {"dsin", "sin"},
    {"dcos", "cos"},      {"dtan", "tan"},
    {"dtanh", "tanh"},    {"datan", "atan"},
    {"arcsin", "asin"},   {"arccos", "acos"},
    {"arctan", "atan"},   {"arctan2", "atan2"},
    {"arcsinh", "asinh"}, {"arccosh", "acosh"},
    {"arctanh", "atanh"}, {"arsinh", "asinh"},
    {"arcosh", "acosh"},  {"artanh", "atanh"},
    {"cosec", "csc"},     {"cosech", "csch"},
    {"cotan", "cot"},     {"fabs", "abs"},
    {"dabs", "abs"},      {"absolute", "abs"},
    {"sgn", "sign"},      {"power", "pow"},
    {"fmin", "min"},      {"fmax", "max"},
    {"minimum", "min"},   {"maximum", "max"},
    {"cuberoot", "cbrt"}, {"heavisidetheta", "heaviside"},
    {"realabs", "abs"},
}};

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::optional<Elementary> function_called(std::string_view name) {
  const std::string lower = lower_case(name);
  const auto* other = std::find_if(kOtherNames.begin(), kOtherNames.end(),
                                   [&lower](const auto& entry) { return entry.first == lower; });
  return function_named(other == kOtherNames.end() ? lower : other->second);
}

bool is_reserved_function(std::string_view name) {
  const std::optional<Elementary> function = function_named(lower_case(name));
  return function && rules_of(*function).naming == FunctionRules::Naming::reserved;
}

bool may_be_mathematicas(std::string_view name) {
  const std::optional<Elementary> function = function_called(name);
  return function && rules_of(*function).arity == 1 && name.front() >= 'A' && name.front() <= 'Z';
}

}  // namespace contact
