// Seeded random Hamiltonians and states.
#pragma once

#include <random>
#include <string>

#include "support/handles.hpp"

namespace contact::testing {

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  // Each starts a new problem: n is from 1 to 3, and a third of the state's components are zero.
  Problem problem();

  // Sums of a few terms for that n, with coefficients of either sign or zero that may hold parameters and time. Each
  // names both parameters of the problem.
  std::string polynomial();
  std::string polynomial_in_p();  // whose coefficients have closed integrals in u
  std::string smooth();

  int between(int least, int most) {
    return least + static_cast<int>(engine_() % static_cast<unsigned>(most - least + 1));
  }

 private:
  std::string pick(const std::vector<std::string>& choices);
  std::string powers(const std::string& letter, int most);
  std::string sum_of(const std::vector<std::string>& factors);

  std::mt19937 engine_;
  int n_ = 1;
};

// Expects that the method has an order above `least` or is exact, and returns true in the first case. A random start
// often shows no error, for example because u = p = 0 is a fixed point. The run from there must then be right to
// round-off, and the method is judged from a start without zeros. If the error is too small to measure an order but
// too large to be round-off, the run is lengthened.
bool expect_order_or_exactness(const IntegratorHandle& integrator, Problem problem, double t1, double least);

}  // namespace contact::testing
