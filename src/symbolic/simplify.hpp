// Shortens the results of symbolic algebra, and stops a calculation whose results grow too large.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// The length of e when it is written out: the number of its nodes, with a shared node counted once for each use.
double written_size(Expr e);

// Use one simplifier for a whole calculation. It adds up the written length of all the expressions that it sees, and
// throws once the total passes a limit.
class Simplifier {
 public:
  // The expression multiplied out, so that like terms meet, unless it is shorter as it is.
  Expr operator()(Expr e);

 private:
  double written_ = 0;
};

inline Expr simplified(Expr e) { return Simplifier()(e); }

}  // namespace contact
