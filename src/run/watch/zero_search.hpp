// Finds all the zeros of a formula within one step, however long the step is.
//
// The step is halved again and again, until on each stretch a polynomial fits the formula and either keeps clear of
// zero or is monotone. That separates zeros which lie close together, and follows a formula that varies faster than the
// state. Each zero is then located by side steps, and so has the accuracy of the method.
//
// Most steps are simple enough that a sketch from their two ends settles them, with no halving.
#pragma once

#include <optional>
#include <vector>

#include "run/watch/survey.hpp"

namespace contact {

// The formula as a function of the time τ since the start of the step.
class Curve {
 public:
  virtual ~Curve() = default;

  virtual Probe at(double tau) = 0;

  // Computes the values at the inner points of the survey, whose τ must be set. Returns false if a narrow feature of
  // the formula, such as a pulse, may lie between the points.
  virtual bool fill(Survey& survey) = 0;

  // Estimates those values for the whole step with no side step, and returns how far off they may be, if it can.
  virtual std::optional<double> sketch(Survey& survey) = 0;

  // How much the rounding errors of the state and of the time change the formula at τ.
  virtual double rounding_at(double tau) = 0;

  // A value this small near τ is as good as zero. It is 0 for a formula that uses the time, whose zero may be a time
  // that the clock can read exactly.
  virtual double grain_at(double tau) = 0;
};

struct ZeroCrossing {
  double tau;    // on the zero, or just past it
  double width;  // the length of the stretch in which it is the only zero
  bool was_negative;
};

struct ZeroQuery {
  Probe from;
  Probe to;
  bool is_logged;                    // whether `from` is a zero that has already been logged
  std::optional<bool> was_negative;  // only zeros that come after this sign are wanted; nothing for all zeros
  bool wants_first_only;
  double reach;  // zeros with |τ| beyond this are not needed
};

struct Zeros {
  std::vector<ZeroCrossing> crossings;  // in order
  bool stays_at_logged = false;         // whether the formula stays at the logged zero of the start throughout
};

// A change of sign through a pole does not count as a zero, and nor does an underflow. A formula that only touches
// zero, to within its rounding, has one zero there. That zero is found only if the query asks for no particular sign.
Zeros find_zeros(Curve& curve, const ZeroQuery& query);

}  // namespace contact
