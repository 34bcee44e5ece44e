#include "run/members/variable_members.hpp"

#include <algorithm>
#include <atomic>
#include <functional>
#include <limits>
#include <utility>

#include "run/host/floating_point.hpp"
#include "run/host/threads.hpp"

namespace contact {
namespace {

constexpr std::size_t kSlice = 512;  // members for each thread
constexpr std::size_t kMostStepsOfSlice = 2048;

}  // namespace

VariableMembers::Hand::Hand(const std::shared_ptr<const Method>& method, const Study& study)
    : attendant(*method, study),
      run(method, attendant.parameters),
      cruise(Cruise::of(*method, true, &attendant.events, attendant.variations())),
      lanes(cruise ? cruise->lanes() : 0) {}

template <class Move>
bool VariableMembers::Hand::attend(Round& round, std::size_t member, Move move) noexcept {
  Members& members = round.members;
  if (attendant.turn_to(members, round.parameters, member)) run.forget_parameters();
  OwnTime& own = members.own_times[member];
  std::size_t none = 0;
  std::size_t& next_sample = round.next_samples.empty() ? none : round.next_samples[member];
  Arrival arrival = Arrival::arrived;
  attendant.attend(members, [&] {
    std::string of_sample;
    arrival = move(Traveller{members.record(member), own.clock, own.pace, next_sample, member, &attendant.events,
                             attendant.tracked(), &of_sample});
    sample_failure.keep(member, of_sample);
  });
  if (arrival == Arrival::stopped) members.status[member] = CONTACT_STOPPED;
  if (members.status[member] == CONTACT_OK) return arrival == Arrival::on_the_way;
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
  for (std::size_t i = round.next_member++; i < round.end; i = round.next_member++) {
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
    if (!attendant.parameters.shared.empty()) cruise->set_parameters(lane, attendant.parameters.shared);
    VariableRun::launch(*cruise, lane, traveller, round.goal, round.steps);
    return arrival;
  };
  for (std::size_t i = round.next_member++; i < round.end; i = round.next_member++) {
    lanes[lane] = {i, round.steps};
    if (round.members.status[i] == CONTACT_OK && attend(round, i, depart)) return true;
  }
  return false;
}

VariableMembers::VariableMembers(const std::shared_ptr<const Method>& method, const Study& study, std::size_t threads) {
  while (hands_.size() < threads) hands_.emplace_back(method, study);
}

// The work goes in rounds, between which the progress callback can be called. In a round, each member takes up to the
// same number of steps, and a thread that is free takes the next member. If the callback is due by the clock, a round
// has only a slice of the members, so that each can take many steps at once.
std::string VariableMembers::travel(Members& members, const ParameterValues& parameters, const Goal& goal,
                                    const Progress& progress, const std::fenv_t& of_host) {
  for (Hand& hand : hands_) {
    hand.observer.reset();
    if (goal.samples != nullptr) hand.observer.emplace(goal.samples->observer.twin());
    hand.attendant.failure = hand.sample_failure = {};
  }
  Round round{members, parameters, goal, std::vector<std::size_t>(goal.samples == nullptr ? 0 : members.count())};
  const auto work = [&](std::size_t share) { return hands_[share].work(round); };

  const bool is_sliced =
      progress.callback != nullptr && progress.every == 0 && members.count() > kSlice * hands_.size();
  const std::size_t slice = is_sliced ? kSlice * hands_.size() : members.count();
  Meter meter(progress, is_sliced ? kMostStepsOfSlice : std::numeric_limits<std::size_t>::max());
  const bool had_failed = !members.first_failure.empty();
  double fraction = 0;
  for (bool goes_on = true; std::exchange(goes_on, false);) {
    const double t = members.hindmost(goal.t_end).now();
    const double behind = goal.fraction_at(t);
    double done = behind;
    for (std::size_t first = 0; first < members.count(); first += slice) {
      fraction = std::max(fraction, done);
      round.steps = meter.allow(std::numeric_limits<std::size_t>::max(), t, fraction);
      round.next_member = first;
      round.end = std::min(first + slice, members.count());
      goes_on = sum_over_threads(hands_.size(), of_host, std::cref(work)) > 0 || goes_on;
      const std::string failure = collect_from_hands(members);
      if (!had_failed) members.first_failure = failure;
      if (!is_sliced) continue;
      const double gained = goal.fraction_at(members.hindmost(goal.t_end, first, round.end).now()) - behind;
      done += gained * static_cast<double>(round.end - first) / static_cast<double>(members.count());
    }
  }
  FirstMessage of_samples;
  for (const Hand& hand : hands_) of_samples.keep(hand.sample_failure.member, hand.sample_failure.message);
  return of_samples.text();
}

std::string VariableMembers::collect_from_hands(Members& members) {
  FirstMessage failure;
  for (Hand& hand : hands_) {
    hand.attendant.hand_in_zeros(members);
    failure.keep(hand.attendant.failure.member, hand.attendant.failure.message);
  }
  return failure.text();
}

}  // namespace contact
