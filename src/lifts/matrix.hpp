// Square matrices of expressions. Small or sparse work is written out, and so compiled and vectorised. The rest goes
// to Eigen, lane by lane.
#pragma once

#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

// By columns, one after another.
struct Matrix {
  std::size_t size;
  Vector entries;

  Expr operator()(std::size_t row, std::size_t column) const { return entries[column * size + row]; }
};

Matrix identity(Graph& graph, std::size_t size);

// Of as many functions as symbols.
Matrix jacobian(const Vector& functions, const Vector& symbols);

// A·B, where B is any number of columns, one after another.
Vector product(const Matrix& a, const Vector& columns);

// The v with Aᵀv = b, as scaled / scale. The scale has the sign of det A, and is 0 if A is singular to round-off.
struct Solution {
  Vector scaled;
  Expr scale;
};

Solution solve_transposed(const Matrix& a, const Vector& b);

}  // namespace contact
