// The table of elementary functions. Everything that the library knows about a function is in its entry.
//
//   CONTACT_FUNCTION(name, number of arguments, {rules})
//     A function of one or two arguments that the C maths library has under this name. The name also gives the vector
//     forms, which come from glibc's libmvec.
//   CONTACT_DEFINED(name, number of arguments, {rules})
//     A function that the C maths library lacks. If it is only a name for an expression in other operations, it needs
//     no rule but its `definition`. Otherwise it has rules of its own, and `composed` in elementary.hpp computes it.
//
// The rules assign the members of FunctionRules, which elementary_rules.hpp explains. Inside RULE(...), a and b are the
// arguments and f is the function of them. LINK(...) also has a `weight`. A new entry also needs a line in
// tests/support/functions.cpp, and its name in the list of docs/models.md. The tests fail until it has both.
//
// Each file that reads the table defines the two macros and then includes it, so it has no include guard.

CONTACT_DEFINED(sqrt, 1, {
  naming = Naming::reserved;
  definition = RULE(sqrt(a));
})

// The graph has a node of its own for powers, and the back ends compute the general ones with this.
CONTACT_FUNCTION(pow, 2, { definition = RULE(pow(a, b)); })

CONTACT_FUNCTION(cbrt, 1, {
  slopes = {RULE(1 / (3 * f * f))};
  guarded = {LINK(select(abs(weight), weight / (3 * f * f), weight))};
  features = {power(RULE(a), 1.0 / 3)};
  is_rough = true;
})

CONTACT_FUNCTION(hypot, 2, {
  slopes = {RULE(a / f), RULE(b / f)};
  guarded = {LINK(weight * share_of(a, f)), LINK(weight * share_of(b, f))};
  features = {power(RULE(f * f), 0.5)};
  is_rough = true;
})

CONTACT_FUNCTION(exp, 1, {
  naming = Naming::reserved;
  slopes = {RULE(exp(a))};
  features = {peak(RULE(a))};
  overflows = underflows = true;
  regular = regular_reciprocal = Region::everywhere;
})

CONTACT_FUNCTION(expm1, 1, {
  slopes = {RULE(exp(a))};
  features = {peak(RULE(a))};
  overflows = true;
})

CONTACT_FUNCTION(log, 1, {
  naming = Naming::reserved;
  other_name = "ln";
  slopes = {RULE(1 / a)};
  features = {power(RULE(a), -1)};
  has_algebraic_slope = true;
  regular = Region::positive;
})

CONTACT_FUNCTION(log10, 1, {
  slopes = {RULE(1 / (std::log(10.0) * a))};
  features = {power(RULE(a), -1)};
  has_algebraic_slope = true;
  regular = Region::positive;
})

CONTACT_FUNCTION(log2, 1, {
  slopes = {RULE(1 / (std::log(2.0) * a))};
  features = {power(RULE(a), -1)};
  has_algebraic_slope = true;
  regular = Region::positive;
})

CONTACT_FUNCTION(log1p, 1, {
  slopes = {RULE(1 / (1 + a))};
  features = {power(RULE(1 + a), -1)};
  has_algebraic_slope = true;
  regular = Region::unit_disc;
})

CONTACT_FUNCTION(sin, 1, {
  naming = Naming::reserved;
  slopes = {RULE(cos(a))};
  features = {wave(RULE(a))};
  stays_within_one = true;
  integral = RULE(-cos(a));
  regular = Region::everywhere;
})

CONTACT_FUNCTION(cos, 1, {
  naming = Naming::reserved;
  slopes = {RULE(-sin(a))};
  features = {wave(RULE(a))};
  stays_within_one = true;
  integral = RULE(sin(a));
  integral_of_inverse_square = RULE(tan(a));
  regular = Region::everywhere;
})

CONTACT_FUNCTION(tan, 1, {
  naming = Naming::reserved;
  slopes = {RULE(1 + f * f)};
  features = {power(RULE(cos(a)), -1), wave(RULE(a))};
  integral = RULE(-log_magnitude(cos(a)));
  integral_of_square = RULE(f - a);
  regular = Region::unit_disc;
})

CONTACT_DEFINED(sec, 1, { definition = RULE(1 / cos(a)); })
CONTACT_DEFINED(csc, 1, { definition = RULE(1 / sin(a)); })
CONTACT_DEFINED(cot, 1, { definition = RULE(cos(a) / sin(a)); })

CONTACT_FUNCTION(sinh, 1, {
  naming = Naming::reserved;
  slopes = {RULE(cosh(a))};
  features = {ridge(RULE(a))};
  overflows = true;
  integral = RULE(cosh(a));
  regular = Region::everywhere;
})

CONTACT_FUNCTION(cosh, 1, {
  naming = Naming::reserved;
  slopes = {RULE(sinh(a))};
  features = {ridge(RULE(a))};
  overflows = true;
  integral = RULE(sinh(a));
  integral_of_inverse_square = RULE(tanh(a));
  regular = Region::everywhere;
  regular_reciprocal = Region::unit_disc;
})

CONTACT_FUNCTION(tanh, 1, {
  naming = Naming::reserved;
  slopes = {RULE(1 - f * f)};
  features = {ridge(RULE(a))};
  integral = RULE(log(cosh(a)));
  integral_of_square = RULE(a - f);
  regular = Region::unit_disc;
})

