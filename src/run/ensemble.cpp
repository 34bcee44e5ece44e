#include "run/ensemble.hpp"

#include <unistd.h>

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

#include "error/error.hpp"
#include "run/host/threads.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxDoubles = std::size_t{1} << 40U;

std::size_t threads_from(const Options& options, const Plan& plan) {
  const auto threads = options.find<std::size_t>("threads");
  if (!plan.thread_bound.empty()) {
    if (threads.value_or(1) == 1) return 1;
    throw Error(CONTACT_ERROR_OPTION,
                "threads={} needs callbacks that are thread-safe; if {} is, add it with thread_safe=yes", *threads,
                plan.thread_bound);
  }
  const std::optional<std::size_t> usual = default_threads();
  if (threads.value_or(1) > 1 && !usual)
    throw Error(CONTACT_ERROR_OPTION, "this libcontact was built without OpenMP; use threads=1");
  return threads.value_or(std::min(usual.value_or(1), kMaxThreads));
}

// Linux grants each array by itself, and kills the process when they turn out to be too much together.
void check_memory(std::size_t members, std::size_t record_size, bool has_tolerance) {
  const std::size_t own = has_tolerance ? sizeof(OwnTime) : 0;
  const auto needed =
      static_cast<double>(members * ((record_size + 1) * sizeof(double) + sizeof(contact_status) + own));
  const double installed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (installed <= 0 || needed <= installed) return;
  throw Error(CONTACT_ERROR_MEMORY, "{} members need {:.1f} GB of memory, and this machine has {:.1f}", members,
              needed / 1e9, installed / 1e9);
}

Members make_members(std::int64_t count, const Integrator& integrator) {
  if (!integrator.events().empty() || integrator.tracks()) {
    throw Error(CONTACT_ERROR_UNSUPPORTED,
                "an ensemble has no events and tracks nothing; make it before the integrator is given those");
  }
  const Plan& plan = integrator.method()->plan();
  const std::size_t record_size = plan.record_size();
  if (count < 1) throw Error(CONTACT_ERROR_ARGUMENT, "the count is {}, but an ensemble has at least 1 member", count);
  if (static_cast<std::size_t>(count) > kMaxDoubles / record_size) {
    throw Error(CONTACT_ERROR_LIMIT, "the count is {}, and the limit for this n is {}", count,
                kMaxDoubles / record_size);
  }
  check_memory(static_cast<std::size_t>(count), record_size, integrator.method()->tolerance().has_value());
  return {std::vector<double>(static_cast<std::size_t>(count) * record_size), plan};
}

// Collocation gains less from an ensemble than a splitting does. So where the planner has chosen it for a tolerance, it
// chooses again.
std::shared_ptr<const Method> method_for_ensemble(const std::shared_ptr<const Method>& method) {
  if (!method->tolerance() || !method->plan().collocation) return method;
  Plan plan = method->request().plan(true);
  return plan.strategy == Strategy::collocation ? method : std::make_shared<Method>(method->request(), std::move(plan));
}

std::size_t blocks_of(std::size_t members, std::size_t lanes) { return (members + lanes - 1) / lanes; }

}  // namespace

Ensemble::Ensemble(const Integrator& integrator, std::int64_t count, std::string_view options)
    : Ensemble(method_for_ensemble(integrator.method()), integrator.parameters(), make_members(count, integrator),
               std::nullopt, Options(options, OptionsOf::ensemble)) {}

Ensemble::Ensemble(std::shared_ptr<const Method> method, Parameters parameters, Members members,
                   std::optional<Clock> clock, const Options& options)
    : method_(std::move(method)),
      parameters_(std::move(parameters)),
      max_threads_(threads_from(options, method_->plan())),
      members_(std::move(members)),
      clock_(clock) {
  parameters_.move_to(method_->plan().graph());
  if (method_->tolerance()) {
    members_.own_times.resize(members_.count());
    variable_members_.emplace(method_, parameters_.values(), std::min(max_threads_, members_.count()));
  } else {
    make_steppers();
  }
  describe_failures();
}

void Ensemble::set_parameter(std::string_view name, const double* values, std::int64_t length) {
  if (length != 1 && length != static_cast<std::int64_t>(members_.count())) {
    throw Error(CONTACT_ERROR_ARGUMENT,
                "the length is {}, but a parameter takes 1 value for all members, or {}: one for each", length,
                members_.count());
  }
  parameters_.set(name, values, static_cast<std::size_t>(length));
  parameters_changed_ = true;
}

