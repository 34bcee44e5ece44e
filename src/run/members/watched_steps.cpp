#include "run/members/watched_steps.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "run/host/floating_point.hpp"
#include "run/watch/frame.hpp"

namespace contact {
namespace {

// So many members go the whole way together. Their records stay in the second-level cache.
constexpr std::size_t kCompany = 4096;

// The members are seated anew after some steps, so that the lanes which some have left fill again. This gives the next
// number of steps, from how many members have ended in the last ones.
std::size_t steps_in_seat(std::size_t steps, std::size_t seated, std::size_t ended) {
  constexpr std::size_t kFewest = 16;
  if (4 * ended > seated) return std::max(steps / 2, kFewest);
  if (ended == 0) return 4 * steps;
  return 16 * ended < seated ? 2 * steps : steps;
}

constexpr std::size_t kNever = std::numeric_limits<std::size_t>::max();

}  // namespace

WatchedSteps::WatchedSteps(const std::shared_ptr<const Method>& method, const Study& study,
                           std::shared_ptr<const Kernel> kernel, std::size_t most_members)
    : attendant_(*method, study),
      side_(method, attendant_.parameters),
      switches_(SwitchWatch::of(method, attendant_.parameters)),
      stepper_(std::move(kernel)),
      record_size_(method->plan().record_size()),
      carried_size_(stepper_.kernel().kept() - record_size_),
      before_(stepper_.kernel().kept() * stepper_.lanes()),
      end_(stepper_.kernel().kept()),
      first_steps_in_seat_(attendant_.events.empty() ? stepper_.max_steps() : 64) {
  running_.reserve(std::min(most_members, kCompany + kMaxLanes));
  make_screen(*method);
}

void WatchedSteps::make_screen(const Method& method) {
  const std::size_t lanes = stepper_.lanes();
  const std::shared_ptr<const Screen> screen = attendant_.events.screen(method, lanes > 1);
  if (!screen) return;
  const std::size_t parameters = attendant_.parameters.shared.size();
  screened_.resize((2 + parameters) * lanes);
  StepRows rows{lanes, {}, {}, {}, screened_.data(), screened_.data() + lanes};
  for (std::size_t i = 0; i < record_size_; ++i) {
    rows.before.push_back(before_.data() + i * lanes);
    rows.after.push_back(stepper_.state() + i * lanes);
  }
  for (std::size_t i = 0; i < parameters; ++i) rows.parameters.push_back(screened_.data() + (2 + i) * lanes);
  screen_.emplace(screen, rows);
  screens_time_ = screen->reads_time();
}

std::size_t WatchedSteps::step_share(Members& members, const ParameterValues& parameters, const Way& way,
                                     std::size_t share, std::size_t shares) noexcept {
  members_ = &members;
  parameters_ = &parameters;
  failed_ = 0;
  running_.clear();
  const std::size_t lanes = stepper_.lanes();
  for (std::size_t first = share * lanes; first < members.count(); first += shares * lanes) {
    for (std::size_t i = first; i < std::min(first + lanes, members.count()); ++i) {
      if (members.status[i] == CONTACT_OK) running_.push_back(i);
    }
    if (running_.size() < kCompany) continue;
    step_all(way);
    running_.clear();
  }
  step_all(way);
  return failed_;
}

std::size_t WatchedSteps::step_member(Members& members, const ParameterValues& parameters, const Way& way,
                                      std::size_t member) noexcept {
  members_ = &members;
  parameters_ = &parameters;
  failed_ = 0;
  running_.assign(1, member);
  step_all(way);
  return failed_;
}

const double* WatchedSteps::tracked_ahead(Members& members, const ParameterValues& parameters, std::size_t member,
                                          const Clock& clock, double tau, double t) {
  members_ = &members;
  parameters_ = &parameters;
  turn_to(member);
  const Stride aside{clock.after(0), tau, tau, 1, record_size_, members.record(member), nullptr, clock.now(), t};
  attendant_.tracked()->begin_step();
  return attendant_.tracked()->values_at(aside, tau, attendant_.parameters);
}

void WatchedSteps::step_all(const Way& way) {
  const SteppingFloatingPoint environment;  // it must be set on each thread
  Way batch = way;
  std::size_t most = first_steps_in_seat_;
  for (std::size_t left = way.steps; left > 0 && !running_.empty(); left -= batch.steps) {
    batch.steps = std::min({left, most, stepper_.max_steps()});
    batch.t_end = batch.steps == left ? way.t_end : batch.from.after(batch.steps);
    if (screen_) std::fill_n(screened_.data() + stepper_.lanes(), stepper_.lanes(), batch.from.h);
    stepper_.prepare(batch.from.h, *parameters_, batch.steps, [&](std::size_t k) { return batch.from.after(k); });
    for (std::size_t first = 0; first < running_.size(); first += stepper_.lanes()) {
      used_ = std::min(stepper_.lanes(), running_.size() - first);
      for (std::size_t lane = 0; lane < used_; ++lane) take_seat(lane, running_[first + lane], batch);
      fill_spare_lanes();
      weigh_frames(batch);
      step_block(batch);
    }
    const auto has_ended = [this](std::size_t member) { return members_->status[member] != CONTACT_OK; };
    const std::size_t seated = running_.size();
    running_.erase(std::remove_if(running_.begin(), running_.end(), has_ended), running_.end());
    most = steps_in_seat(std::min(most, stepper_.max_steps()), seated, seated - running_.size());
    if (left == way.steps) first_steps_in_seat_ = most;
    batch.from.advance(batch.steps);
  }
}

void WatchedSteps::take_seat(std::size_t lane, std::size_t member, const Way& batch) {
  const std::size_t lanes = stepper_.lanes();
  const bool is_switched = must_check_switches(member, batch);
  seats_[lane] = {member, 0, is_switched ? 0 : due_step(member, batch, 0), is_switched};
  double* slot = stepper_.state() + lane;
  for (std::size_t i = 0; i < record_size_; ++i, slot += lanes) *slot = members_->record(member)[i];
  for (std::size_t i = 0; i < carried_size_; ++i, slot += lanes) *slot = members_->variations_of(member)[i];
}

bool WatchedSteps::must_check_switches(std::size_t member, const Way& batch) {
  if (!switches_) return false;
  turn_to(member);
  const Point start{batch.from.after(0), members_->record(member)};
  return switches_->must_check(start, batch.from.after(batch.steps), attendant_.tracked() != nullptr);
}

// Spare lanes repeat a member.
void WatchedSteps::fill_spare_lanes() {
  const std::size_t lanes = stepper_.lanes();
  std::array<std::size_t, kMaxLanes> seated{};
  for (std::size_t lane = 0; lane < lanes; ++lane) seated[lane] = seats_[lane < used_ ? lane : 0].member;
  for (double* row = stepper_.state(); row < stepper_.state() + before_.size() && used_ < lanes; row += lanes) {
    std::fill(row + used_, row + lanes, row[0]);
  }
  stepper_.choose_members(*parameters_, seated.data());
  for (std::size_t i = 0; (2 + i) * lanes < screened_.size(); ++i) {
    for (std::size_t lane = 0; lane < lanes; ++lane)
      screened_[(2 + i) * lanes + lane] = parameters_->of(i, seated[lane]);
  }
}

// It does no harm if the attendant sees a step too early.
std::size_t WatchedSteps::due_step(std::size_t member, const Way& batch, std::size_t next) const {
  const Variations* tracked = attendant_.variations();
  if (tracked == nullptr) return kNever;
  const Variations::Stage stage = tracked->stage_in(members_->variations_of(member));
  if (carried_size_ == 0 || stage == Variations::Stage::unweighted) return next;
  if (stage == Variations::Stage::summing) return kNever;
  const double wait = (batch.from.left_to(*tracked->after, 0) / batch.from.h) - 2 -
                      batch.from.rounding_at(*tracked->after) / std::abs(batch.from.h);
  return static_cast<std::size_t>(std::clamp(wait, static_cast<double>(next), static_cast<double>(batch.steps)));
}

void WatchedSteps::step_block(const Way& batch) {
  for (std::size_t step = 0; step < batch.steps && used_ > 0;) {
    std::size_t due = batch.steps;
    for (std::size_t lane = 0; lane < used_; ++lane) due = std::min(due, seats_[lane].due);
    const std::size_t count = due > step && attendant_.events.empty() ? due - step : 1;
    for (;; ++step) {
      std::copy_n(stepper_.state(), before_.size(), before_.begin());
      stepper_.run_some(step, count, used_);
      if (!screen_ || !is_uneventful(batch, step) || step >= due) break;
      if (step + 1 == batch.steps) return leave_seats(batch.steps);
    }
    settle_lanes(batch, step, count);
    step += count;
  }
  leave_seats(batch.steps);
}

// Runs the screen on the single step that has just been taken. Returns whether it is complete and clear in all lanes.
bool WatchedSteps::is_uneventful(const Way& batch, std::size_t step) {
  if (screens_time_) std::fill_n(screened_.begin(), stepper_.lanes(), batch.from.after(step));
  return screen_->are_clear(used_) && are_all<1>(stepper_.completed(), used_);
}

// A trial step gives the starting frames their weights. A frame whose trial fails is left to the attendant.
void WatchedSteps::weigh_frames(const Way& batch) {
  const auto is_unweighted = [this](const Seat& seat) {
    return attendant_.variations()->stage_in(members_->variations_of(seat.member)) == Variations::Stage::unweighted;
  };
  if (carried_size_ == 0 || std::none_of(seats_.data(), seats_.data() + used_, is_unweighted)) return;
  stepper_.run_some(0, 1, used_);
  for (std::size_t lane = 0; lane < used_; ++lane) {
    Seat& seat = seats_[lane];
    if (is_unweighted(seat) && stepper_.completed(lane) == 1) {
      read_lane(stepper_.state(), lane, end_.data(), end_.data() + record_size_);
      Variations& frame = attendant_.tracked()->variations();
      frame.unpack(members_->variations_of(seat.member));
      weigh_rows_by_carried(frame, end_.data() + record_size_);
      frame.pack(members_->variations_of(seat.member));
    }
    take_seat(lane, seat.member, batch);
  }
  fill_spare_lanes();
}

// Looks at the lanes after `count` steps from the step `first` on. The last member moves into a lane that is left.
void WatchedSteps::settle_lanes(const Way& batch, std::size_t first, std::size_t count) {
  const std::size_t seated = used_;
  const std::size_t lanes = stepper_.lanes();
  for (std::size_t lane = seated; lane-- > 0;) {
    const std::size_t completed = stepper_.completed(lane);
    const bool is_clear = screen_ ? screen_->was_clear(lane) : attendant_.events.empty();
    if (completed < count) {
      note_failure(lane, batch, first + completed);
    } else if ((is_clear && first < seats_[lane].due) || show(lane, batch, first)) {
      continue;
    }
    seats_[lane] = seats_[--used_];
    for (double* row = stepper_.state(); row < stepper_.state() + before_.size(); row += lanes) row[lane] = row[used_];
  }
  if (used_ < seated && used_ > 0) fill_spare_lanes();
}

// Shows the step that a lane has just taken to the attendant. Returns whether its member is still running.
bool WatchedSteps::show(std::size_t lane, const Way& batch, std::size_t step) {
  Seat& seat = seats_[lane];
  double* record = members_->record(seat.member);
  double* variations = members_->variations_of(seat.member);
  read_lane(before_.data(), lane, record, variations);
  read_lane(stepper_.state(), lane, end_.data(), end_.data() + record_size_);
  if (seat.unseen < step) std::fill_n(members_->marks_of(seat.member), members_->events, EventMark::none);
  turn_to(seat.member);

  const Clock& from = batch.from;
  const double t_start = step == 0 ? from.now() : from.after(step);
  const double t_end = step + 1 == batch.steps ? batch.t_end : from.after(step + 1);
  Stride stride{from.after(step), from.h, from.h, 1, record_size_, record, end_.data(), t_start, t_end};
  bool stops = false;
  const bool has_succeeded = attendant_.attend(*members_, [&] {
    if (seat.is_switched) switches_->check_fixed(stride, attendant_.tracked());
    // The kernel knows nothing of what a switch does to the variations.
    const auto are_untouched = [&] {
      const std::vector<double>& columns = attendant_.variations()->columns;
      return stride.end == end_.data() && std::equal(columns.begin(), columns.end(), variations);
    };
    stops = watch_step(stride, &attendant_.events, attendant_.tracked(), side_, attendant_.parameters,
                       carried_size_ > 0 && are_untouched() ? &end_[record_size_] : nullptr);
  });
  if (!has_succeeded) {
    members_->stopped_at[seat.member] = t_start;
    ++failed_;
    return false;
  }
  if (stops) {
    std::copy_n(stride.end, record_size_, record);
    members_->status[seat.member] = CONTACT_STOPPED;
    members_->stopped_at[seat.member] = stride.t_end;
    return false;
  }
  double* slot = stepper_.state() + lane;
  for (std::size_t i = 0; i < record_size_; ++i, slot += stepper_.lanes()) *slot = stride.end[i];
  for (std::size_t i = 0; i < carried_size_; ++i, slot += stepper_.lanes()) *slot = variations[i];
  seat.unseen = step + 1;
  seat.due = seat.is_switched ? step + 1 : due_step(seat.member, batch, step + 1);
  return true;
}

// If the state alone can take the step, then the variations are the cause. Otherwise examine_failures finds it.
void WatchedSteps::note_failure(std::size_t lane, const Way& batch, std::size_t step) {
  const std::size_t member = seats_[lane].member;
  const double t = batch.from.after(step);
  const Fault fault = stepper_.fault(lane);
  leave_seat(lane, step);
  ++failed_;
  members_->status[member] = Members::kUnexamined;
  members_->stopped_at[member] = t;
  if (!members_->faults.empty()) members_->faults[member] = fault;
  if (carried_size_ == 0 || is_refusal(fault.status)) return;
  turn_to(member);
  attendant_.attend(*members_, [&] {
    const double* record = members_->record(member);
    if (side_.attempt(record, t, batch.from.h) != nullptr) {
      attendant_.tracked()->explain_failure(record, attendant_.parameters, t, batch.from.h);
    }
  });
}

void WatchedSteps::read_lane(const double* rows, std::size_t lane, double* record, double* carried) const {
  const std::size_t lanes = stepper_.lanes();
  const double* slot = rows + lane;
  for (std::size_t i = 0; i < record_size_; ++i, slot += lanes) record[i] = *slot;
  for (std::size_t i = 0; i < carried_size_; ++i, slot += lanes) carried[i] = *slot;
}

// After a step that the attendant has not seen, a member stands on no zero.
void WatchedSteps::leave_seat(std::size_t lane, std::size_t steps_done) {
  const std::size_t member = seats_[lane].member;
  read_lane(stepper_.state(), lane, members_->record(member), members_->variations_of(member));
  if (seats_[lane].unseen < steps_done) std::fill_n(members_->marks_of(member), members_->events, EventMark::none);
}

void WatchedSteps::leave_seats(std::size_t steps_done) {
  for (std::size_t lane = 0; lane < used_; ++lane) leave_seat(lane, steps_done);
}

void WatchedSteps::turn_to(std::size_t member) {
  if (!attendant_.turn_to(*members_, *parameters_, member)) return;
  side_.forget_parameters();
  if (switches_) switches_->forget_parameters();
}

}  // namespace contact
