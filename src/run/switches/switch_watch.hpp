// Takes a run through the switches of H (formulas/switches.hpp) at no cost in accuracy.
//
// A step that crosses a switch loses its order. So such a step is taken again, and aimed to end just short of the
// switch. What is left is so short that one step of the midpoint rule is exact to round-off. That step is called a hop,
// and it ends just beyond the switch. It needs no kernel, whose implicit equations may have no solution there. A knot
// of a table is so mild that it needs no hop.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "run/method/side_stepper.hpp"
#include "run/switches/passage.hpp"
#include "run/switches/sighting.hpp"
#include "run/watch/sensitivity.hpp"

namespace contact {

// What the watch must know about the run that is to take a step. Only the first two have a sign.
struct Outlook {
  double left;              // the time to the end of the call
  double h;                 // a step that would suit the motion if there were no switch
  double longest = 0;       // the longest step so far, or 0
  bool has_hopped = false;  // whether the step before was a hop
  bool is_tracked = false;
};

// Each thread needs an object of its own.
class SwitchWatch {
 public:
  // Null if H has no switch. The parameters must outlive the watch.
  static std::unique_ptr<SwitchWatch> of(const std::shared_ptr<const Method>& method,
                                         const ParameterValues& parameters);

  SwitchWatch(std::shared_ptr<const Method> method, const ParameterValues& parameters);

  // Call this after a parameter has changed.
  void forget_parameters() {
    gauge_.forget_parameters();
    stepper_.forget_parameters();
  }

  const Switches& switches() const { return gauge_.switches(); }
  Passage& passage() { return passage_; }

  struct Hop {
    Switch of;
    double h;  // it equals Outlook::left if the call ends first
    const double* start;
    const double* end;
  };

  // The hop over a switch that is just ahead, if there is one. Its records last until the next call of any function.
  // Throws if the run sticks there, if H jumps there, or if it is the end of a table.
  std::optional<Hop> hop(Point start, const Outlook& outlook);

  // Looks at the Gauge::kMaxPoints samples of a step. Lookout explains the sizes.
  Sighting look(const Point* samples, const double* sizes) { return lookout_.look(samples, false, sizes); }

  // Looks along a step of size h without taking it: for the switches in time alone, or for all at the present rates.
  std::optional<Transit> foresee_in_time(Point start, double h);
  std::optional<Transit> foresee(Point start, double h);

  // The size of the step from `start` that ends at a crossing, which was found in a step of size h. It is infinite if
  // no step helps. `samples` are those of that step, or null if it was not taken.
  double aim(const Transit& crossing, Point start, const Point* samples, double h, const Outlook& outlook);

  // A run that is at rest on a switch cannot leave it by less than the last place of a coordinate. Until then it would
  // have the force of neither side. So this returns the record moved to the side that the run will take, or else the
  // record itself. If `is_in_trouble` and no side takes the run, it throws. `samples` may show which switches it stirs.
  const double* release(Point start, const Point* samples, const Outlook& outlook, bool is_in_trouble);

  // Takes a step of exactly h, which is parted at each switch. The record lasts until the next call. It is null if a
  // step of the kernel has failed, and fail() then throws that error.
  const double* step_through(Point start, double h);
  [[noreturn]] void fail() const { stepper_.fail(); }

  // Whether the steps of a fixed size from the start to the time t_end need `check_fixed`.
  bool must_check(Point start, double t_end, bool is_tracked);

  // Checks a step of a fixed size h that has just been taken, and returns the record at its end. That is another one if
  // p had to be refracted. Throws if the step has met anything that it cannot pass. `variations` may be null.
  const double* check_fixed(Point start, Point end, double h, Variations* variations);

  // The same for a stride, whose end it replaces. `tracked` may be null.
  void check_fixed(Stride& stride, Sensitivity* tracked) {
    stride.end = check_fixed({stride.t, stride.start}, {stride.t + stride.h, stride.end}, stride.h,
                             tracked != nullptr ? &tracked->variations() : nullptr);
  }

 private:
  struct Ahead {
    Switch of;
    double side;      // where the run is heading
    double time;      // until it is there
    double rounding;  // of that time
  };

  std::optional<Ahead> nearest_ahead(Point start, const Outlook& outlook);
  void check_chatter(const Ahead& ahead, Point start, const Outlook& outlook);
  bool heads_for_jump(Point start, double h);

  std::shared_ptr<const Method> method_;
  SideStepper stepper_;
  Gauge gauge_;
  Lookout lookout_;
  Sides sides_;
  Passage passage_;
  Field field_;
  Slopes slopes_;
  std::array<Spot, Gauge::kMaxPoints> spots_;
  Spot start_;
  Spot end_;
  Spot released_;
  Spot reached_;
  std::vector<Switch> resting_;
};

}  // namespace contact
