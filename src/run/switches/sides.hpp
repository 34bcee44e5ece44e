// Compares H and the motion on the two sides of a switch g = 0, and draws the consequences.
//
// If H is continuous there, so is g', since the jump of the motion is along the surface. The force may jump, and then
// so does the Jacobian. If H itself jumps, its slope is a delta function. In general the motion is then not defined.
// But if H is affine in p, then x and u obey a switched equation of their own, and p is the slope of a plane that they
// carry along. That plane is refracted at the switch, unless the motion on the far side leads back and the run sticks.
#pragma once

#include <optional>
#include <vector>

#include "error/error.hpp"
#include "run/switches/gauge.hpp"
#include "run/watch/variations.hpp"

namespace contact {

// In this class h is a step that suits the motion, with the sign of the run's direction, and a side is −1 or 1.
class Sides {
 public:
  // A speed counts if it would take the run this many roundings of g away in one step.
  static constexpr double kClearOfRounding = 1024;

  // Near a switch at zero, where rounding sets no scale, the run is placed to within this share of a step.
  static constexpr double kLeastTime = 0x1p-58;

  // The gauge must outlive this object.
  explicit Sides(Gauge& gauge) : gauge_(&gauge) {}

  // Turns to a switch, at a point that lies on it to within rounding.
  void stand_on(const Switch& on, Point point, double h);

  // A spot that is just on this side of the switch. It differs from the point in one coordinate, by `far` times a few
  // roundings. So it is on the same side of any other switch that happens to be there, unless that is the same surface.
  const Spot& beside(double side, double far = 1);

  // Deals with a run that comes from one side and goes on to the other. It throws if H jumps so that the force is not
  // defined. If a record is given, its p is refracted, and the result tells whether that changed it.
  bool cross(double from, double* record);

  // Throws if H jumps between the point itself and this side.
  void leave(double side);

  // Gives the variations their jump. Throws if they have none that is finite or known. If `may_change` is false, it
  // also throws where they would have to jump.
  void carry(double from, Variations& variations, bool may_change);

  // Positive if the motion just on this side leads away from the switch, and negative if it leads back as firmly
  // however near it is. Otherwise 0.
  double drive(double side);

  // The side to which a run goes from here, if it is now on the side `own` or, for 0, on neither. It is 0 if the run
  // may stay, and nothing if it sticks.
  std::optional<double> way_out(double own);

  // Whether the coordinate that `beside` moves is zero, so that it can move by any amount.
  bool moves_freely() const;

  // How long a run that enters this side with the speed |g'| needs to come back. It is infinite if it does not.
  double time_of_return(double side, double speed);

  // The error for a run that stands at the point, with this cause.
  Error failure(contact_status status, const std::string& cause) const;
  Error sticking() const;

 private:
  // The jump of some value from the side −1 to the side 1, as seen from near and from farther away.
  struct Jump {
    double near;
    double far;
  };

  static double true_part(Jump jump, double noise);
  void measure_sides();
  double jump_of_rate(std::size_t i) const;
  double speed_on(double side) const;
  double acceleration_at(const Spot& spot, const Field& field);
  bool does_base_jump() const;
  Error jump_of_hamiltonian() const;

  Gauge* gauge_;
  Switch switch_;
  double h_ = 0;
  Spot point_;
  Slopes slopes_;
  std::optional<std::size_t> place_;  // the coordinate that is moved; nothing stands for the time
  double nudge_ = 0;                  // what takes it to the side 1
  Spot beside_;

  bool has_sides_ = false;
  std::array<Field, 4> fields_;  // near on the sides −1 and 1, and then farther away
  std::vector<double> noise_;
  Field field_;
  Field later_field_;
  Spot later_;
  Slopes later_slopes_;
};

// The error for a run that stands at the point.
Error failure_at(const Plan& plan, Point point, contact_status status, const std::string& cause);

// The cause, for a run that sticks on the switch.
std::string sticking_on(const Switches& switches, const Switch& on);

}  // namespace contact
