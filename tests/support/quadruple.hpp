// Step programs in quadruple precision. The best schemes of order 10 reach the round-off of long double before their
// error settles on its final slope.
#pragma once

#include <vector>

#include "plan/choose/plan.hpp"
#include "support/reference.hpp"

namespace contact::testing {

#ifdef __SIZEOF_FLOAT128__
__extension__ using Quadruple = __float128;
#else
using Quadruple = long double;
#endif

// (x, u, p, log c) after `steps` steps from t = 0 to t1. H has no parameters, and no functions but exp, sin and cos.
std::vector<Quadruple> run_in_quadruple(const Plan& plan, const State& z0, double t1, int steps);

}  // namespace contact::testing
