#include "run/ensemble.hpp"

#include <algorithm>

#include "error/error.hpp"
#include "run/diagnosis.hpp"
#include "run/floating_point.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif

namespace contact {
namespace {

constexpr std::int64_t kMaxThreads = 1024;
constexpr std::size_t kMaxDoubles = std::size_t{1} << 40U;

std::size_t threads_from(std::string_view options, const Plan& plan) {
  const auto threads = Options(options, "an ensemble", {"threads"}).integer("threads", 1, kMaxThreads);
  if (!plan.thread_bound.empty()) {
    if (threads.value_or(1) == 1) return 1;
    throw Error(CONTACT_ERROR_OPTION,
                "threads={} needs callbacks that are thread-safe; if {} is, add it with thread_safe=yes", *threads,
                plan.thread_bound);
  }
#ifdef _OPENMP
  return static_cast<std::size_t>(threads.value_or(std::min<std::int64_t>(omp_get_max_threads(), kMaxThreads)));
#else
  if (threads > 1) throw Error(CONTACT_ERROR_OPTION, "this libcontact was built without OpenMP; use threads=1");
  return 1;
#endif
}

Members make_members(std::int64_t count, const Plan& plan) {
  const std::size_t record_size = plan.program.kept();
  if (count < 1) throw Error(CONTACT_ERROR_ARGUMENT, "the count is {}, but an ensemble has at least 1 member", count);
  if (static_cast<std::size_t>(count) > kMaxDoubles / record_size) {
    throw Error(CONTACT_ERROR_LIMIT, "the count is {}, and the limit for this n is {}", count,
                kMaxDoubles / record_size);
  }
  return {static_cast<std::size_t>(count), record_size, plan.graph().calls_on_state()};
}

std::size_t blocks_of(std::size_t members, std::size_t lanes) { return (members + lanes - 1) / lanes; }

}  // namespace

Ensemble::Ensemble(const Integrator& integrator, std::int64_t count, std::string_view options)
    : method_(integrator.method()),
      parameters_(integrator.parameters()),
      max_threads_(threads_from(options, method_->plan())),
      members_(make_members(count, method_->plan())) {
  make_steppers();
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

void Ensemble::set_states(double t, const double* z, std::int64_t length) {
  const Plan& plan = method_->plan();
  check_states(plan.graph().dimension(), t, z, length, members_.count());
  for (std::size_t i = 0; i < members_.count(); ++i) start_record(plan, z + i * plan.state_size(), members_.record(i));
  std::fill(members_.status.begin(), members_.status.end(), CONTACT_OK);
  clock_.emplace(t);
  failures_.clear();
  first_failure_.clear();
}

void Ensemble::step(double h, std::int64_t steps) {
  require_states();
  const Clock clock = clock_->for_steps(h, steps);
  parameters_.require_all();
  if (steps == 0) return;
  if (parameters_changed_) {
    if (parameters_.varying() != varying_) make_steppers();
    for (Stepper& stepper : steppers_) stepper.forget_parameters();
    parameters_changed_ = false;
  }

  const std::size_t shares = steppers_.size();
  const std::size_t lanes = steppers_.front().lanes();
  const std::size_t blocks = blocks_of(members_.count(), lanes);
  const auto step_share = [&](std::size_t share) {
    const auto start = [&](std::size_t i) { return std::min(blocks * i / shares * lanes, members_.count()); };
    return step_members(members_, start(share), start(share + 1), steppers_[share], parameters_.values(), clock, h,
                        static_cast<std::size_t>(steps));
  };
  std::size_t failed = 0;
  if (shares == 1) {
    failed = step_share(0);
  } else {
#ifdef _OPENMP
#pragma omp parallel for num_threads(static_cast <int>(shares)) schedule(static) reduction(+ : failed)
#endif
    for (std::size_t share = 0; share < shares; ++share) failed += step_share(share);
  }
  clock_ = clock;
  clock_->advance(static_cast<std::size_t>(steps));
  if (failed > 0) examine_failures(h);
}

double Ensemble::get_states(double* z, std::int64_t length) const {
  const std::size_t size = method_->plan().state_size();
  check_length(method_->plan().graph().dimension(), length, members_.count());
  require_states();
  for (std::size_t i = 0; i < members_.count(); ++i) std::copy_n(members_.record(i), size, z + i * size);
  return clock_->now();
}

std::size_t Ensemble::readable_members(std::int64_t length) const {
  if (length != static_cast<std::int64_t>(members_.count())) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the length is {}, but the ensemble has {} members", length, members_.count());
  }
  require_states();
  return members_.count();
}

double Ensemble::time(std::size_t member) const {
  return status(member) == CONTACT_OK ? clock_->now() : members_.stopped_at[member];
}

std::string Ensemble::describe() const {
  return contact::describe(method_->plan()) + parameters_.describe() + steppers_.front().kernel().describe() +
         fmt::format("members: {}\nthreads: {}\n", members_.count(), steppers_.size());
}

void Ensemble::require_states() const {
  if (!clock_) throw Error(CONTACT_ERROR_NO_STATE, "the ensemble has no states yet; call contact_ensemble_set_states");
}

void Ensemble::make_steppers() {
  std::vector<bool> varying = parameters_.varying();
  const std::shared_ptr<const Kernel> kernel = method_->vector_kernel(varying);
  std::vector<Stepper> steppers;
  while (steppers.size() < std::min(max_threads_, blocks_of(members_.count(), kernel->shape().lanes()))) {
    steppers.emplace_back(kernel);
  }
  steppers_ = std::move(steppers);
  varying_ = std::move(varying);
}

void Ensemble::examine_failures(double h) {
  const DefaultFloatingPoint environment;
  Diagnosis diagnosis(method_->plan());
  std::size_t failed = 0;
  for (std::size_t i = 0; i < members_.count(); ++i) {
    contact_status& status = members_.status[i];
    if (status != CONTACT_OK) ++failed;
    if (status != Members::kUnexamined) continue;
    status = diagnosis.examine(members_.record(i), parameters_.of_member(i), members_.stopped_at[i], h,
                               members_.faults.empty() ? Fault{} : members_.faults[i]);
    if (first_failure_.empty()) first_failure_ = fmt::format("Member {} (from 0): {}", i, diagnosis.message());
  }
  failures_ = fmt::format("{} of {} members have failed; contact_ensemble_get_status tells which. {}", failed,
                          members_.count(), first_failure_);
}

}  // namespace contact
