// The table of elementary functions. Everything that the library knows about a function is in its entry.
//
//   CONTACT_FUNCTION(name, number of arguments, {rules})
//     A function of one or two arguments that the C maths library has under this name. The name also gives the vector
//     forms, which come from glibc's libmvec.
//   CONTACT_DEFINED(name, number of arguments, {rules})
//     A name for an expression in other operations. It needs no rule but its `definition`.
//
// The rules assign the members of FunctionRules, which elementary_rules.hpp explains. Inside RULE(...), a and b are the
// arguments and f is the function of them. A new entry also needs a line in tests/support/functions.cpp, and
// its name in the list of docs/formulas.md. The tests fail until it has both.
//
// Each file that reads the table defines the two macros and then includes it, so it has no include guard.

CONTACT_DEFINED(sqrt, 1, {
  naming = Naming::reserved;
  definition = RULE(sqrt(a));
})

// Formulas write a^b. The graph has a node of its own for powers, and the back ends compute the general ones with this.
CONTACT_FUNCTION(pow, 2, {
  naming = Naming::internal;
  definition = RULE(pow(a, b));
})

CONTACT_FUNCTION(exp, 1, {
  naming = Naming::reserved;
  slopes = {RULE(exp(a))};
  features = {peak(RULE(a))};
  overflows = underflows = true;
  regular = regular_reciprocal = Region::everywhere;
})

CONTACT_FUNCTION(expm1, 1, {
  naming = Naming::internal;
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

#undef CONTACT_FUNCTION
#undef CONTACT_DEFINED
