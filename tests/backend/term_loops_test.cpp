// The loops over the terms of sums, against direct loops. The lengths fall on and beside the ends of vectors, of the
// interpreter's blocks and of batches.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "backend/sums/batches.hpp"
#include "support/handles.hpp"
#include "support/large.hpp"
#include "support/numeric.hpp"

namespace contact::testing {
namespace {

// The energy of a potential with its gradient, and the sums of the sizes of their terms, which set the round-off.
struct Potential {
  explicit Potential(std::size_t n) : gradient(n), gradient_size(n) {}

  void add_energy(double term) {
    energy += term;
    energy_size += std::abs(term);
  }

  void add_slope(std::size_t place, double term) {
    gradient[place] += term;
    gradient_size[place] += std::abs(term);
  }

  long double energy = 0;
  double energy_size = 0;
  std::vector<long double> gradient;
  State gradient_size;
};

double charge(std::size_t i) { return 1 + std::sin(static_cast<double>(i)) / 2; }

// If H is a potential V(x), then a step of size 1 from rest gives p = −∇V and u = −V. The array q, if V has it, has a
// charge for each of the bodies.
void expect_kick(const std::string& formula, const State& x, const Potential& expected, std::size_t bodies = 0) {
  const std::size_t n = x.size();
  Problem problem{formula, {}, x};
  problem.z0.resize(2 * n + 1);
  State charges(bodies);
  for (std::size_t i = 0; i < bodies; ++i) charges[i] = charge(i);
  for (const std::string& backend : backends()) {
    SCOPED_TRACE(fmt::format("{} with {}", formula, backend));
    const auto integrator = make_integrator(problem, "sums=loop " + backend);
    if (has_words(formula, "q[")) {
      ok(contact_integrator_set_parameter_array(integrator.get(), "q", charges.data(), length_of(charges)));
    }
    ok(contact_integrator_step(integrator.get(), 1, 1));
    const State z = outcome_of(integrator, 2 * n + 1).z;
    EXPECT_NEAR(-z[n], static_cast<double>(expected.energy), 1e-13 * expected.energy_size);
    for (std::size_t i = 0; i < n; ++i) {
      ASSERT_NEAR(-z[n + 1 + i], static_cast<double>(expected.gradient[i]), 1e-13 * expected.gradient_size[i]) << i;
    }
  }
}

struct PairLaw {
  const char* name;
  std::string formula;  // in R, the square of the distance
  std::size_t axes;
  bool is_blocked;
  std::function<std::pair<double, double>(double r, double qq)> value_and_slope;  // by r
};

class PairSum : public ::testing::TestWithParam<PairLaw> {
 protected:
  static std::size_t place(std::size_t count, std::size_t body, std::size_t axis) {
    return GetParam().is_blocked ? axis * count + body : GetParam().axes * body + axis;
  }

  static std::string term(std::size_t count) {
    const PairLaw& law = GetParam();
    std::string square;
    for (std::size_t axis = 0; axis < law.axes; ++axis) {
      square += fmt::format("{0}(x[{1}*(i-1) + {2}] - x[{1}*(j-1) + {2}])^2", axis == 0 ? "" : " + ",
                            place(count, 1, 0), 1 + place(count, 0, axis));
    }
    std::string text;
    for (const char letter : law.formula) text += letter == 'R' ? "(" + square + ")" : std::string(1, letter);
    return text;
  }

  // A crooked lattice, seven bodies wide.
  static State positions(std::size_t count) {
    State x = scattered_state(GetParam().axes * count);
    x.resize(GetParam().axes * count);
    for (std::size_t body = 0; body < count; ++body) {
      const std::size_t row = body / 7;
      x[place(count, body, 0)] += 2.5 * static_cast<double>(body % 7);
      x[place(count, body, 1)] += 2.5 * static_cast<double>(row);
    }
    return x;
  }

  static Potential direct(std::size_t count, const State& x) {
    Potential potential(x.size());
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const auto gap = [&](std::size_t axis) { return x[place(count, i, axis)] - x[place(count, j, axis)]; };
        const double r = std::hypot(gap(0), gap(1), GetParam().axes == 3 ? gap(2) : 0);
        const auto [value, slope] = GetParam().value_and_slope(r, charge(i) * charge(j));
        potential.add_energy(value);
        for (std::size_t axis = 0; axis < GetParam().axes; ++axis) {
          potential.add_slope(place(count, i, axis), slope * gap(axis) / r);
          potential.add_slope(place(count, j, axis), -slope * gap(axis) / r);
        }
      }
    }
    return potential;
  }
};

// In the sum over j < i, the place just beyond each run is the body itself, where the term is not finite.
TEST_P(PairSum, HasTheForcesAndTheEnergyOfADirectLoop) {
  for (const std::size_t count : {2U, 9U, 10U, 55U, 259U}) {
    const State x = positions(count);
    const Potential expected = direct(count, x);
    expect_kick(fmt::format("sum(i=1:{0}, sum(j=i+1:{0}, {1}))", count, term(count)), x, expected, count);
    expect_kick(fmt::format("sum(i=1:{}, sum(j=1:i-1, {}))", count, term(count)), x, expected, count);
  }
}

