// Lets a kernel choose its own steps (plan/control/step_control.hpp). Each lane of the kernel holds one trajectory.
// A trajectory is launched into a lane, takes steps there until it halts, and is then read back.
//
// A lane keeps nothing that the trajectory's record, clock and pace do not hold. So it makes no difference to a run how
// often it halts, or in which lane it goes on.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "run/method/method.hpp"
#include "run/tolerance/chosen_step.hpp"
#include "run/watch/variations.hpp"

namespace contact {

// Where a trajectory is to go from its launch.
struct Voyage {
  double t_end;
  double limit;                  // the longest step that is allowed, or 0 for no limit
  std::size_t steps;             // it halts after so many
  std::optional<double> sample;  // it halts after the step that passes this time, or a little earlier
};

class Cruise {
 public:
  // Nothing unless the method has a kernel that can choose its own steps, and can carry the variations if there are
  // any. If the events have a screen, a trajectory halts after each step that is not clear.
  static std::optional<Cruise> of(const Method& method, bool of_ensemble, const Events* events = nullptr,
                                  const Variations* variations = nullptr);

  bool has_screen() const { return !screens_.empty(); }

  std::size_t lanes() const { return launched_.size(); }
  void set_parameters(std::size_t lane, const std::vector<double>& values) { pilot_->set_parameters(lane, values); }
  void launch(std::size_t lane, const double* record, const Clock& clock, const Pace& pace, const Voyage& voyage,
              const Variations* variations = nullptr);

  // Takes steps until the trajectory of some lane halts.
  void run();
  bool has_halted(std::size_t lane) const { return pilot_->get(Port::halt, lane) != 0; }
  bool is_busy(std::size_t lane) const { return pilot_->get(Port::live, lane) != 0; }

  // Frees a lane, and forgets the steps that its trajectory has taken there.
  void clear(std::size_t lane);

  // Frees a lane that has halted, and moves the trajectory over all the steps that it has taken there, except for the
  // last. Returns that step, and subtracts the others from `steps`. If the kernel has given up, there is no last step.
  std::optional<ChosenStep> land(std::size_t lane, double* record, Clock& clock, Pace& pace, std::size_t& steps);

  // The variations at the start and at the end of that last step (Variations::pack_carried).
  const double* carried_before() const { return carried_before_.data(); }
  const double* carried_after() const { return after_.data() + record_size_; }

  // For each component of the state, the rounding error of the last step of the lane that has landed last.
  void find_floors(std::vector<double>& floors) const;

 private:
  Cruise(const Method& method, std::shared_ptr<const PilotSource> kernel);
  bool halt_where_unclear();
  Clock clock_of(std::size_t lane, Port origin, Port rest) const;

  std::shared_ptr<const PilotSource> kernel_;
  std::unique_ptr<Pilot> pilot_;
  std::size_t record_size_;
  std::vector<ScreenRunner> screens_;  // one for each group of lanes
  std::vector<double> launched_;       // the budget with which each lane was launched
  std::size_t landed_ = 0;
  std::vector<double> before_;  // the records at the start of each part of that lane's last step, and at its end
  std::vector<double> after_;
  std::vector<double> carried_before_;
};

}  // namespace contact
