// Integrates many trajectories, its members, with one method, on SIMD vectors and threads. This is the object behind
// the handle contact_ensemble, and contact.h documents most of its functions.
#pragma once

#include <cfenv>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "run/integrator.hpp"
#include "run/members/variable_members.hpp"
#include "run/members/watched_steps.hpp"

namespace contact {

class Ensemble final : private Runner {
 public:
  Ensemble(const Integrator& integrator, std::int64_t count, std::string_view options);

  // Puts an ensemble together from its parts, as loading a checkpoint does. Of the options, it reads only `threads`.
  Ensemble(std::shared_ptr<const Method> method, Parameters parameters, Study study, Members members,
           std::optional<Clock> clock, const Options& options);

  void set_parameter(std::string_view name, const double* values, std::int64_t length);
  void set_parameter_array(std::string_view name, const double* values, std::int64_t length);
  void set_states(double t, const double* z, std::int64_t length);
  void set_progress(const Progress& progress) { progress_ = progress; }

  // Call this before any function that takes steps, with the floating-point environment of the host program. New
  // threads start in that environment, and host/threads.hpp says why.
  void called_in(const std::fenv_t& environment) { of_host_ = environment; }

  // It is an ordinary outcome that some members fail, so that throws no error. failures() reports it.
  void step(double h, std::int64_t steps);
  void advance(double t_end, double h);

  // Returns a message if the side step to some sample has failed, and else "".
  std::string sample(double t_end, double h, const double* times, std::int64_t count,
                     std::optional<std::string_view> formulas, double* values, std::int64_t length);

  // A message about the members that have failed since set_states, or "" if none has.
  std::string_view failures() const;

  // Copies the states to z, and returns the time of the running members, or of the one that is farthest behind.
  double get_states(double* z, std::int64_t length) const;

  // Checks a call that reads one value for each member: the states must be set, and `length` must be the number of
  // members. Returns that number.
  std::size_t readable_members(std::int64_t length) const;
  contact_status status(std::size_t member) const { return members_.status[member]; }
  double time(std::size_t member) const;
  Conformal conformal(std::size_t member) const { return conformal_of(method_->plan(), members_.record(member)); }

  void take_zeros(std::int64_t* member, std::int64_t* event, double* t, std::int64_t count, double* z,
                  std::int64_t length);

  // Copies the Jacobians or the Lyapunov exponents, one member after another.
  void get_tracked(Tracking kind, double* values, std::int64_t length) const;

  void evaluate(std::optional<std::string_view> formulas, double* values, std::int64_t length) const;
  std::size_t size(std::string_view name) const;
  std::string describe() const;

  const std::shared_ptr<const Method>& method() const { return method_; }
  const Parameters& parameters() const { return parameters_; }
  const Study& study() const { return study_; }
  const Members& members() const { return members_; }
  const std::optional<Clock>& time_kept() const { return clock_; }

 private:
  const Clock& clock() const override;
  bool take(Clock from, std::size_t steps, const Clock& to) override;
  void observe(double tau, double t, Observer& observer, double* values) override;

  void get_ready();
  void make_steppers();

  // Calls read(member, values) for each member, with its Jacobian or its exponents.
  template <class Read>
  void read_tracked(Read read) const;

  // The Jacobian or the exponents of a member after a side step of size τ to the time t, or null if that fails.
  const double* tracked_ahead(std::size_t member, double tau, double t);

  // Sets the samples of each stopped member to NaN beyond its stop. Side steps have written some of them in advance.
  void blank_beyond_stops(const Samples& samples, double direction) const;

  // Takes the members to the goal with variable steps. Returns a message if some samples have failed, and else "".
  std::string travel(const Goal& goal);

  // Takes steps of a fixed size in an ensemble with a tolerance, whose members each have a clock. Returns whether some
  // members have failed.
  bool step_own_times(const Clock& from, std::size_t steps);

  // Takes the steps with these members, which are shared out among the threads. Returns whether some have failed.
  bool step_all(Members& members, const Clock& from, std::size_t steps);

  // The same for the members themselves, with their events and tracking. The last step ends at t_end.
  bool step_and_watch(const Clock& from, std::size_t steps, double t_end);
  void collect_from_attendants();
  void describe_failures();

  std::shared_ptr<const Method> method_;
  Parameters parameters_;
  std::size_t max_threads_;
  Study study_;
  Events events_;  // the same events, which here only tell what they log
  Members members_;
  std::vector<Stepper> steppers_;     // one for each thread; with a tolerance, they are made on first use
  std::deque<WatchedSteps> watched_;  // likewise, if there are events or tracking
  std::optional<VariableMembers> variable_members_;  // set if the method has a tolerance
  std::vector<bool> varying_;                        // which parameters the steppers' kernel reads for each member
  bool parameters_changed_ = false;
  std::optional<Clock> clock_;  // none until states are set
  bool has_failures_ = false;
  std::string failures_;  // the message; it stays empty if there is no memory for it
  Progress progress_;
  std::fenv_t of_host_{};
  std::optional<Members> side_;  // a copy of the members, which takes the side steps of sample
};

}  // namespace contact
