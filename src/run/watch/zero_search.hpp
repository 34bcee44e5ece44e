// Finds all the zeros of a formula within one step, however long that is.
//
// The step is halved until, on each stretch, a polynomial fits the formula and either keeps clear of zero or is
// monotone. So close pairs of zeros are parted, and a formula that varies faster than the state is followed. Each zero
// is then located by side steps from the start of the step, and so has the accuracy of the method.
#pragma once

#include <optional>
#include <vector>

#include "run/watch/survey.hpp"

namespace contact {

// The formula along the step.
class Curve {
 public:
  virtual ~Curve() = default;

  virtual Probe at(double tau) = 0;

  // Fills in the inner points of the survey, whose τ are set. Returns false if something narrow may lie between them.
  virtual bool fill(Survey& survey) = 0;

  // How much the rounding of the state and of the time moves the formula there.
  virtual double rounding_at(double tau) = 0;
};

struct Crossing {
  double tau;    // on the zero, or just past it
  double width;  // of the stretch in which it is the only one
  bool was_negative;
};

struct ZeroQuery {
  Probe from;
  Probe to;
  bool is_logged;                    // `from` is at a zero that is known already
  std::optional<bool> was_negative;  // the sign before the zeros that are wanted, or none for all
  bool wants_first_only;
  double reach;  // the search may end beyond this size of τ
};

struct Zeros {
  std::vector<Crossing> crossings;  // in order
  bool stays_at_logged = false;     // the formula has not left the zero that was known at the start
};

// A change of sign through a pole is no zero, and nor is an underflow. A formula that only touches zero, to within its
// rounding, has one zero there, which has no direction.
Zeros find_zeros(Curve& curve, const ZeroQuery& query);

}  // namespace contact
