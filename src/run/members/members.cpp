#include "run/members/members.hpp"

#include <algorithm>
#include <array>

#include "run/host/floating_point.hpp"
#include "run/method/diagnosis.hpp"

namespace contact {
namespace {

using Seating = std::array<std::size_t, kMaxLanes>;  // the member in each lane

// Takes the steps that the stepper has been prepared for, with the members in the first `used` lanes. Returns how many
// of them failed.
std::size_t step_block(Members& members, Seating& lanes, std::size_t used, Stepper& stepper,
                       const ParameterValues& parameters, const Clock& clock, std::size_t steps) {
  const std::size_t width = stepper.lanes();
  std::fill(lanes.data() + used, lanes.data() + width, lanes[0]);  // spare lanes repeat a member
  double* state = stepper.state();
  for (std::size_t lane = 0; lane < width; ++lane) {
    const double* record = members.record(lanes[lane]);
    for (std::size_t slot = 0; slot < members.record_size; ++slot) state[slot * width + lane] = record[slot];
  }
  stepper.choose_members(parameters, lanes.data());
  stepper.run(used);

  std::size_t failed = 0;
  for (std::size_t lane = 0; lane < used; ++lane) {
    double* record = members.record(lanes[lane]);
    for (std::size_t slot = 0; slot < members.record_size; ++slot) record[slot] = state[slot * width + lane];
    if (stepper.completed(lane) == steps) continue;
    members.status[lanes[lane]] = Members::kUnexamined;
    members.stopped_at[lanes[lane]] = clock.after(stepper.completed(lane));
    if (!members.faults.empty()) members.faults[lanes[lane]] = stepper.fault(lane);
    ++failed;
  }
  return failed;
}

}  // namespace

Members::Members(std::vector<double> all, const Plan& plan)
    : record_size(plan.record_size()),
      records(std::move(all)),
      status(records.size() / record_size),
      stopped_at(count()),
      faults(plan.graph().calls_on_state() ? count() : 0) {}

std::size_t Members::failed() const {
  const auto is_failure = [](contact_status own) { return own != CONTACT_OK && own != CONTACT_STOPPED; };
  return static_cast<std::size_t>(std::count_if(status.begin(), status.end(), is_failure));
}

std::size_t Members::running() const {
  return static_cast<std::size_t>(std::count(status.begin(), status.end(), CONTACT_OK));
}

void Members::restart(Study study, double t) {
  if (study.variations.kind != Tracking::none) study.variations.restart(t);
  std::vector<EventMark> first_marks;
  first_marks.reserve(study.events.size());
  for (const Event& event : study.events) first_marks.push_back(Event(event.formula, event.options).mark);
  packed_size = study.variations.packed_size();
  events = first_marks.size();
  variations.resize(count() * packed_size);
  marks.resize(count() * events);
  for (std::size_t i = 0; i < count() && !study.empty(); ++i) {
    if (packed_size > 0) study.variations.pack(variations_of(i));
    std::copy(first_marks.begin(), first_marks.end(), marks_of(i));
  }
  zeros.clear();
}

void sort_by_member(std::deque<Zero>& zeros) {
  std::stable_sort(zeros.begin(), zeros.end(), [](const Zero& a, const Zero& b) { return a.member < b.member; });
}

Clock Members::hindmost(double t_end, std::size_t first, std::size_t end) const {
  Clock clock(t_end);
  for (std::size_t i = first; i < end; ++i) {
    const bool is_behind = std::abs(own_times[i].clock.left_to(t_end, 0)) > std::abs(clock.left_to(t_end, 0));
    if (status[i] == CONTACT_OK && is_behind) clock = own_times[i].clock;
  }
  return clock;
}

std::string about_member(std::size_t member, std::string_view message) {
  return fmt::format("Member {} (from 0): {}", member, message);
}

std::size_t step_members(Members& members, std::size_t first, std::size_t last, Stepper& stepper,
                         const ParameterValues& parameters, Clock clock, std::size_t steps) noexcept {
  const SteppingFloatingPoint environment;  // it must be set on each thread
  std::size_t failed = 0;
  Seating lanes{};
  for (bool any_running = true; steps > 0 && any_running;) {
    const std::size_t batch = std::min(steps, stepper.max_steps());
    stepper.prepare(clock.h, parameters, batch, [&](std::size_t k) { return clock.after(k); });
    any_running = false;
    for (std::size_t member = first; member < last;) {
      std::size_t used = 0;
      for (; member < last && used < stepper.lanes(); ++member) {
        if (members.status[member] == CONTACT_OK) lanes[used++] = member;
      }
      if (used == 0) break;
      failed += step_block(members, lanes, used, stepper, parameters, clock, batch);
      any_running = true;
    }
    clock.advance(batch);
    steps -= batch;
  }
  return failed;
}

void examine_failures(Members& members, const Plan& plan, const Parameters& parameters, double h) {
  const DefaultFloatingPoint environment;
  Diagnosis diagnosis(plan);
  try {
    for (std::size_t i = 0; i < members.count(); ++i) {
      if (members.status[i] != Members::kUnexamined) continue;
      members.status[i] = diagnosis.examine(members.record(i), parameters.of_member(i), members.stopped_at[i], h,
                                            members.faults.empty() ? Fault{} : members.faults[i]);
      if (!members.first_failure.empty()) continue;
      members.first_failure = about_member(i, diagnosis.message());
    }
  } catch (...) {
    std::replace(members.status.begin(), members.status.end(), Members::kUnexamined,
                 contact_status{CONTACT_ERROR_MEMORY});
    throw;
  }
}

}  // namespace contact