void Ensemble::set_parameter_array(std::string_view name, const double* values, std::int64_t length) {
  parameters_.set_array(name, values, length);
  parameters_changed_ = true;
}

void Ensemble::set_states(double t, const double* z, std::int64_t length) {
  const Plan& plan = method_->plan();
  check_states(plan.graph().dimension(), t, z, length, members_.count());
  for (std::size_t i = 0; i < members_.count(); ++i) start_record(plan, z + i * plan.state_size(), members_.record(i));
  std::fill(members_.status.begin(), members_.status.end(), CONTACT_OK);
  std::fill(members_.own_times.begin(), members_.own_times.end(), OwnTime{Clock(t), {}});
  clock_.emplace(t);
  has_failures_ = false;
  failures_.clear();
  members_.first_failure.clear();
}

void Ensemble::step(double h, std::int64_t steps) {
  get_ready();
  if (variable_members_ && (steppers_.empty() || parameters_.varying() != varying_)) make_steppers();
  run_steps(*this, h, steps, progress_);
}

void Ensemble::advance(double t_end, double h) {
  get_ready();
  if (variable_members_) {
    travel({*clock_, t_end, h, nullptr});
  } else {
    run_to(*this, t_end, h, progress_);
  }
}

std::string Ensemble::sample(double t_end, double h, const double* times, std::int64_t count,
                             std::optional<std::string_view> formulas, double* values, std::int64_t length) {
  get_ready();
  Observer observer = method_->observer(formulas);
  const Samples samples(times, count, observer, observer.size() * members_.count(), values, length);
  side_.reset();
  std::string failure;
  if (variable_members_) {
    failure = travel({*clock_, t_end, h, &samples});
  } else {
    run_to(*this, t_end, h, progress_, &samples);
    if (side_) failure = side_->first_failure;
  }
  side_.reset();
  return failure.empty() ? "" : "some samples are NaN, since their side steps failed. " + failure;
}

void Ensemble::evaluate(std::optional<std::string_view> formulas, double* values, std::int64_t length) const {
  Observer observer = method_->observer(formulas);
  check_count(length, observer.size() * members_.count(), "the formulas for all members");
  clock();
  if (observer.uses_parameters()) parameters_.require_all();
  for (std::size_t i = 0; i < members_.count(); ++i) {
    observer(time(i), members_.record(i), parameters_.values(), i, values + i * observer.size());
  }
}

std::size_t Ensemble::size(std::string_view name) const {
  index_among(name, {"n", "members"}, "a size of an ensemble");
  return name == "n" ? method_->plan().graph().dimension() : members_.count();
}

double Ensemble::get_states(double* z, std::int64_t length) const {
  const std::size_t size = method_->plan().state_size();
  check_length(method_->plan().graph().dimension(), length, members_.count());
  clock();
  for (std::size_t i = 0; i < members_.count(); ++i) std::copy_n(members_.record(i), size, z + i * size);
  return clock_->now();
}

std::size_t Ensemble::readable_members(std::int64_t length) const {
  if (length != static_cast<std::int64_t>(members_.count())) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the length is {}, but the ensemble has {} members", length, members_.count());
  }
  clock();
  return members_.count();
}

double Ensemble::time(std::size_t member) const {
  if (status(member) != CONTACT_OK) return members_.stopped_at[member];
  return variable_members_ ? members_.own_times[member].clock.now() : clock_->now();
}

std::string Ensemble::describe() const {
  const std::shared_ptr<const PilotSource> piloting = method_->piloting_kernel(true);
  const Kernel& plain = variable_members_ ? *method_->scalar_kernel() : steppers_.front().kernel();
  const PilotSource& kernel = piloting ? *piloting : plain;
  return method_->describe() + parameters_.describe() + kernel.describe() +
         fmt::format("members: {}\nthreads: {}\n", members_.count(),
                     variable_members_ ? std::min(max_threads_, members_.count()) : steppers_.size());
}

const Clock& Ensemble::clock() const {
  if (!clock_) throw Error(CONTACT_ERROR_NO_STATE, "the ensemble has no states yet; call contact_ensemble_set_states");
  return *clock_;
}

