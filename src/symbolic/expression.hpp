// Arithmetic on expressions.
//
// These operators fold constants, drop zeros and ones, and order the factors of a product by how often they change:
// numbers, parameters, time, state. So in 3*x*cos(t)/m, all that does not depend on the state becomes the one
// coefficient 3*cos(t)/m, which a back end computes outside its inner loop. Sums are never reordered, so a formula that
// was written to avoid cancellation still avoids it.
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
Expr abs(Expr a);

// The function of a, or of a and b. A function of one argument ignores b.
Expr apply(Elementary function, Expr a, Expr b);
inline Expr apply(Elementary function, Expr a) { return apply(function, a, a); }

// a where a > 0, and NaN elsewhere. A flow wraps this around a quantity that reaches zero at the edge of its domain. A
// step that crosses the edge then fails with the status `beyond`.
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

// exp(a), sin(a) and the other functions of one argument. One of two arguments is written with `apply`.
#define CONTACT_SHORTHAND_1(name) \
  inline Expr name(Expr a) { return apply(Elementary::name, a); }
#define CONTACT_SHORTHAND_2(name)
#define CONTACT_FUNCTION(name, arity, ...) CONTACT_SHORTHAND_##arity(name)
#define CONTACT_DEFINED(...)
#include "symbolic/elementary_table.hpp"
#undef CONTACT_SHORTHAND_1
#undef CONTACT_SHORTHAND_2

// log|a|, in a form that the formula language can express.
inline Expr log_magnitude(Expr a) { return log(pow(a, 2)) / 2; }

// The base and the exponent of a power whose exponent is a number, and (e, 1) for any other e.
std::pair<Expr, double> as_power(Expr e);

bool is_whole(double number);

// The sum of the terms. A few terms are added in order. Many are added in groups, which keeps the graph shallow.
Expr sum(Graph& graph, std::vector<Expr> terms);

using Vector = std::vector<Expr>;

Vector operator+(const Vector& a, const Vector& b);
Vector operator-(const Vector& a, const Vector& b);
Vector operator*(Expr scale, const Vector& a);
Expr dot(const Vector& a, const Vector& b);

Vector joined(Vector first, const Vector& second);
Vector slice(const Vector& all, std::size_t first, std::size_t count);

}  // namespace contact
