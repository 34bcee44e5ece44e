// Finds the functions in a formula that can hide something narrow, such as a pulse or a pole. The table of elementary
// functions says what each can hide.
#pragma once

#include <vector>

#include "symbolic/elementary_rules.hpp"

namespace contact {

// Below this argument, exp gives 0.
inline constexpr double kUnderflow = -745;

struct FeatureInFormula {
  NarrowFeature::Kind kind;
  Expr argument;
  Expr exponent;   // of a power; for a table, its key (spline.hpp)
  Expr raised_to;  // the largest power to which the formula raises the function, which narrows it, as in cos(t)^1000
  Expr product;    // the product in which the function is a factor
};

// Leaves out the functions whose arguments never change or call a procedure.
std::vector<FeatureInFormula> narrow_features_in(const Vector& roots);

}  // namespace contact
