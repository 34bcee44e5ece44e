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
    : parameters{all.shared, std::vector<std::vector<double>>(all.shared.size())},
      run(method, parameters),
      cruise(Cruise::of(*method, true)),
      lanes(cruise ? cruise->lanes() : 0) {}

template <class Move>
bool VariableMembers::Hand::attend(Round& round, std::size_t member, Move move) noexcept {
  for (std::size_t i = 0; i < parameters.shared.size(); ++i) parameters.shared[i] = round.parameters.of(i, member);
  if (!parameters.shared.empty()) run.forget_parameters();
  Members& members = round.members;
  OwnTime& own = members.own_times[member];
  std::size_t none = 0;
  std::size_t& next_sample = round.next_samples.empty() ? none : round.next_samples[member];
  contact_status status = CONTACT_ERROR_MEMORY;
  try {
    std::string of_sample;
    try {
      const Arrival arrival = move(
          Traveller{members.record(member), own.clock, own.pace, next_sample, member, nullptr, nullptr, &of_sample});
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

std::size_t VariableMembers::Hand::work(Round& round) noexcept {
  const SteppingFloatingPoint environment;  // it must be set on each thread
  if (cruise) return work_in_lanes(round);
  const auto travel = [&](const Traveller& traveller) {
    return run.travel(traveller, round.goal, observer ? &*observer : nullptr, round.steps);
  };
  std::size_t on_the_way = 0;
  for (std::size_t i = round.next_member++; i < round.members.count(); i = round.next_member++) {
    if (round.members.status[i] == CONTACT_OK && attend(round, i, travel)) ++on_the_way;
  }
  return on_the_way;
}

std::size_t VariableMembers::Hand::work_in_lanes(Round& round) {
  std::size_t on_the_way = 0;
  std::size_t busy = 0;
  for (std::size_t lane = 0; lane < lanes.size(); ++lane) busy += fill_lane(round, lane) ? 1U : 0U;
  while (busy > 0) {
    const bool has_memory = run_lanes();
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
      if (!(has_memory ? cruise->has_halted(lane) : cruise->is_busy(lane))) continue;
      const bool goes_on = land(round, lane, has_memory);
      if (goes_on && lanes[lane].steps > 0) continue;
      on_the_way += goes_on ? 1U : 0U;
      busy -= fill_lane(round, lane) ? 0U : 1U;
    }
  }
  return on_the_way;
}

// Attends to the member of a lane that has halted, and launches it again if it may go on in this round. Returns whether
// it is still on the way.
bool VariableMembers::Hand::land(Round& round, std::size_t lane, bool has_memory) {
  std::size_t& steps = lanes[lane].steps;
  return attend(round, lanes[lane].member, [&](const Traveller& traveller) {
    if (!has_memory) {
      cruise->clear(lane);
      throw std::bad_alloc();
    }
    const Arrival arrival = run.land(*cruise, lane, traveller, round.goal, observer ? &*observer : nullptr, steps);
    if (arrival == Arrival::on_the_way && steps > 0) VariableRun::launch(*cruise, lane, traveller, round.goal, steps);
    return arrival;
  });
}

// A kernel needs memory when it first runs a rare routine. If there is none, the members in its lanes fail.
bool VariableMembers::Hand::run_lanes() noexcept {
  try {
    cruise->run();
    return true;
  } catch (const std::exception&) {
    return false;
  }
}

// Launches the next member that has a way to go. Returns false if there is none.
bool VariableMembers::Hand::fill_lane(Round& round, std::size_t lane) {
  const auto depart = [&](const Traveller& traveller) {
    const Arrival arrival = run.depart(traveller, round.goal, observer ? &*observer : nullptr);
    if (arrival != Arrival::on_the_way) return arrival;
    if (!parameters.shared.empty()) cruise->set_parameters(lane, parameters.shared);
    VariableRun::launch(*cruise, lane, traveller, round.goal, round.steps);
    return arrival;
  };
  for (std::size_t i = round.next_member++; i < round.members.count(); i = round.next_member++) {
    lanes[lane] = {i, round.steps};
    if (round.members.status[i] == CONTACT_OK && attend(round, i, depart)) return true;
  }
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
  Round round{members, parameters, goal, std::vector<std::size_t>(goal.samples == nullptr ? 0 : members.count())};
  const auto work = [&](std::size_t share) { return hands_[share].work(round); };

  Meter meter(progress);
  const bool had_failed = !members.first_failure.empty();
  for (bool goes_on = true; goes_on;) {
    const double t = members.hindmost(goal.t_end).now();
    round.steps = meter.allow(std::numeric_limits<std::size_t>::max(), t, goal.fraction_at(t));
    round.next_member = 0;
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