// The slopes of 1/cosh(a) and 1/sinh(a) would overflow for a large a.
CONTACT_DEFINED(sech, 1, {
  slopes = {RULE(-f * tanh(a))};
  features = {ridge(RULE(a))};
  underflows = true;
  integral = RULE(atan(sinh(a)));
  integral_of_square = RULE(tanh(a));
  regular = Region::unit_disc;
})

CONTACT_DEFINED(csch, 1, {
  slopes = {RULE(-f / tanh(a))};
  features = {power(RULE(a), -1), ridge(RULE(a))};
  underflows = true;
})

CONTACT_DEFINED(coth, 1, { definition = RULE(1 / tanh(a)); })

CONTACT_FUNCTION(asin, 1, {
  naming = Naming::reserved;
  other_name = "arcsin";
  slopes = {RULE(1 / sqrt((1 - a) * (1 + a)))};
  features = {power(RULE((1 - a) * (1 + a)), 0.5)};
  edge = RULE(1 - a * a);
  has_algebraic_slope = true;
  regular = Region::unit_disc;
})

CONTACT_FUNCTION(acos, 1, {
  naming = Naming::reserved;
  other_name = "arccos";
  slopes = {RULE(-1 / sqrt((1 - a) * (1 + a)))};
  features = {power(RULE((1 - a) * (1 + a)), 0.5)};
  edge = RULE(1 - a * a);
  has_algebraic_slope = true;
  regular = Region::unit_disc;
})

CONTACT_FUNCTION(atan, 1, {
  naming = Naming::reserved;
  other_name = "arctan";
  slopes = {RULE(1 / (1 + a * a))};
  features = {ridge(RULE(a))};
  has_algebraic_slope = true;
  regular = Region::unit_disc;
})

// The angle of the point (b, a). It jumps by 2π where a changes sign while b is negative.
CONTACT_FUNCTION(atan2, 2, {
  other_name = "arctan2";
  slopes = {RULE(b / (a * a + b * b)), RULE(-a / (a * a + b * b))};
  guarded = {LINK(weight * over_squared(b, apply(Elementary::hypot, a, b))),
             LINK(-weight * over_squared(a, apply(Elementary::hypot, a, b)))};
  features = {jump(RULE(a)), power(RULE(a * a + b * b), -1)};
  is_rough = true;
})

CONTACT_FUNCTION(asinh, 1, {
  other_name = "arcsinh";
  slopes = {RULE(1 / sqrt(1 + a * a))};
  guarded = {LINK(weight / apply(Elementary::hypot, a.graph().constant(1), a))};
  features = {ridge(RULE(a))};
  has_algebraic_slope = true;
  regular = Region::unit_disc;
})

CONTACT_FUNCTION(acosh, 1, {
  other_name = "arccosh";
  slopes = {RULE(1 / (sqrt(a - 1) * sqrt(a + 1)))};
  features = {power(RULE(a - 1), 0.5)};
  edge = RULE(a * a - 1);
})

CONTACT_FUNCTION(atanh, 1, {
  other_name = "arctanh";
  slopes = {RULE(1 / ((1 - a) * (1 + a)))};
  features = {power(RULE((1 - a) * (1 + a)), -1)};
  has_algebraic_slope = true;
  regular = Region::unit_disc;
})

CONTACT_FUNCTION(erf, 1, {
  slopes = {RULE(M_2_SQRTPI * exp(-(a * a)))};
  features = {ridge(RULE(a))};
  integral = RULE(a * f + M_2_SQRTPI / 2 * exp(-(a * a)));
  regular = Region::unit_disc;
})

CONTACT_FUNCTION(erfc, 1, {
  slopes = {RULE(-M_2_SQRTPI * exp(-(a * a)))};
  features = {ridge(RULE(a))};
  underflows = true;
  integral = RULE(a * f - M_2_SQRTPI / 2 * exp(-(a * a)));
  regular = Region::unit_disc;
})

// On a kink, the slope is the mean of those on its two sides. On a jump, so is the value, and the slope is 0.
CONTACT_DEFINED(abs, 1, {
  slopes = {RULE(apply(Elementary::sign, a))};
  features = {kink(RULE(a))};
  is_rough = true;
  integral = RULE(a * f / 2);
})

CONTACT_DEFINED(sign, 1, {
  slopes = {RULE(0 * a)};
  features = {jump(RULE(a))};
  is_rough = true;
})

CONTACT_DEFINED(heaviside, 1, {
  slopes = {RULE(0 * a)};
  features = {jump(RULE(a))};
  is_rough = true;
})

CONTACT_DEFINED(min, 2, {
  slopes = {RULE(apply(Elementary::heaviside, b - a)), RULE(apply(Elementary::heaviside, a - b))};
  guarded = {LINK(where_larger(b, a, weight)), LINK(where_larger(a, b, weight))};
  features = {kink(RULE(a - b))};
  is_rough = true;
})

CONTACT_DEFINED(max, 2, {
  slopes = {RULE(apply(Elementary::heaviside, a - b)), RULE(apply(Elementary::heaviside, b - a))};
  guarded = {LINK(where_larger(a, b, weight)), LINK(where_larger(b, a, weight))};
  features = {kink(RULE(a - b))};
  is_rough = true;
})

// A table of the user's (spline.hpp).
CONTACT_DEFINED(spline, 2, {
  naming = Naming::internal;
  slopes = {RULE(slope_of_spline(f)), RULE(0 * a)};
  features = {knots(RULE(a))};
  is_rough = true;
})

#undef CONTACT_FUNCTION
#undef CONTACT_DEFINED
