// Arithmetic on expressions.
//
// Building folds constants, drops zeros and ones, and orders the factors of a product by how often they change:
// numbers, parameters, time, state. So all that does not depend on the state ends up in one coefficient, which a back
// end computes outside its inner loop. Sums are never reordered: a formula written to avoid cancellation stays so.
#pragma once

#include <contact/contact.h>

#include <utility>
#include <vector>

#include "symbolic/graph.hpp"

namespace contact {

Expr operator+(Expr a, Expr b);
Expr operator*(Expr a, Expr b);
Expr operator/(Expr a, Expr b);
Expr pow(Expr base, Expr exponent);
Expr apply(Elementary function, Expr a);
Expr abs(Expr a);

// a where a > 0, and NaN elsewhere. A map wraps in it what reaches zero at the edge of its domain, and gives the
// status of a step that goes beyond.
Expr positive(Expr a, contact_status beyond = CONTACT_ERROR_BLOW_UP);

// `then` where test > 0, and `otherwise` elsewhere.
Expr select(Expr test, Expr then, Expr otherwise);

inline Expr operator+(Expr a, double b) { return a + a.graph().constant(b); }
inline Expr operator+(double a, Expr b) { return b + a; }
inline Expr operator*(Expr a, double b) { return a * a.graph().constant(b); }
inline Expr operator*(double a, Expr b) { return b * a; }
inline Expr operator-(Expr a) { return -1.0 * a; }
inline Expr operator-(Expr a, Expr b) { return a + -b; }
inline Expr operator-(Expr a, double b) { return a + -b; }
inline Expr operator-(double a, Expr b) { return a + -b; }
inline Expr operator/(Expr a, double b) { return a / a.graph().constant(b); }
inline Expr operator/(double a, Expr b) { return b.graph().constant(a) / b; }
inline Expr pow(Expr base, double exponent) { return pow(base, base.graph().constant(exponent)); }
inline Expr sqrt(Expr a) { return pow(a, 0.5); }

#define CONTACT_FUNCTION(f) \
  inline Expr f(Expr a) { return apply(Elementary::f, a); }
CONTACT_FOR_EACH_ELEMENTARY(CONTACT_FUNCTION)
#undef CONTACT_FUNCTION

// The base and the exponent of a power whose exponent is a number, and (e, 1) for any other e.
std::pair<Expr, double> as_power(Expr e);

bool is_whole(double number);

// The sum of the terms: in order for a few, and by partial sums for many, which is shallower.
Expr sum(Graph& graph, std::vector<Expr> terms);

using Vector = std::vector<Expr>;

Vector operator+(const Vector& a, const Vector& b);
Vector operator-(const Vector& a, const Vector& b);
Vector operator*(Expr scale, const Vector& a);
Expr dot(const Vector& a, const Vector& b);

Vector joined(Vector first, const Vector& second);
Vector slice(const Vector& all, std::size_t first, std::size_t count);

}  // namespace contact
