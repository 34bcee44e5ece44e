#include "trajectories.hpp"

#include <charconv>
#include <limits>
#include <utility>

namespace cli {
namespace {

// These are no faults of a trajectory, so they end the command.
bool is_of_the_call(contact_status status) {
  return status == CONTACT_ERROR_ARGUMENT || status == CONTACT_ERROR_MEMORY || status == CONTACT_ERROR_INTERNAL;
}

// An ensemble's message ends with "Member 3 (from 0): " and the cause, in which the number is that within the ensemble.
Failure failure_of(const contact::Error& error) {
  constexpr std::string_view kBefore = "Member ";
  constexpr std::string_view kAfter = " (from 0): ";
  const std::string_view message = error.what();
  const std::size_t end = message.find(kAfter);
  const std::size_t begin = message.rfind(kBefore, end);
  if (end == std::string_view::npos || begin == std::string_view::npos) throw contact::Error(error);
  std::size_t member = 0;
  std::from_chars(message.data() + begin + kBefore.size(), message.data() + end, member);
  return {member, contact::Error(error.status(), error.what() + end + kAfter.size())};
}

template <class Handle>
Zeros room_for_zeros(const Handle& handle) {
  const auto count = static_cast<std::size_t>(handle.size("zeros"));
  const auto width = static_cast<std::size_t>(handle.size("logged"));
  return {std::vector<std::int64_t>(count), std::vector<std::int64_t>(count), width,
          std::vector<double>(count * width)};
}

void check_call(contact_status status) {
  if (status != CONTACT_OK) throw contact::Error(status, contact_last_error());
}

}  // namespace

void Single::set_progress(contact::Progress progress, const std::string& options) {
  run_.set_progress(std::move(progress), options);
}

bool Single::go(double until, double h, const std::vector<double>& times, const std::string& formulas,
                std::vector<double>& values) {
  try {
    const auto outcome = times.empty() ? run_.advance(until, h) : run_.sample(until, h, times, formulas, values);
    has_stopped_ = outcome == contact::Outcome::stopped;
  } catch (const contact::Error& error) {
    if (error.status() == CONTACT_ERROR_CANCELLED) return false;
    if (is_of_the_call(error.status())) throw;
    failure = Failure{0, error};
  }
  return true;
}

std::vector<Status> Single::statuses() const {
  if (failure) return {Status::failed};
  return {has_stopped_ ? Status::stopped : Status::done};
}

Zeros Single::take_zeros() {
  Zeros zeros = room_for_zeros(run_);
  std::vector<double> times(zeros.events.size());
  check_call(contact_integrator_take_zeros(run_.get(), zeros.events.data(), times.data(),
                                           static_cast<std::int64_t>(times.size()), zeros.values.data(),
                                           static_cast<std::int64_t>(zeros.values.size())));
  return zeros;
}

void Many::set_progress(contact::Progress progress, const std::string& options) {
  run_.set_progress(std::move(progress), options);
}

bool Many::go(double until, double h, const std::vector<double>& times, const std::string& formulas,
              std::vector<double>& values) {
  try {
    times.empty() ? run_.advance(until, h) : run_.sample(until, h, times, formulas, values);
  } catch (const contact::Error& error) {
    if (error.status() == CONTACT_ERROR_CANCELLED) return false;
    if (error.status() != CONTACT_ERROR_MEMBERS_FAILED) throw;
    failure = failure_of(error);
  }
  return true;
}

std::vector<Status> Many::statuses() const {
  std::vector<Status> statuses;
  statuses.reserve(count());
  for (const contact_status status : run_.statuses()) {
    const Status ended = status == CONTACT_STOPPED ? Status::stopped : Status::failed;
    statuses.push_back(status == CONTACT_OK ? Status::done : ended);
  }
  return statuses;
}

Zeros Many::take_zeros() {
  Zeros zeros = room_for_zeros(run_);
  std::vector<double> times(zeros.events.size());
  check_call(contact_ensemble_take_zeros(run_.get(), zeros.members.data(), zeros.events.data(), times.data(),
                                         static_cast<std::int64_t>(times.size()), zeros.values.data(),
                                         static_cast<std::int64_t>(zeros.values.size())));
  return zeros;
}

Unstarted::Unstarted(double t, std::size_t row_width, const contact::Error& cause)
    : row_(row_width, std::numeric_limits<double>::quiet_NaN()) {
  row_.front() = t;
  failure = Failure{0, cause};
}

}  // namespace cli
