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
  const Plan& plan = integrator.method()->plan();
  const std::size_t record_size = plan.record_size() + integrator.variations().packed_size();
  if (count < 1) throw Error(CONTACT_ERROR_ARGUMENT, "the count is {}, but an ensemble has at least 1 member", count);
  if (static_cast<std::size_t>(count) > kMaxDoubles / record_size) {
    throw Error(CONTACT_ERROR_LIMIT, "the count is {}, and the limit for this n is {}", count,
                kMaxDoubles / record_size);
  }
  check_memory(static_cast<std::size_t>(count), record_size, integrator.method()->tolerance().has_value());
  Members members(std::vector<double>(static_cast<std::size_t>(count) * plan.record_size()), plan);
  members.restart({integrator.events().events(), integrator.variations()}, 0);
  return members;
}

// Only a kernel for collocation can choose steps that suit a Jacobian too.
std::shared_ptr<const Method> method_for_ensemble(const Integrator& integrator) {
  return integrator.variations().kind == Tracking::jacobian ? integrator.method() : integrator.method()->for_ensemble();
}

std::size_t blocks_of(std::size_t members, std::size_t lanes) { return (members + lanes - 1) / lanes; }

}  // namespace

Ensemble::Ensemble(const Integrator& integrator, std::int64_t count, std::string_view options)
    : Ensemble(method_for_ensemble(integrator), integrator.parameters(),
               {integrator.events().events(), integrator.variations()}, make_members(count, integrator), std::nullopt,
               Options(options, OptionsOf::ensemble)) {}

Ensemble::Ensemble(std::shared_ptr<const Method> method, Parameters parameters, Study study, Members members,
                   std::optional<Clock> clock, const Options& options)
    : method_(std::move(method)),
      parameters_(std::move(parameters)),
      max_threads_(threads_from(options, method_->plan())),
      study_(std::move(study)),
      members_(std::move(members)),
      clock_(clock) {
  parameters_.move_to(method_->plan().graph());
  for (const Event& event : study_.events) events_.add(*method_, event);
  events_.require_tracked(study_.variations);
  if (method_->tolerance()) {
    members_.own_times.resize(members_.count());
    variable_members_.emplace(method_, study_, std::min(max_threads_, members_.count()));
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
  check_states(plan.graph().vocabulary(), t, z, length, members_.count());
  members_.restart(study_, t);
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
  study_.variations.require_all_of(observer);
  const Samples samples(times, count, observer, observer.size() * members_.count(), values, length);
  side_.reset();
  std::string failure;
  if (variable_members_) {
    failure = travel({*clock_, t_end, h, &samples});
  } else {
    const double direction = t_end - clock_->now();
    try {
      run_to(*this, t_end, h, progress_, &samples);
    } catch (const Error& error) {
      if (error.status() != CONTACT_ERROR_ARGUMENT) blank_beyond_stops(samples, direction);
      throw;
    }
    blank_beyond_stops(samples, direction);
    if (side_) failure = side_->first_failure;
  }
  side_.reset();
  return failure.empty() ? "" : "some samples are NaN, since their side steps failed. " + failure;
}

void Ensemble::blank_beyond_stops(const Samples& samples, double direction) const {
  const std::size_t width = samples.observer.size();
  for (std::size_t i = 0; i < members_.count(); ++i) {
    if (status(i) != CONTACT_STOPPED) continue;
    for (std::size_t k = samples.count; k-- > 0;) {
      if (std::copysign(1.0, direction) * (samples.times[k] - time(i)) <= 2 * clock_->rounding_at(time(i))) break;
      std::fill_n(samples.values + k * samples.each + i * width, width, std::numeric_limits<double>::quiet_NaN());
    }
  }
}

void Ensemble::take_zeros(std::int64_t* member, std::int64_t* event, double* t, std::int64_t count, double* z,
                          std::int64_t length) {
  if (!std::exchange(members_.are_zeros_sorted, true)) sort_by_member(members_.zeros);
  contact::take_zeros(members_.zeros, size("logged"), member, event, t, count, z, length);
}

template <class Read>
void Ensemble::read_tracked(Read read) const {
  Variations own = study_.variations;
  std::vector<double> exponents;
  for (std::size_t i = 0; i < members_.count(); ++i) {
    own.unpack(members_.variations_of(i));
    read(i, Sensitivity::values_of(own, time(i), exponents));
  }
}

void Ensemble::get_tracked(Tracking kind, double* values, std::int64_t length) const {
  study_.variations.require(kind);
  clock();
  const bool is_jacobian = kind == Tracking::jacobian;
  const std::size_t each = is_jacobian ? study_.variations.columns.size() : study_.variations.exponents;
  check_count(length, each * members_.count(),
              is_jacobian ? "the Jacobians of all members" : "the exponents of all members");
  read_tracked([&](std::size_t i, const double* own) { std::copy_n(own, each, values + i * each); });
}

void Ensemble::evaluate(std::optional<std::string_view> formulas, double* values, std::int64_t length) const {
  Observer observer = method_->observer(formulas);
  check_count(length, observer.size() * members_.count(), "the formulas for all members");
  clock();
  if (observer.uses_parameters()) parameters_.require_all();
  study_.variations.require_all_of(observer);
  const auto write = [&](std::size_t i, const double* tracked) {
    observer(time(i), members_.record(i), parameters_.values(), i, values + i * observer.size(), tracked);
  };
  if (observer.uses_tracked()) return read_tracked(write);
  for (std::size_t i = 0; i < members_.count(); ++i) write(i, nullptr);
}

std::size_t Ensemble::size(std::string_view name) const {
  index_among(name, {"n", "members", "zeros", "logged", "columns", "exponents"}, "a size of an ensemble");
  if (name == "n") return method_->plan().graph().dimension();
  if (name == "members") return members_.count();
  if (name == "zeros") return members_.zeros.size();
  return size_of_watched(name, events_, study_.variations, method_->plan());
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
  return method_->describe() + parameters_.describe() + describe_watched(events_, study_.variations) +
         kernel.describe() +
         fmt::format("members: {}\nthreads: {}\n", members_.count(),
                     variable_members_ ? std::min(max_threads_, members_.count()) : steppers_.size());
}

const Clock& Ensemble::clock() const {
  if (!clock_) throw Error(CONTACT_ERROR_NO_STATE, "the ensemble has no states yet; call contact_ensemble_set_states");
  return *clock_;
}

bool Ensemble::take(Clock from, std::size_t steps, const Clock& to) {
  const bool has_failed = variable_members_ ? step_own_times(from, steps) : step_and_watch(from, steps, to.now());
  clock_ = to;
  collect_from_attendants();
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
    // A member that has stopped on the end of a step has reached that time.
    const bool has_stopped_here = tau == 0 && status(i) == CONTACT_STOPPED && time(i) == clock_->now();
    const bool is_there = members.status[i] == CONTACT_OK || has_stopped_here;
    const double* tracked = is_there && observer.uses_tracked() ? tracked_ahead(i, tau, t) : nullptr;
    if (is_there && (tracked != nullptr || !observer.uses_tracked())) {
      observer(t, members.record(i), parameters_.values(), i, values, tracked);
    } else {
      std::fill_n(values, observer.size(), std::numeric_limits<double>::quiet_NaN());
    }
  }
}

