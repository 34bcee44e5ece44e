// Makes the results of algebra short, and stops those that would grow without bound.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// One serves a whole job, and refuses to go on once all its expressions together, written out, are too long.
class Simplifier {
 public:
  // The expression multiplied out, so that like terms meet, unless it is shorter as it is.
  Expr operator()(Expr e);

 private:
  double written_ = 0;
};

inline Expr simplified(Expr e) { return Simplifier()(e); }

}  // namespace contact