bool Ensemble::take(Clock from, std::size_t steps, const Clock& to) {
  const bool has_failed = variable_members_ ? step_own_times(from, steps) : step_all(members_, from, steps);
  clock_ = to;
  if (!has_failed) return true;
  has_failures_ = true;
  failures_.clear();
  examine_failures(members_, method_->plan(), parameters_, from.h);
  describe_failures();
  return true;
}

void Ensemble::observe(double tau, double t, Observer& observer, double* values) {
  if (tau != 0) {
    if (!side_) side_.emplace(members_.records, method_->plan());
    side_->records = members_.records;
    side_->status = members_.status;
    if (step_all(*side_, clock_->for_steps(tau, 1), 1)) examine_failures(*side_, method_->plan(), parameters_, tau);
  }
  const Members& members = tau == 0 ? members_ : *side_;
  for (std::size_t i = 0; i < members.count(); ++i, values += observer.size()) {
    if (members.status[i] == CONTACT_OK) {
      observer(t, members.record(i), parameters_.values(), i, values);
    } else {
      std::fill_n(values, observer.size(), std::numeric_limits<double>::quiet_NaN());
    }
  }
}

void Ensemble::get_ready() {
  clock();
  parameters_.require_all();
  if (!parameters_changed_) return;
  if (!variable_members_ && parameters_.varying() != varying_) make_steppers();
  for (Stepper& stepper : steppers_) stepper.forget_parameters();
  parameters_changed_ = false;
}

void Ensemble::make_steppers() {
  std::vector<bool> varying = parameters_.varying();
  const std::shared_ptr<const Kernel> kernel = method_->vector_kernel(varying);
  std::vector<Stepper> steppers;
  while (steppers.size() < std::min(max_threads_, blocks_of(members_.count(), kernel->lanes()))) {
    steppers.emplace_back(kernel);
  }
  steppers_ = std::move(steppers);
  varying_ = std::move(varying);
}

bool Ensemble::step_all(Members& members, const Clock& from, std::size_t steps) {
  const std::size_t shares = steppers_.size();
  const std::size_t lanes = steppers_.front().lanes();
  const std::size_t blocks = blocks_of(members.count(), lanes);
  const auto step_share = [&](std::size_t share) {
    const auto start = [&](std::size_t i) { return std::min(blocks * i / shares * lanes, members.count()); };
    return step_members(members, start(share), start(share + 1), steppers_[share], parameters_.values(), from, steps);
  };
  return sum_over_threads(shares, of_host_, std::cref(step_share)) > 0;
}

std::string Ensemble::travel(const Goal& goal) {
  const auto settle = [&] {
    clock_ = members_.hindmost(goal.t_end);
    describe_failures();
  };
  try {
    std::string failure = variable_members_->travel(members_, parameters_.values(), goal, progress_, of_host_);
    settle();
    return failure;
  } catch (...) {
    settle();
    throw;
  }
}

// They stand at one time unless a call has been cancelled. Then each goes on from its own.
bool Ensemble::step_own_times(const Clock& from, std::size_t steps) {
  bool are_together = true;
  for (std::size_t i = 0; i < members_.count(); ++i) {
    are_together = are_together && (status(i) != CONTACT_OK || time(i) == clock_->now());
  }
  bool has_failed = are_together && step_all(members_, from, steps);
  for (std::size_t i = 0; i < members_.count(); ++i) {
    if (status(i) != CONTACT_OK) continue;
    Clock& clock = members_.own_times[i].clock;
    clock = are_together ? from : clock.for_steps(from.h, 0);
    if (!are_together) {
      has_failed |= step_members(members_, i, i + 1, steppers_.front(), parameters_.values(), clock, steps) > 0;
    }
    clock.advance(steps);
  }
  return has_failed;
}

void Ensemble::describe_failures() {
  const std::size_t failed = members_.failed();
  has_failures_ = failed > 0;
  failures_.clear();
  if (failed == 0) return;
  failures_ = fmt::format("{} of {} members have failed; contact_ensemble_get_status tells which. {}", failed,
                          members_.count(), members_.first_failure);
}

std::string_view Ensemble::failures() const {
  if (has_failures_ && failures_.empty()) return "some members have failed; contact_ensemble_get_status tells which";
  return failures_;
}

}  // namespace contact
