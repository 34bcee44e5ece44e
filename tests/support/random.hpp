// Seeded random Hamiltonians and states.
#pragma once

#include <random>
#include <string>

#include "support/reference.hpp"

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

}  // namespace contact::testing
