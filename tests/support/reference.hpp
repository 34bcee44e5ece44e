// Answers that the code under test did not produce.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace contact::testing {

using ParameterMap = std::map<std::string, double>;
using State = std::vector<double>;

// The two parts of "formula | options".
std::pair<std::string, std::string> formula_and_options(const std::string& piece);

struct Problem {
  std::string formula;  // it may end in " | options"
  ParameterMap parameters;
  State z0;
  double t0 = 0;

  std::int64_t n() const { return static_cast<std::int64_t>(z0.size() / 2); }
};

struct Outcome {
  State z;
  double log_factor = 0;
  std::int32_t sign = 1;
  std::int64_t poles = 0;
};

struct ReferenceCase {
  Problem problem;
  double t1;
  Outcome end;
};

// From data/cases.json.
ReferenceCase reference_case(const std::string& name);
std::vector<std::string> case_names();

// The rates of (x, u, p, log c) at a state and a time.
std::function<std::vector<long double>(const std::vector<long double>&, long double)> equations_of(
    const Problem& problem);

// Those equations, solved to t1 by extrapolation in long double. It uses no flow and no scheme.
// The result is (x, u, p, log c).
std::vector<long double> solve_equations(const Problem& problem, long double t1, int steps = 40);

// The same, rounded.
Outcome solution(const Problem& problem, double t1, int steps = 40);

// The larger of the two, or NaN if either is NaN. std::max would drop a NaN, and with it a failure.
inline double larger(double a, double b) { return std::isnan(a) || a > b ? a : b; }

// The largest |a − b| / max(1, |b|), over the state and the logarithm of the conformal factor. It is NaN if a value is,
// so that every comparison with it fails. The two states must have the same length, which cannot be 0.
double distance(const Outcome& a, const Outcome& b);

}  // namespace contact::testing
