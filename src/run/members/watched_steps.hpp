// Takes steps of a fixed size with members that have events, are tracked or may meet a switch, on one thread.
//
// The members take their steps side by side in the lanes of a kernel. A screen (formulas/screen.hpp) finds the steps in
// which an event may have a zero. Only those are shown to the attendant, who treats them as an integrator would. A
// member that stops or fails leaves its lane.
#pragma once

#include <array>
#include <vector>

#include "run/members/attendant.hpp"
#include "run/switches/switch_watch.hpp"

namespace contact {

class WatchedSteps {
 public:
  // The kept slots of the kernel are those of a record. They may be followed by the carried variations. No share
  // may have more than `most_members`.
  WatchedSteps(const std::shared_ptr<const Method>& method, const Study& study, std::shared_ptr<const Kernel> kernel,
               std::size_t most_members);

  // Call this after a parameter has changed.
  void forget_parameters() { stepper_.forget_parameters(); }

  // The steps to take. The last of them ends at `t_end`, as the user sees it.
  struct Way {
    Clock from;
    std::size_t steps;
    double t_end;
  };

  // Takes the steps with the running members among those for which (index / lanes) % shares is `share`. Returns how
  // many of them failed.
  std::size_t step_share(Members& members, const ParameterValues& parameters, const Way& way, std::size_t share,
                         std::size_t shares) noexcept;

  // The same for one member.
  std::size_t step_member(Members& members, const ParameterValues& parameters, const Way& way,
                          std::size_t member) noexcept;

  // The Jacobian or the exponents of a member at the time t, which is τ ahead of the clock. Throws if that fails.
  const double* tracked_ahead(Members& members, const ParameterValues& parameters, std::size_t member,
                              const Clock& clock, double tau, double t);

  Attendant& attendant() { return attendant_; }

 private:
  struct Seat {
    std::size_t member;
    std::size_t unseen;  // the first step since the attendant saw the member last
    std::size_t due;     // the first step that the attendant must see for the sake of the variations or the switches
    bool is_switched;    // whether its steps must be checked at the switches of H
  };

  void step_all(const Way& way);
  void make_screen(const Method& method);
  void step_block(const Way& batch);
  void weigh_frames(const Way& batch);
  bool is_uneventful(const Way& batch, std::size_t step);
  void take_seat(std::size_t lane, std::size_t member, const Way& batch);
  bool must_check_switches(std::size_t member, const Way& batch);
  void fill_spare_lanes();
  std::size_t due_step(std::size_t member, const Way& batch, std::size_t next) const;
  void settle_lanes(const Way& batch, std::size_t first, std::size_t count);
  bool show(std::size_t lane, const Way& batch, std::size_t step);
  void note_failure(std::size_t lane, const Way& batch, std::size_t step);
  void read_lane(const double* rows, std::size_t lane, double* record, double* carried) const;
  void leave_seat(std::size_t lane, std::size_t steps_done);
  void leave_seats(std::size_t steps_done);
  void turn_to(std::size_t member);

  Attendant attendant_;
  SideStepper side_;
  std::unique_ptr<SwitchWatch> switches_;  // null if H has none
  Stepper stepper_;
  std::size_t record_size_;
  std::size_t carried_size_;  // 0 unless the kernel carries the variations

  // These belong to the present call.
  Members* members_ = nullptr;
  const ParameterValues* parameters_ = nullptr;
  std::vector<std::size_t> running_;
  std::size_t failed_ = 0;

  std::array<Seat, kMaxLanes> seats_{};
  std::size_t used_ = 0;
  AlignedDoubles before_;    // the kept slots of all lanes at the start of the step
  std::vector<double> end_;  // those of one lane at its end

  std::size_t first_steps_in_seat_;  // before the members are seated anew; it is learnt from the last start

  std::optional<ScreenRunner> screen_;
  bool screens_time_ = false;
  AlignedDoubles screened_;  // the further rows that the screen reads: t, h and each parameter
};

}  // namespace contact
