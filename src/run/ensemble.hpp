// Many trajectories of one method, on vectors and threads.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "run/integrator.hpp"
#include "run/members.hpp"

namespace contact {

class Ensemble {
 public:
  Ensemble(const Integrator& integrator, std::int64_t count, std::string_view options);

  void set_parameter(std::string_view name, const double* values, std::int64_t length);
  void set_states(double t, const double* z, std::int64_t length);

  // Members that fail are an ordinary outcome, so they throw nothing: see failures().
  void step(double h, std::int64_t steps);

  // A message about the members that have failed since set_states, or "" if none has.
  const std::string& failures() const { return failures_; }

  // Copies the states to z, and returns the time of the running members.
  double get_states(double* z, std::int64_t length) const;

  // Refuses unless there are states, and `length` is the number of members, which it returns.
  std::size_t readable_members(std::int64_t length) const;
  contact_status status(std::size_t member) const { return members_.status[member]; }
  double time(std::size_t member) const;
  Conformal conformal(std::size_t member) const { return conformal_of(method_->plan(), members_.record(member)); }

  std::string describe() const;

 private:
  void require_states() const;
  void make_steppers();
  void examine_failures(double h);

  std::shared_ptr<const Method> method_;
  Parameters parameters_;
  std::size_t max_threads_;
  Members members_;
  std::vector<Stepper> steppers_;  // one for each thread
  std::vector<bool> varying_;      // the parameters that the steppers take to differ between members
  bool parameters_changed_ = false;
  std::optional<Clock> clock_;  // none until states are set
  std::string failures_;
  std::string first_failure_;
};

}  // namespace contact
