#include "run/members/variable_members.hpp"

#include <atomic>
#include <functional>
#include <limits>

#include "error/error.hpp"
#include "run/host/floating_point.hpp"
#include "run/host/threads.hpp"

namespace contact {

void VariableMembers::FirstMessage::keep(std::size_t of_member, const std::string& text) {
  if (text.empty() || (!message.empty() && member <= of_member)) return;
  message = text;
  member = of_member;
}

VariableMembers::Hand::Hand(const std::shared_ptr<const Method>& method, const ParameterValues& all)
    : parameters{all.shared, std::vector<std::vector<double>>(all.shared.size())}, run(method, parameters) {}

bool VariableMembers::Hand::move(Members& members, std::size_t member, const ParameterValues& all, const Goal& goal,
                                 std::size_t& next_sample, std::size_t steps) noexcept {
  for (std::size_t i = 0; i < all.shared.size(); ++i) parameters.shared[i] = all.of(i, member);
  run.forget_parameters();
  OwnTime& own = members.own_times[member];
  contact_status status = CONTACT_ERROR_MEMORY;
  try {
    std::string of_sample;
    try {
      const Traveller traveller{
          members.record(member), own.clock, own.pace, next_sample, member, nullptr, nullptr, &of_sample};
      const Arrival arrival = run.travel(traveller, goal, observer ? &*observer : nullptr, steps);
      sample_failure.keep(member, of_sample);
      return arrival == Arrival::on_the_way;
    } catch (const Error& error) {
      status = error.status();
      failure.keep(member, error.what());
    }
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): memory has run out, and the status says so
  }
  members.status[member] = status;
  members.stopped_at[member] = own.clock.now();
  return false;
}

VariableMembers::VariableMembers(const std::shared_ptr<const Method>& method, const ParameterValues& parameters,
                                 std::size_t threads) {
  while (hands_.size() < threads) hands_.emplace_back(method, parameters);
}

// The work goes in rounds, between which the progress callback can be called. In a round, each member takes up to the
// same number of steps, and a thread that is free takes the next member.
std::string VariableMembers::travel(Members& members, const ParameterValues& parameters, const Goal& goal,
                                    const Progress& progress, const std::fenv_t& of_host) {
  for (Hand& hand : hands_) {
    hand.observer.reset();
    if (goal.samples != nullptr) hand.observer.emplace(goal.samples->observer.twin());
    hand.failure = hand.sample_failure = {};
  }
  std::vector<std::size_t> next_samples(goal.samples == nullptr ? 0 : members.count());
  std::atomic<std::size_t> next_member{0};
  std::size_t steps = 0;
  const auto work = [&](std::size_t share) {
    const SteppingFloatingPoint environment;  // it must be set on each thread
    std::size_t on_the_way = 0;
    for (std::size_t i = next_member++; i < members.count(); i = next_member++) {
      if (members.status[i] != CONTACT_OK) continue;
      std::size_t none = 0;
      std::size_t& next_sample = next_samples.empty() ? none : next_samples[i];
      on_the_way += hands_[share].move(members, i, parameters, goal, next_sample, steps) ? 1U : 0U;
    }
    return on_the_way;
  };

  Meter meter(progress);
  const bool had_failed = !members.first_failure.empty();
  for (bool goes_on = true; goes_on;) {
    const double t = members.hindmost(goal.t_end).now();
    steps = meter.allow(std::numeric_limits<std::size_t>::max(), t, goal.fraction_at(t));
    next_member = 0;
    goes_on = sum_over_threads(hands_.size(), of_host, std::cref(work)) > 0;
    if (!had_failed) members.first_failure = first_of(&Hand::failure);
  }
  return first_of(&Hand::sample_failure);
}

std::string VariableMembers::first_of(FirstMessage Hand::*kind) const {
  FirstMessage first;
  for (const Hand& hand : hands_) first.keep((hand.*kind).member, (hand.*kind).message);
  return first.message.empty() ? "" : about_member(first.member, first.message);
}

}  // namespace contact
