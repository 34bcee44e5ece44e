// Formulas and problems with long sums.
#pragma once

#include <string>

#include "support/reference.hpp"

namespace contact::testing {

inline const std::string kKinetic = "sum(i=1:n, p[i]^2)/2";
inline const std::string kVaryingMass = "sum(i=1:n, p[i]^2/(2*(1 + x[i]^2)))";
inline const std::string kChain = "sum(i=1:n-1, (x[i+1]-x[i])^2/2 + (x[i+1]-x[i])^4/4) + x1^2/2 + x[n]^2/2";
inline const std::string kAffine = "sum(i=1:n, p[i]*(u*x[i] + sin(x[n+1-i] + t)) + x[i]^2)/4 + u^2/4";
inline const std::string kBodies =
    "sum(i=1:n/3, sum(k=0:2, p[3*i-k]^2)/(2*m[i])) + g*u"
    " - sum(i=1:n/3, m[i]*sum(j=i+1:n/3, m[j]/sqrt(1 + sum(k=0:2, (x[3*i-k] - x[3*j-k])^2))))";

// A start that follows no pattern.
State scattered_state(std::size_t n);

// With that start at t = 0.3. The parameter g is 0.1, and the others lie between 1 and 1.5.
Problem large_problem(const std::string& formula, std::size_t n);

inline bool has_words(const std::string& text, const std::string& words) {
  return text.find(words) != std::string::npos;
}

}  // namespace contact::testing
