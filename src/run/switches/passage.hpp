// Finds the switches that a step has passed, and deals with each (sides.hpp). It looks along the straight line from the
// start of the step to its end. A step that ends exactly on a switch has passed it, and one that starts there has not.
#pragma once

#include <vector>

#include "run/switches/sides.hpp"

namespace contact {

// In this class h is a step that suits the motion, with the sign of the run's direction.
class Passage {
 public:
  // The gauge must outlive this object.
  explicit Passage(Gauge& gauge) : gauge_(&gauge), sides_(gauge) {}

  // Throws if the argument of a table is outside its range at the point. The error is for the step from `start`.
  void check_tables(Point start, Point point);

  // Throws if H jumps on the way so that the force is not defined. Otherwise returns the record at the end, with its p
  // refracted where that is due. It lasts until the next call.
  const double* settle(Point start, Point end, double h);

  // The same check for a step that may be long beside the features of H, so that it may pass a switch and come back.
  // Returns whether p would have to be refracted.
  bool inspect(Point start, Point end, double h);

  // Gives the variations their jumps, or throws as Sides::carry does.
  void carry(Point start, Point end, double h, Variations& variations, bool may_change);

  // The point that lies this share of the way along the line.
  void interpolate(Point start, Point end, double share, Spot& spot) const;

 private:
  struct Passed {
    Switch of;
    double before;  // g at the start, and at the end
    double after;
  };

  template <class Deal>
  void for_each_passed(Point start, Point end, double h, bool only_jumps, Deal deal);
  void find_zero(const Passed& passed, Point start, Point end);
  bool cross_all(Point start, Point end, double h, double* record);
  bool inspect_part(Point start, Point end, double h, int& budget);

  Gauge* gauge_;
  Sides sides_;
  std::vector<Passed> passed_;
  Slopes slopes_;
  Spot zero_;
  Spot other_side_;
  Spot end_;
};

// The cause of a failure, for a run that takes the argument of the table beyond this end.
std::string leaving_table(const Switches& switches, const Switch& end);

}  // namespace contact
