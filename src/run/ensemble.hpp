// Many trajectories of one method, on vectors and threads.
#pragma once

#include <cfenv>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "run/integrator.hpp"
#include "run/members/variable_members.hpp"

namespace contact {

class Ensemble final : private Runner {
 public:
  Ensemble(const Integrator& integrator, std::int64_t count, std::string_view options);

  // Reads the option threads.
  Ensemble(std::shared_ptr<const Method> method, Parameters parameters, Members members, std::optional<Clock> clock,
           const Options& options);

  void set_parameter(std::string_view name, const double* values, std::int64_t length);
  void set_parameter_array(std::string_view name, const double* values, std::int64_t length);
  void set_states(double t, const double* z, std::int64_t length);
  void set_progress(const Progress& progress) { progress_ = progress; }

  // Before each call that steps: the caller's floating-point environment, for any thread that the call starts.
  void called_in(const std::fenv_t& environment) { of_host_ = environment; }

  // Members that fail are an ordinary outcome, so they throw nothing: see failures().
  void step(double h, std::int64_t steps);
  void advance(double t_end, double h);

  // Returns a message about side steps that failed, or "".
  std::string sample(double t_end, double h, const double* times, std::int64_t count,
                     std::optional<std::string_view> formulas, double* values, std::int64_t length);

  // A message about the members that have failed since set_states, or "" if none has.
  std::string_view failures() const;

  // Copies the states to z, and returns the time of the running members, or of the one that is farthest behind.
  double get_states(double* z, std::int64_t length) const;

  // Refuses unless there are states, and `length` is the number of members, which it returns.
  std::size_t readable_members(std::int64_t length) const;
  contact_status status(std::size_t member) const { return members_.status[member]; }
  double time(std::size_t member) const;
  Conformal conformal(std::size_t member) const { return conformal_of(method_->plan(), members_.record(member)); }

  void evaluate(std::optional<std::string_view> formulas, double* values, std::int64_t length) const;
  std::size_t size(std::string_view name) const;
  std::string describe() const;

  const std::shared_ptr<const Method>& method() const { return method_; }
  const Parameters& parameters() const { return parameters_; }
  const Members& members() const { return members_; }
  const std::optional<Clock>& time_kept() const { return clock_; }

 private:
  const Clock& clock() const override;
  bool take(Clock from, std::size_t steps, const Clock& to) override;
  void observe(double tau, double t, Observer& observer, double* values) override;

  void get_ready();
  void make_steppers();

  // With a tolerance. Returns a message about samples that failed, or "".
  std::string travel(const Goal& goal);

  // Steps of a fixed size for members that have clocks of their own. Returns whether some have failed.
  bool step_own_times(const Clock& from, std::size_t steps);

  // Steps these members on the threads. Returns whether some have failed.
  bool step_all(Members& members, const Clock& from, std::size_t steps);
  void describe_failures();

  std::shared_ptr<const Method> method_;
  Parameters parameters_;
  std::size_t max_threads_;
  Members members_;
  std::vector<Stepper> steppers_;  // one for each thread; with a tolerance, they are made on first use
  std::optional<VariableMembers> variable_members_;  // with a tolerance
  std::vector<bool> varying_;                        // the parameters that the steppers take to differ between members
  bool parameters_changed_ = false;
  std::optional<Clock> clock_;  // none until states are set
  bool has_failures_ = false;
  std::string failures_;  // it stays empty if memory runs out
  Progress progress_;
  std::fenv_t of_host_{};
  std::optional<Members> side_;  // a copy that takes the side steps, during a call of sample
};

}  // namespace contact
