// A quick test that no event has a zero within a step. Only a step that fails it is searched with side steps
// (watch/zero_search.hpp). It reads nothing but the two ends of the step, so it serves every method, and alters no run.
//
// The equations of motion give the rate of each variable at both ends. Those rates tell how far the variable can bulge
// from the straight line between its two values, which gives it a range for the whole step. Interval arithmetic turns
// these ranges into one for each formula. So a pulse, a pole or a close pair of zeros in a formula cannot hide.
//
// The bulge is bounded only if the step resolves the motion, as a step of drifts and kicks must if it is to mean
// anything. Other methods take longer steps, so the second derivatives count too. An exact flow may even span many
// periods. There each variable that matters must also move as its rates suggest.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "backend/execute/row_function.hpp"
#include "plan/choose/plan.hpp"

namespace contact {

// It never changes, so threads share it.
class Screen {
 public:
  // Null if there can be none, as for an H with callbacks or with sums that are loops. `has_vectors` is as for a
  // RowFunction.
  static std::shared_ptr<const Screen> of(const std::vector<std::string>& formulas, const Hamiltonian& hamiltonian,
                                          const Plan& plan, Backend backend, bool has_vectors);

  // The sketch of one formula, which is a screen of another kind. It gives the formula at some share of the step, on
  // the polynomial that has the state and its rates at both ends. That is a cubic, or a quintic if the second
  // derivatives count too. It gives NaN where a screen would not trust the rates.
  static std::shared_ptr<const Screen> sketch_of(const std::string& formula, const Hamiltonian& hamiltonian,
                                                 const Plan& plan, Backend backend);

  struct Input {
    enum class From : std::uint8_t { before, after, parameter, t, h, share, is_quintic } from;
    std::size_t index;  // of a kept slot or a parameter
  };

  Screen(Tape tape, std::vector<Input> inputs, Backend backend, bool has_vectors)
      : function_(std::move(tape), backend, has_vectors), inputs_(std::move(inputs)) {}

  bool reads_time() const;

 private:
  friend class ScreenRunner;
  friend class Sketcher;

  RowFunction function_;  // it gives 0 for a step that is clear, and 1 for any other
  std::vector<Input> inputs_;
};

// Runs a screen. Each thread needs its own.
class ScreenRunner {
 public:
  // This one looks at single steps. The screen must have no vectors.
  explicit ScreenRunner(std::shared_ptr<const Screen> screen);

  // This one looks at the steps in these rows, which must outlive it.
  ScreenRunner(std::shared_ptr<const Screen> screen, const StepRows& rows);

  // Whether a single step from the time t is clear.
  bool is_clear(const double* before, const double* after, const double* parameters, const double& t, const double& h);

  // Looks at the steps in the rows, and returns whether those of the first `used` lanes are all clear.
  bool are_clear(std::size_t used);
  bool was_clear(std::size_t lane) const { return alarms_[lane] == 0; }

 private:
  std::shared_ptr<const Screen> screen_;
  RowRunner runner_;
  std::vector<const double*> rows_;
  AlignedDoubles alarms_;
};

// Runs a sketch at several places of a step at once. Each thread needs its own.
class Sketcher {
 public:
  using Lanes = std::array<double, 8>;

  // Each lane has its share of the step, and 1 for the quintic or 0 for the cubic.
  Sketcher(std::shared_ptr<const Screen> sketch, const Lanes& shares, const Lanes& are_quintic);

  // The values of the formula in the lanes. They last until the next call.
  const double* draw(const double* before, const double* after, const double* parameters, double t, double h);

 private:
  std::shared_ptr<const Screen> sketch_;
  RowRunner runner_;
  AlignedDoubles memory_;  // a row for each input, and then the values
  std::vector<const double*> rows_;
};

}  // namespace contact
