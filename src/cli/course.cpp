#include "course.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>
#include <utility>

#include "errors.hpp"

namespace cli {
namespace {

using Watch = std::chrono::steady_clock;

// A stretch is one call of the library. Its rows are held until it ends, and it has at least one step.
constexpr std::chrono::milliseconds kStretchTime{50};
constexpr std::chrono::milliseconds kStretchTimeOfMany{100};
constexpr double kStretchValues = 1 << 16;
constexpr double kStretchValuesOfMany = 1 << 20;
constexpr double kMostValuesInStep = 1 << 24;
constexpr double kMostStretchSteps = 1e12;
constexpr double kLooksForDrift = 512;  // at a fixed step
constexpr double kPartsForDrift = 64;   // with variable steps

// What contact_integrator_advance promises of variable steps, with room for rounding.
constexpr double kMostGrowth = 4.1;
constexpr double kFirstStep = 1.03e-3;  // of the span

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The index of the first time that --after lets through.
std::int64_t first_row(const Times& times, const Study& study, double start) {
  std::int64_t low = 0;
  for (std::int64_t high = times.count(); low < high;) {
    const std::int64_t middle = low + (high - low) / 2;
    if (study.is_late_enough(times[middle], start)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

}  // namespace

double meet_tolerance(contact::Integrator& integrator, const Study& study, Console& console) {
  integrator.set_progress([&console](double t, double fraction) {
    if (caught_signal() != 0) throw Signalled(caught_signal(), "interrupted while choosing the step");
    console.show_progress("choosing the step", t, fraction);
    return true;
  });
  try {
    return std::abs(integrator.choose_step(study.until, *study.tolerance).h);
  } catch (const contact::Error& error) {
    if (error.status() == CONTACT_ERROR_ARGUMENT) throw;
    const std::string message = fmt::format("{}. To see how far the run gets, leave out --tolerance", error.what());
    throw contact::Error(CONTACT_ERROR_TOLERANCE, message.c_str());
  }
}

// Members that choose their own steps drift apart in time, and none can be held back. So there must be room for all
// their rows, unless there is only one.
double most_members(const Study& study, const Table& table, double start, double values) {
  double rows = 1;
  if (const std::optional<double> interval = study.interval_for(start)) {
    const Times times(start, study.until, *interval);
    const auto all = static_cast<double>(times.count() - first_row(times, study, start));
    rows += study.is_variable ? all : std::min(all, 1 + study.step_for(start) / *interval);
  }
  return std::max(std::floor(values / (rows * static_cast<double>(table.width()))), 1.0);
}

Course::Course(Trajectories& run, const Study& study, const Table& table, double start, double h, RowTaker take_rows)
    : run_(run),
      study_(study),
      table_(table),
      start_(start),
      h_(h),
      take_rows_(std::move(take_rows)),
      interval_(study.interval_for(start).value_or(kInfinity)),
      time_(start) {
  if (interval_ < kInfinity) next_row_ = first_row(times_.emplace(start, study.until, interval_), study, start);
  next_rows_.assign(run.count(), next_row_);

  const auto width = static_cast<double>(table.width());
  const auto members = static_cast<double>(run.count());
  const double room = run.count() > 1 ? kStretchValuesOfMany : kStretchValues;
  const bool are_few = static_cast<double>(rows() - next_row_) * width * members <= room;
  has_room_for_all_ = study.is_sweep ? are_few || (study.is_variable && run.count() > 1) : study.is_variable && !times_;
  if (study.is_variable) {
    h_ = std::min(h, interval_ * std::max(kMostValuesInStep / width, 1.0));
    most_length_ = static_cast<std::int64_t>(has_room_for_all_ ? kMostStretchSteps : std::max(room / width, 1.0));
    return;
  }
  if (study.until != start && is_same_time(study.until + h / 2, study.until, start)) {
    throw BadInput("steps of {} are too short to count between t = {} and {}; give a larger --step", h, start,
                   study.until);
  }
  const double values_in_step = std::min(h, distance_to(study.until)) / interval_ * width;
  if (values_in_step > kMostValuesInStep) {
    throw BadInput("--every {} puts too many rows into one step of {}; give a smaller --step", interval_, h);
  }
  const double steps = has_room_for_all_ ? kInfinity : room / (values_in_step * members);
  most_length_ = static_cast<std::int64_t>(std::clamp(steps, 1.0, kMostStretchSteps));
}

bool Course::take_stretch(Drift* drift) {
  const auto began = Watch::now();
  bool has_ended = false;
  if (has_room_for_all_) {
    has_ended = take_freely();
    if (drift != nullptr && !run_.failure) drift->look();
  } else {
    has_ended = study_.is_variable ? take_variable(drift) : take_fixed(drift);
  }
  const bool was_quick = Watch::now() - began < (run_.count() > 1 ? kStretchTimeOfMany : kStretchTime);
  has_been_slow_ = has_been_slow_ || !was_quick;
  if (!has_been_slow_) quick_length_ = length_;
  length_ = std::clamp<std::int64_t>(was_quick ? 2 * length_ : length_ / 2, 1, most_length_);
  return has_ended;
}

void Course::begin_with(std::int64_t length) {
  length_ = std::min(length, most_length_);
  quick_length_ = (length_ + 1) / 2;
}

void Course::save(CheckpointWriter& file) const {
  for (const std::int64_t row : next_rows_) file.integer(row);
  file.number(longest_step_);
}

void Course::load(CheckpointReader& file) {
  for (std::int64_t& row : next_rows_) row = file.integer(kLost, rows());
  longest_step_ = file.number();
  take_stock();
}

// Has the next call end after so many steps of each member.
void Course::allow(std::int64_t steps) {
  run_.set_progress([](double, double) { return false; }, fmt::format("every={}", steps));
}

bool Course::take_freely() {
  allow(length_);
  return take(times_within(kInfinity, 0));
}

// The drift is looked at after the same steps, however quick the machine is.
bool Course::take_fixed(Drift* drift) {
  const auto between_looks = static_cast<std::int64_t>(distance_to(study_.until) / h_ / kLooksForDrift) + 1;
  const std::int64_t steps =
      drift == nullptr ? length_ : std::min(length_, between_looks - steps_done_ % between_looks);
  allow(steps);
  const bool has_ended = take(times_within(distance_to(time_) + (static_cast<double>(steps) + 0.01) * h_, 0));
  if (!has_ended) steps_done_ += steps;
  if (drift != nullptr && !run_.failure && (has_ended || steps_done_ % between_looks == 0)) drift->look();
  return has_ended;
}

// For one trajectory. The stretch ends before a step that could pass a row that it has no room for. The drift is
// looked at once in each equal part of the run, however quick the machine is.
bool Course::take_variable(Drift* drift) {
  const auto part_of = [&](double t) {
    return std::floor(distance_to(t) / distance_to(study_.until) * kPartsForDrift);
  };
  const auto is_time_to_look = [&, part = part_of(time_)](double t) { return drift != nullptr && part_of(t) > part; };
  double before = time_;
  const auto reach_from = [this](double t) { return distance_to(t) + longest_next_step(); };
  const std::vector<double> times = times_within(reach_from(before), length_);
  const std::int64_t beyond = next_row_ + static_cast<std::int64_t>(times.size());
  const double room = beyond < rows() ? distance_to((*times_)[beyond]) : kInfinity;
  const auto deadline = Watch::now() + kStretchTime;
  const auto goes_on = [&](double t, double /*fraction*/) {
    longest_step_ = std::max(longest_step_, std::abs(t - before));
    before = t;
    return reach_from(t) < room && Watch::now() < deadline && !is_time_to_look(t);
  };
  run_.set_progress(goes_on, "every=1");
  const bool has_ended = take(times);
  if (drift != nullptr && !run_.failure && (has_ended || is_time_to_look(time_))) drift->look();
  return has_ended;
}

// A step may also be as long as the first could have been, if kinks have cut all steps so far short. In a run with very
// many rows, every stretch would spend its time on making room for that, so it gets no more than its usual room.
double Course::longest_next_step() const {
  double first = kFirstStep * distance_to(study_.until);
  if (longest_step_ > 0) first = std::min(first, static_cast<double>(most_length_) * interval_);
  return std::min(std::max(kMostGrowth * longest_step_, first), 1.01 * h_);
}

// One too many does no harm.
std::vector<double> Course::times_within(double distance, std::int64_t more) const {
  std::vector<double> times;
  for (std::int64_t i = next_row_; i < rows() && more >= 0; ++i) {
    times.push_back((*times_)[i]);
    if (distance_to(times.back()) > distance) --more;
  }
  return times;
}

bool Course::take(const std::vector<double>& times) {
  samples_.assign(times.size() * run_.count() * table_.width(), std::numeric_limits<double>::quiet_NaN());
  const bool has_ended = run_.go(study_.until, h_, times, table_.formulas(), samples_);
  if (!times.empty()) hand_over_samples(times.size());
  if (study_.has_section) hand_over_zeros();
  take_stock();
  return has_ended;
}

// The time of a row that a member has not reached is NaN.
void Course::hand_over_samples(std::size_t count) {
  const std::size_t width = table_.width();
  std::vector<double> values;
  for (std::size_t member = 0; member < next_rows_.size(); ++member) {
    values.clear();
    for (std::int64_t& row = next_rows_[member]; row >= next_row_; ++row) {
      const auto time = static_cast<std::size_t>(row - next_row_);
      if (time >= count) break;
      const double* sample = &samples_[(time * next_rows_.size() + member) * width];
      if (std::isnan(*sample)) break;
      values.insert(values.end(), sample, sample + width);
    }
    take_rows_(member, values);
  }
}

void Course::hand_over_zeros() {
  const Zeros zeros = run_.take_zeros();
  std::vector<double> values;
  for (std::size_t i = 0; i < zeros.events.size(); ++i) {
    const double* row = &zeros.values[i * zeros.width];
    if (zeros.events[i] == kSectionEvent && study_.is_late_enough(*row, start_)) {
      values.insert(values.end(), row, row + table_.width());
    }
    if (i + 1 < zeros.members.size() && zeros.members[i + 1] == zeros.members[i]) continue;
    take_rows_(static_cast<std::size_t>(zeros.members[i]), values);
    values.clear();
  }
}

// A member that has gone past its next row has lost it, since the side step to that row has failed.
void Course::take_stock() {
  const std::vector<double> times = run_.times();
  const std::vector<Status> statuses = run_.statuses();
  std::pair<std::int64_t, double> known{kLost, 0};  // the last row whose time was needed, and that time
  time_ = study_.until;
  next_row_ = rows();
  for (std::size_t member = 0; member < times.size(); ++member) {
    std::int64_t& row = next_rows_[member];
    if (row != kLost && row < rows()) {
      if (row != known.first) known = {row, (*times_)[row]};
      const double t = times[member];
      if (distance_to(t) > distance_to(known.second) && !is_same_time(t, known.second, start_)) row = kLost;
    }
    if (statuses[member] != Status::done) continue;
    if (distance_to(times[member]) < distance_to(time_)) time_ = times[member];
    if (row != kLost) next_row_ = std::min(next_row_, row);
  }
}

}  // namespace cli
