#include "run/integrator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "error/error.hpp"
#include "run/watch/contact_defect.hpp"
#include "run/watch/frame.hpp"

namespace contact {
namespace {

std::shared_ptr<const Method> make_method(const Request& request) {
  return std::make_shared<Method>(request, request.plan());
}

}  // namespace

Integrator::Integrator(const Hamiltonian& hamiltonian, std::string_view options)
    : method_(make_method(Request(hamiltonian, options))),
      parameters_(method_->plan().graph()),
      stepper_(method_->scalar_kernel()) {}

Integrator::Integrator(std::shared_ptr<const Method> method, Parameters parameters, RunState state)
    : method_(std::move(method)),
      parameters_(std::move(parameters)),
      stepper_(method_->scalar_kernel()),
      clock_(state.clock),
      pace_(state.pace) {
  std::copy(state.record.begin(), state.record.end(), stepper_.state());
  for (Event& event : state.events) events_.add(*method_, std::move(event));
  events_.log = std::move(state.zeros);
  if (state.variations.kind != Tracking::none) sensitivity_.emplace(*method_, std::move(state.variations));
}

void Integrator::set_parameter(std::string_view name, double value) {
  parameters_.set(name, &value, 1);
  forget_parameters();
}

void Integrator::set_parameter_array(std::string_view name, const double* values, std::int64_t length) {
  parameters_.set_array(name, values, length);
  forget_parameters();
}

void Integrator::forget_parameters() {
  stepper_.forget_parameters();
  events_.forget_values();
  if (side_) side_->forget_parameters();
  if (switches_) switches_->forget_parameters();
  if (variable_run_) variable_run_->forget_parameters();
  pace_.crawls = 0;
  if (sensitivity_) sensitivity_->forget_parameters();
}

void Integrator::set_state(double t, const double* z, std::int64_t length) {
  check_states(method_->plan().graph().vocabulary(), t, z, length);
  start_record(method_->plan(), z, stepper_.state());
  clock_.emplace(t);
  pace_ = {};
  events_.restart();
  if (sensitivity_) sensitivity_->variations().restart(t);
}

bool Integrator::step_with_care(double h, std::int64_t steps) {
  require_ready();
  events_.require_tracked(variations());
  return run_steps(*this, h, steps, progress_);
}

bool Integrator::advance(double t_end, double h) {
  require_ready();
  return go_to(t_end, h, nullptr);
}

bool Integrator::sample(double t_end, double h, const double* times, std::int64_t count,
                        std::optional<std::string_view> formulas, double* values, std::int64_t length) {
  require_ready();
  Observer observer = method_->observer(formulas);
  variations().require_all_of(observer);
  const Samples samples(times, count, observer, observer.size(), values, length);
  return go_to(t_end, h, &samples);
}

bool Integrator::go_to(double t_end, double h, const Samples* samples) {
  events_.require_tracked(variations());
  if (!method_->tolerance()) return run_to(*this, t_end, h, progress_, samples);
  if (!variable_run_) variable_run_.emplace(method_, parameters_.values());
  const Goal goal(*clock_, t_end, h, samples);
  std::size_t next_sample = 0;
  const Traveller traveller{
      stepper_.state(), *clock_, pace_, next_sample, 0, &events_, sensitivity_ ? &*sensitivity_ : nullptr};
  Meter meter(progress_);
  Arrival arrival = Arrival::on_the_way;
  while (arrival == Arrival::on_the_way) {
    const double t = clock_->now();
    const std::size_t steps = meter.allow(std::numeric_limits<std::size_t>::max(), t, goal.fraction_at(t));
    arrival = variable_run_->travel(traveller, goal, samples != nullptr ? &samples->observer : nullptr, steps);
  }
  return arrival == Arrival::arrived;
}

StepChoice Integrator::choose_step(double t_end, double tolerance, std::string_view options) {
  require_ready();
  Task task{std::vector<double>(method_->plan().record_size()),
            parameters_.values(),
            *clock_,
            t_end,
            pace_,
            events_.stopping()};
  start_record(method_->plan(), stepper_.state(), task.record.data());
  StepChoice choice = contact::choose_step(method_, task, tolerance, options, progress_);
  if (!choice.obstacle.empty() || choice.method == method_) return choice;

  Stepper stepper(choice.method->scalar_kernel());
  std::copy_n(stepper_.state(), task.record.size(), stepper.state());
  if (sensitivity_) sensitivity_ = Sensitivity(*choice.method, sensitivity_->variations());
  parameters_.move_to(choice.method->plan().graph());
  stepper_ = std::move(stepper);
  side_.reset();
  switches_.reset();
  variable_run_.reset();
  method_ = choice.method;
  return choice;
}

void Integrator::add_event(std::string_view formula, std::string_view options) {
  events_.add(*method_, {formula, options});
  variable_run_.reset();
}

void Integrator::take_zeros(std::int64_t* event, double* t, std::int64_t count, double* z, std::int64_t length) {
  contact::take_zeros(events_.log, size("logged"), nullptr, event, t, count, z, length);
}

void Integrator::track(std::string_view kind, std::string_view options) {
  Variations variations(kind, options, *method_, parameters_);
  variations.since = clock_ ? clock_->now() : 0;
  if (variations.kind == Tracking::none) {
    sensitivity_.reset();
  } else {
    sensitivity_ = Sensitivity(*method_, std::move(variations));
  }
  variable_run_.reset();
}

void Integrator::get_jacobian(double* jacobian, std::int64_t length) const {
  const std::vector<double>& columns = tracked(Tracking::jacobian).columns;
  check_count(length, columns.size(), "the rows and columns of the Jacobian");
  std::copy(columns.begin(), columns.end(), jacobian);
}

void Integrator::get_lyapunov(double* exponents, std::int64_t length) const {
  const std::vector<double> rates = exponents_of(tracked(Tracking::lyapunov), clock().now());
  if (std::isnan(rates.front())) {
    throw Error(CONTACT_ERROR_NO_STATE, "no time has passed since {}",
                variations().after ? fmt::format("after={}", *variations().after) : "the exponents were first tracked");
  }
  check_count(length, rates.size(), "the exponents");
  std::copy(rates.begin(), rates.end(), exponents);
}

double Integrator::defect(double h) const {
  require_ready();
  const Plan& plan = method_->plan();
  const double t = clock_->for_steps(h, 1).after(0);
  Sensitivity derivative(*method_, Variations("jacobian", "", *method_, parameters_));
  std::vector<double> start(plan.record_size());
  start_record(plan, stepper_.state(), start.data());
  SideStepper stepper(method_, parameters_.values());
  const double* end = stepper.step(start.data(), t, h);
  derivative.step(start.data(), parameters_.values(), t, h);
  const Conformal c = conformal_of(plan, end);
  return contact_defect(start.data(), end, derivative.variations().columns, plan.graph().dimension(),
                        c.sign * std::exp(c.log_factor));
}

double Integrator::get_state(double* z, std::int64_t length) const {
  check_length(method_->plan().graph().dimension(), length);
  const double t = clock().now();
  std::copy_n(stepper_.state(), length, z);
  return t;
}

void Integrator::evaluate(std::optional<std::string_view> formulas, double* values, std::int64_t length) const {
  Observer observer = method_->observer(formulas);
  check_count(length, observer.size(), "the formulas");
  if (observer.uses_parameters()) parameters_.require_all();
  variations().require_all_of(observer);
  const double t = clock().now();
  std::vector<double> exponents;
  observer(t, stepper_.state(), parameters_.values(), 0, values,
           observer.uses_tracked() ? Sensitivity::values_of(variations(), t, exponents) : nullptr);
}

Conformal Integrator::conformal() const {
  clock();
  return conformal_of(method_->plan(), stepper_.state());
}

std::size_t Integrator::size(std::string_view name) const {
  index_among(name, {"n", "zeros", "logged", "columns", "exponents"}, "a size of an integrator");
  if (name == "n") return method_->plan().graph().dimension();
  if (name == "zeros") return events_.log.size();
  return size_of_watched(name, events_, variations(), method_->plan());
}

std::string Integrator::describe() const {
  return method_->describe() + parameters_.describe() + describe_watched(events_, variations()) +
         stepper_.kernel().describe();
}

RunState Integrator::run_state() const {
  return {clock_,           {stepper_.state(), stepper_.state() + method_->plan().record_size()},
          events_.events(), events_.log,
          variations(),     pace_};
}

const Clock& Integrator::clock() const {
  if (!clock_) {
    throw Error(CONTACT_ERROR_NO_STATE, "the integrator has no state yet; call contact_integrator_set_state");
  }
  return *clock_;
}

bool Integrator::take(Clock from, std::size_t steps, const Clock& to) {
  const bool checks_switches = must_check_switches(from.after(steps));
  if (events_.empty() && !sensitivity_ && !checks_switches) {
    take_plain(from, steps);
  } else {
    for (; steps > 0; --steps) {
      Clock next = from;
      next.advance(1);
      if (!take_watched(from, steps == 1 ? to : next, checks_switches)) return false;
      from = next;
    }
  }
  clock_ = to;
  return true;
}

void Integrator::observe(double tau, double t, Observer& observer, double* values) {
  const double* record = tau == 0 ? stepper_.state() : side().step(stepper_.state(), clock_->after(0), tau);
  if (tau != 0 && must_check_switches(t)) {
    record = switches_->check_fixed({clock_->after(0), stepper_.state()}, {t, record}, tau, nullptr);
  }
  const double* tracked = nullptr;
  if (observer.uses_tracked()) {
    const std::size_t size = method_->plan().record_size();
    const Stride aside{clock_->after(0), tau, tau, 1, size, stepper_.state(), record, clock_->now(), t};
    sensitivity_->begin_step();
    tracked = sensitivity_->values_at(aside, tau, parameters_.values());
  }
  observer(t, record, parameters_.values(), 0, values, tracked);
}

void Integrator::take_plain(Clock from, std::size_t steps) {
  while (steps > 0) {
    const std::size_t batch = std::min(steps, stepper_.max_steps());
    const std::size_t completed = take_batch(from, batch);
    if (completed > 0) clock_ = from;
    if (completed < batch) fail_step(from.h);
    steps -= batch;
  }
}

void Integrator::fail_step(double h) const {
  throw_failure(method_->plan(), stepper_, parameters_.values(), clock_->after(0), h);
}

bool Integrator::must_check_switches(double t_end) {
  const bool is_tracked = sensitivity_.has_value();
  if (method_->switches() == nullptr || !method_->switches()->concern_fixed_steps(is_tracked)) return false;
  if (!switches_) switches_ = SwitchWatch::of(method_, parameters_.values());
  return switches_->must_check({clock_->after(0), stepper_.state()}, t_end, is_tracked);
}

// Takes one step and shows it to the switches, the events and the tracking. If any of those fails, the step is undone.
bool Integrator::take_watched(const Clock& from, const Clock& to, bool checks_switches) {
  const Clock before = *clock_;
  before_.assign(stepper_.state(), stepper_.state() + method_->plan().record_size());
  take_plain(from, 1);
  Stride stride{from.after(0),  from.h,           from.h,       1,       before_.size(),
                before_.data(), stepper_.state(), before.now(), to.now()};
  bool stops = false;
  try {
    Sensitivity* tracked = sensitivity_ ? &*sensitivity_ : nullptr;
    if (checks_switches) switches_->check_fixed(stride, tracked);
    stops = watch_step(stride, &events_, tracked, side(), parameters_.values());
  } catch (...) {
    std::copy(before_.begin(), before_.end(), stepper_.state());
    clock_ = before;
    throw;
  }
  clock_ = to;
  if (stride.end != stepper_.state()) std::copy_n(stride.end, before_.size(), stepper_.state());
  if (stride.h != from.h) clock_ = clock_at_cut(before, stride);
  return !stops;
}

SideStepper& Integrator::side() { return side_ ? *side_ : side_.emplace(method_, parameters_.values()); }

void Integrator::require_ready() const {
  clock();
  parameters_.require_all();
}

const Variations& Integrator::variations() const {
  static const Variations kNone;
  return sensitivity_ ? sensitivity_->variations() : kNone;
}

const Variations& Integrator::tracked(Tracking kind) const {
  variations().require(kind);
  clock();
  return variations();
}

}  // namespace contact