const double* Ensemble::tracked_ahead(std::size_t member, double tau, double t) {
  try {
    return watched_.front().tracked_ahead(members_, parameters_.values(), member, *clock_, tau, t);
  } catch (const Error& error) {
    if (side_ && side_->first_failure.empty()) side_->first_failure = about_member(member, error.what());
    return nullptr;
  }
}

void Ensemble::get_ready() {
  clock();
  parameters_.require_all();
  if (!parameters_changed_) return;
  if (!variable_members_ && parameters_.varying() != varying_) make_steppers();
  for (Stepper& stepper : steppers_) stepper.forget_parameters();
  for (WatchedSteps& watched : watched_) watched.forget_parameters();
  parameters_changed_ = false;
}

void Ensemble::make_steppers() {
  std::vector<bool> varying = parameters_.varying();
  const std::shared_ptr<const Kernel> kernel = method_->vector_kernel(varying);
  std::vector<Stepper> steppers;
  while (steppers.size() < std::min(max_threads_, blocks_of(members_.count(), kernel->lanes()))) {
    steppers.emplace_back(kernel);
  }
  std::deque<WatchedSteps> watched;
  const Switches* switches = method_->switches();
  const bool is_watched = !study_.empty() || (switches != nullptr && switches->concern_fixed_steps(false));
  const bool is_tracked = study_.variations.kind != Tracking::none;
  const auto carrying = is_tracked ? method_->carrying_kernel(study_.variations.carried(), varying) : nullptr;
  while (is_watched && watched.size() < steppers.size()) {
    watched.emplace_back(method_, study_, carrying ? carrying : kernel, members_.count() / steppers.size() + kMaxLanes);
  }
  watched_ = std::move(watched);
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

bool Ensemble::step_and_watch(const Clock& from, std::size_t steps, double t_end) {
  if (watched_.empty()) return step_all(members_, from, steps);
  const auto step_share = [&](std::size_t share) {
    return watched_[share].step_share(members_, parameters_.values(), {from, steps, t_end}, share, watched_.size());
  };
  return sum_over_threads(watched_.size(), of_host_, std::cref(step_share)) > 0;
}

void Ensemble::collect_from_attendants() {
  FirstMessage first;
  for (WatchedSteps& watched : watched_) {
    const FirstMessage own = std::exchange(watched.attendant().failure, {});
    first.keep(own.member, own.message);
    watched.attendant().hand_in_zeros(members_);
  }
  if (members_.first_failure.empty()) members_.first_failure = first.text();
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
  bool has_failed = are_together && step_and_watch(from, steps, from.after(steps));
  for (std::size_t i = 0; i < members_.count(); ++i) {
    if (status(i) != CONTACT_OK) continue;
    Clock& clock = members_.own_times[i].clock;
    clock = are_together ? from : clock.for_steps(from.h, 0);
    if (!are_together && !watched_.empty()) {
      has_failed |=
          watched_.front().step_member(members_, parameters_.values(), {clock, steps, clock.after(steps)}, i) > 0;
    } else if (!are_together) {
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