std::pair<double, double> lennard_jones(double r, double /*qq*/) {
  return {4 * (std::pow(r, -12) - std::pow(r, -6)), 24 * std::pow(r, -7) - 48 * std::pow(r, -13)};
}

INSTANTIATE_TEST_SUITE_P(
    Sums, PairSum,
    ::testing::Values(PairLaw{"lennard_jones", "4*(R^-6 - R^-3)", 3, false, lennard_jones},
                      PairLaw{"blocked", "4*(R^-6 - R^-3)", 3, true, lennard_jones},
                      PairLaw{"powers_of_a_root", "(q[i]*q[j]/sqrt(R))^12 + (q[i]*q[j]/sqrt(R))^3", 3, false,
                              [](double r, double qq) {
                                const double s = qq / r;
                                return std::pair(std::pow(s, 12) + s * s * s,
                                                 -(12 * std::pow(s, 12) + 3 * s * s * s) / r);
                              }},
                      PairLaw{"gravity", "-q[i]*q[j]/sqrt(R)", 2, false,
                              [](double r, double qq) { return std::pair(-qq / r, qq / (r * r)); }},
                      PairLaw{"screened", "q[i]*q[j]*exp(-sqrt(R)/4)/sqrt(R)", 2, true,
                              [](double r, double qq) {
                                const double value = qq * std::exp(-r / 4) / r;
                                return std::pair(value, -value * (0.25 + 1 / r));
                              }}),
    [](const auto& one) { return one.param.name; });

// The term (i + 2j)·x[a]·x[b]²/(2 + x[b]) for places a and b that move in many ways with the indices.
TEST(TermLoops, FollowAnyEvenStepsOfTheIndices) {
  struct Place {
    int first;
    int by_i;
    int by_j;

    std::size_t at(int i, int j) const { return static_cast<std::size_t>(first + by_i * i + by_j * j - 1); }
    std::string text() const { return fmt::format("x[{} + ({})*i + ({})*j]", first, by_i, by_j); }
  };
  struct Case {
    int runs;
    int length;
    Place a;
    Place b;
  };
  State x = scattered_state(1000);
  x.resize(2000);
  for (const auto& [runs, length, a, b] : {
           Case{1, 256, {0, 0, 1}, {1, 0, 1}},       // a chain that fills a batch
           Case{1, 513, {0, 0, 1}, {1, 0, 1}},       // and one with a single term in its last batch
           Case{1, 600, {2001, 0, -1}, {0, 0, 3}},   // backwards from the last place
           Case{12, 33, {0, 1, 2}, {1000, 3, -3}},   // runs that are out of step, and runs that are in step
           Case{20, 9, {0, 90, 1}, {1990, -90, 1}},  // short runs that are far apart
           Case{40, 31, {0, 32, 1}, {32, 32, 1}},    // a lattice
           Case{9, 300, {0, 1, 0}, {0, 0, 1}},       // a fixed place among the moving ones
           Case{1, 601, {7, 0, 0}, {0, 0, 2}},       // a single run with a fixed place
           Case{3, 300, {0, 1, 0}, {5, 2, 0}},       // fixed places alone
       }) {
    Potential expected(x.size());
    for (int i = 1; i <= runs; ++i) {
      for (int j = 1; j <= length; ++j) {
        const double first = x[a.at(i, j)];
        const double second = x[b.at(i, j)];
        const double weight = (i + 2 * j) / (2 + second);
        expected.add_energy(weight * first * second * second);
        expected.add_slope(a.at(i, j), weight * second * second);
        expected.add_slope(b.at(i, j), weight * first * second * (4 + second) / (2 + second));
      }
    }
    expect_kick(
        fmt::format("sum(i=1:{0}, sum(j=1:{1}, (i + 2*j)*{2}*{3}^2/(2 + {3})))", runs, length, a.text(), b.text()), x,
        expected);
  }
}

// The coefficients for each duration are remembered. That must not show after other steps or other parameters.
TEST(TermLoops, GiveTheSameBitsWhateverRanBefore) {
  Problem problem = large_problem(kBodies, 39);
  for (const std::string& backend : backends()) {
    const auto used = make_integrator(problem, "sums=loop " + backend);
    for (int steps = 1; steps <= 7; ++steps) restarted(used, problem, 1.3, steps);
    problem.parameters["g"] += 0.25;
    ok(contact_integrator_set_parameter(used.get(), "g", problem.parameters["g"]));
    EXPECT_EQ(restarted(used, problem, 1.3, 7), integrate(problem, 1.3, 7, "sums=loop " + backend));
  }
}

TEST(Batches, CopyThePlacesOfAPairSumOnce) {
  constexpr std::ptrdiff_t kCount = 1000;
  Runs runs{{{{}, Element::Of::state, 0, 0}, {{}, Element::Of::state, 0, 3}}, {}, {}, 0};
  for (std::ptrdiff_t i = 0; i + 1 < kCount; ++i) {
    runs.lengths.push_back(static_cast<std::size_t>(kCount - 1 - i));
    runs.starts.insert(runs.starts.end(), {3 * i, 3 * (i + 1)});
  }
  const Batches batches(runs);
  ASSERT_EQ(batches.size(), 1U);
  EXPECT_EQ(batches.strips(0)[1].first, 3);
  EXPECT_EQ(batches.strips(0)[1].count, kCount - 1);
}

}  // namespace
}  // namespace contact::testing
