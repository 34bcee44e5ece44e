// Integrates one trajectory. This is the object behind the handle contact_integrator, and contact.h documents most of
// its functions.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "run/state/record.hpp"
#include "run/step_choice/step_choice.hpp"
#include "run/time/fixed_steps.hpp"
#include "run/tolerance/variable_run.hpp"
#include "run/watch/events.hpp"
#include "run/watch/sensitivity.hpp"

namespace contact {

// Everything in an integrator that changes as it runs. A checkpoint stores this.
struct RunState {
  std::optional<Clock> clock;
  std::vector<double> record;
  std::vector<Event> events;
  std::deque<Zero> zeros;
  Variations variations;
  Pace pace;
};

class Integrator final : private Runner {
 public:
  Integrator(const Hamiltonian& hamiltonian, std::string_view options);
  Integrator(std::shared_ptr<const Method> method, Parameters parameters, RunState state);
  Integrator(const Integrator&) = delete;
  Integrator& operator=(const Integrator&) = delete;

  void set_parameter(std::string_view name, double value);
  void set_parameter_array(std::string_view name, const double* values, std::int64_t length);
  void set_state(double t, const double* z, std::int64_t length);
  void set_progress(const Progress& progress) { progress_ = progress; }

  // step, advance and sample return false if an event has stopped the run.
  bool step(double h, std::int64_t steps) {
    // The fast path is for a few more steps of the same h, with nothing to watch and no progress callback. A program
    // that calls this for every single step then pays for little more than the steps.
    const auto count = static_cast<std::size_t>(steps);
    const bool is_plain =
        progress_.callback == nullptr && events_.empty() && !sensitivity_ && !switches_ && parameters_.are_set();
    if (!is_plain || !clock_ || count - 1 >= stepper_.max_steps() || !clock_->counts(h, count))
      return step_with_care(h, steps);
    if (take_batch(*clock_, count) < count) fail_step(h);
    return true;
  }

  bool advance(double t_end, double h);
  bool sample(double t_end, double h, const double* times, std::int64_t count, std::optional<std::string_view> formulas,
              double* values, std::int64_t length);

  // Unless the choice reports an obstacle, the integrator then changes to the chosen method.
  StepChoice choose_step(double t_end, double tolerance, std::string_view options);

  void add_event(std::string_view formula, std::string_view options);
  void clear_events() { events_ = {}; }
  void take_zeros(std::int64_t* event, double* t, std::int64_t count, double* z, std::int64_t length);
  const Events& events() const { return events_; }

  void track(std::string_view kind, std::string_view options);
  const Variations& variations() const;
  void get_jacobian(double* jacobian, std::int64_t length) const;
  void get_lyapunov(double* exponents, std::int64_t length) const;
  double defect(double h) const;

  // Copies the state to z, and returns the time.
  double get_state(double* z, std::int64_t length) const;
  void evaluate(std::optional<std::string_view> formulas, double* values, std::int64_t length) const;
  Conformal conformal() const;
  std::size_t size(std::string_view name) const;
  std::string describe() const;
  RunState run_state() const;

  const std::shared_ptr<const Method>& method() const { return method_; }
  const Parameters& parameters() const { return parameters_; }

 private:
  const Clock& clock() const override;
  bool take(Clock from, std::size_t steps, const Clock& to) override;
  void observe(double tau, double t, Observer& observer, double* values) override;

  void forget_parameters();
  bool step_with_care(double h, std::int64_t steps);
  void take_plain(Clock from, std::size_t steps);
  [[noreturn]] void fail_step(double h) const;

  // Takes as many steps as one call of the kernel can. Advances the clock by those that succeed, and returns their
  // number.
  std::size_t take_batch(Clock& clock, std::size_t steps) {
    stepper_.prepare(clock.h, parameters_.values(), steps, [&clock](std::size_t k) { return clock.after(k); });
    stepper_.run();
    const std::size_t completed = stepper_.completed(0);
    clock.advance(completed);
    return completed;
  }

  bool must_check_switches(double t_end);
  bool take_watched(const Clock& from, const Clock& to, bool checks_switches);
  bool go_to(double t_end, double h, const Samples* samples);
  SideStepper& side();
  void require_ready() const;
  const Variations& tracked(Tracking kind) const;

  std::shared_ptr<const Method> method_;
  Parameters parameters_;
  Stepper stepper_;             // its single lane holds the record of the trajectory
  std::optional<Clock> clock_;  // none until a state is set
  Progress progress_;
  Events events_;
  std::optional<Sensitivity> sensitivity_;
  std::optional<SideStepper> side_;          // made on first use
  std::optional<VariableRun> variable_run_;  // made on first use, if the method has a tolerance
  std::unique_ptr<SwitchWatch> switches_;    // made on first use, if fixed steps must be checked at switches
  Pace pace_;
  std::vector<double> before_;  // the record before the step, while events or tracking look at that step
};

}  // namespace contact
