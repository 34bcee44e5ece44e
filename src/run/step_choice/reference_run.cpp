#include "run/step_choice/reference_run.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "error/error.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr std::size_t kFinerParts = 7;  // for every kParts parts of a step
constexpr double kHopeless = 0.1;
constexpr double kWithinNoise = 1024;
constexpr std::size_t kStepsToForesee = 20'000;
constexpr std::size_t kMostMarks = 512;
constexpr std::size_t kLeastMarks = 16;
constexpr std::size_t kMostMarkedValues = std::size_t{1} << 22U;

// Keeps a bounded number of the states that it is given. Whenever it is full, it drops every second state, and from
// then on keeps only half as many of the new ones.
class Marks {
 public:
  explicit Marks(std::size_t record_size)
      : record_size_(record_size), most_(std::clamp(kMostMarkedValues / record_size, kLeastMarks, kMostMarks)) {}

  void add(double elapsed, const double* record, bool is_last) {
    if (++seen_ % stride_ != 0 && !is_last) return;
    all.push_back({elapsed, {record, record + record_size_}});
    if (all.size() < most_ || is_last) return;
    for (std::size_t i = 0; 2 * i + 1 < all.size(); ++i) all[i] = std::move(all[2 * i + 1]);
    all.resize(all.size() / 2);
    stride_ *= 2;
  }

  std::vector<Mark> all;

 private:
  std::size_t record_size_;
  std::size_t most_;
  std::size_t seen_ = 0;
  std::size_t stride_ = 1;
};

// Tells chaos from other causes of a large error. An error that grows exponentially takes about the same time for each
// factor of a thousand. An error that grows as a power of t takes ever longer, and a close encounter multiplies the
// error all at once.
class Growth {
 public:
  bool is_exponential(double error, double elapsed) {
    for (std::size_t i = 0; i < kLevels.size(); ++i) {
      if (error < kLevels[i]) below_until_[i] = std::abs(elapsed);
    }
    const double first = below_until_[1] - below_until_[0];
    const double second = below_until_[2] - below_until_[1];
    return error >= kLevels.back() && first < 6 * second && second < 6 * first && below_until_[0] > first / 6;
  }

 private:
  static constexpr std::array kLevels{1e-9, 1e-6, 1e-3};

  std::array<double, kLevels.size()> below_until_{};
};

std::size_t finer_parts_of(const Stride& stride) { return (stride.parts * kFinerParts + kParts - 1) / kParts; }

// Takes the finer run through the stride. Returns false if a step fails.
bool follow(SideStepper& stepper, const Stride& stride, std::vector<double>& record) {
  const std::size_t parts = finer_parts_of(stride);
  const double h = stride.h / static_cast<double>(parts);
  for (std::size_t k = 0; k < parts && h != 0; ++k) {
    const double* next = stepper.attempt(record.data(), stride.t + static_cast<double>(k) * h, h);
    if (next == nullptr && stepper.was_refused()) stepper.fail();
    if (next == nullptr) return false;
    std::copy_n(next, record.size(), record.begin());
  }
  return true;
}

// The same where H has switches, which the finer run meets at times of its own. It may be the first to meet one that
// ends the run. It then joins the other run, which is about to end there too.
bool follow(SwitchWatch& switches, const Stride& stride, std::vector<double>& record) {
  const std::size_t parts = finer_parts_of(stride);
  const double h = stride.h / static_cast<double>(parts);
  try {
    for (std::size_t k = 0; k < parts && h != 0; ++k) {
      const double* next = switches.step_through({stride.t + static_cast<double>(k) * h, record.data()}, h);
      if (next == nullptr) return false;
      std::copy_n(next, record.size(), record.begin());
    }
  } catch (const Error& error) {
    if (is_refusal(error.status())) throw;
    std::copy_n(stride.end, record.size(), record.begin());
  }
  return true;
}

// The two runs also separate just before a singularity, and the user should then be told of the singularity. So this
// goes on for as long as the steps stay very short, and throws if the run comes to a dead end.
void look_ahead(StepControl& control, std::vector<double>& record, Clock clock, Pace pace, const Task& task) {
  constexpr int kSteps = 4096;
  for (int k = 0; k < kSteps && clock.left_to(task.t_end, 0) != 0; ++k) {
    const ChosenStep step = control.choose(record.data(), clock, pace, task.t_end, task.limit());
    if (step.next_pace.next > step.next_pace.longest / 1024) return;
    step.take(record.data(), clock, pace);
  }
}

}  // namespace

RunMeasure::RunMeasure(const Plan& plan, const double* start)
    : n_(plan.graph().dimension()), has_poles_(plan.has_poles()), sizes_(2 * n_ + 2, 1), noises_(sizes_.size()) {
  for (std::size_t i = 0; i <= 2 * n_; ++i) sizes_[i] = std::abs(start[i]);
  last_sizes_ = sizes_;
  for (const double size : sizes_) is_rising_.push_back(size == 0);
}

void RunMeasure::include(const Stride& stride, const StepControl& of_step) {
  const std::size_t poles = 2 * n_ + 1 + kPoles;
  has_crossed_pole_ = has_crossed_pole_ || stride.start[poles] != stride.end[poles];
  const bool is_whole = stride.h == static_cast<double>(stride.parts) * stride.part;
  for (std::size_t i = 0; i < count(); ++i) {
    const bool is_conformal = i + 1 == count();
    last_sizes_[i] = std::max({std::abs(stride.start[i]), std::abs(stride.end[i]), is_conformal ? 1.0 : 0.0});
    sizes_[i] = std::max(sizes_[i], last_sizes_[i]);
    // The sizes in `of_step` are of no use for c, nor for p if it may have poles, since the step was judged by other
    // values in their place (Attempt::write_controlled).
    if (is_conformal) continue;
    if (is_whole && !(has_poles_ && i > n_)) sizes_[i] = std::max(sizes_[i], of_step.sizes()[i]);
    noises_[i] = std::hypot(noises_[i], of_step.floors()[i]);
    if (std::abs(stride.end[i]) < std::abs(stride.start[i]) && sizes_[i] > kWithinNoise * noises_[i]) {
      is_rising_[i] = false;
    }
  }
}

void RunMeasure::widen(std::vector<double>& differences, const double* a, const double* b, bool at_end) const {
  for (std::size_t i = 0; i < count(); ++i) {
    const double difference = std::abs(a[i] - b[i]);
    if (is_regular(i)) {
      differences[i] = std::max(differences[i], difference);
    } else {
      differences[i] = at_end ? difference : 0;
    }
  }
}

double RunMeasure::error_of(const std::vector<double>& differences) const {
  double most = kEpsilon;
  for (std::size_t i = 0; i < count(); ++i) {
    const double size = is_regular(i) ? sizes_[i] : last_sizes_[i];
    if (size > kWithinNoise * noises_[i]) most = std::max(most, differences[i] / size);
  }
  return most;
}

double RunMeasure::settled_error_of(std::vector<double> differences) const {
  for (std::size_t i = 0; i < count(); ++i) {
    if (is_rising_[i]) differences[i] = 0;
  }
  return error_of(differences);
}

Reference run_reference(const std::shared_ptr<const Method>& method, const Task& task, double wanted_error,
                        const ReferenceOptions& options, Meter& meter) {
  const Plan& plan = method->plan();
  StepControl control(method, task.parameters);
  SideStepper side(method, task.parameters);
  const std::unique_ptr<SwitchWatch> switches = SwitchWatch::of(method, task.parameters);
  control.check_start({task.clock.after(0), task.record.data()});
  Events stops;
  for (const Event& event : options.ends_at_stop ? task.stops : std::vector<Event>()) stops.add(*method, event);
  // By Richardson's rule, the distance of the two runs is this fraction of the error of the coarser run.
  const double share = 1 - std::pow(double{kParts} / kFinerParts, method->order());

  Reference run(RunMeasure(plan, task.record.data()));
  std::vector<double> record = task.record;
  std::vector<double> finer = task.record;
  std::vector<double> differences(run.measure.count());
  Clock clock = task.clock;
  Pace pace = task.pace;
  Marks marks(record.size());
  Growth growth;
  run.t = run.t_beyond = clock.now();
  const auto is_hopeless = [&] {
    return !(run.error < kHopeless) &&
           (!std::isfinite(run.error) || run.measure.settled_error_of(differences) / share >= kHopeless);
  };
  for (std::size_t steps = 0; !run.is_complete && !is_hopeless(); ++steps) {
    const double fraction = 1 - clock.left_to(task.t_end, 0) / task.span();
    // Give up early if the whole run will clearly need too many steps. A fixed step would have to suit the part so far,
    // even if the rest of the run were easy.
    const bool is_foreseen = options.keeps_marks && !options.ends_at_stop && steps >= kStepsToForesee &&
                             static_cast<double>(steps) > 16 * fraction * static_cast<double>(options.most_steps);
    run.is_too_long = steps == options.most_steps || is_foreseen;
    if (run.is_too_long) break;
    meter.allow(1, run.t, fraction);
    ChosenStep step = control.choose(record.data(), clock, pace, task.t_end, task.limit());
    Stride& stride = step.stride;
    // A zero at the very start ends nothing.
    run.has_stopped = watch_step(stride, &stops, nullptr, side, task.parameters) && stride.h != 0;
    run.is_complete = run.has_stopped || (step.is_last && !step.is_cut());
    step.take(record.data(), clock, pace);

    run.measure.include(stride, control);
    const bool has_followed = switches ? follow(*switches, stride, finer) : follow(side, stride, finer);
    run.measure.widen(differences, record.data(), finer.data(), run.is_complete);
    run.error = has_followed ? run.measure.error_of(differences) / share : std::numeric_limits<double>::infinity();
    run.t = clock.now();
    if (run.error <= wanted_error) run.t_beyond = run.t;
    const double elapsed = task.clock.left_to(run.t, 0) - clock.left_to(run.t, 0);
    run.grows_exponentially = growth.is_exponential(run.error, elapsed);
    if (options.keeps_marks) marks.add(elapsed, finer.data(), run.is_complete);
  }
  try {
    if (!run.is_complete && !run.is_too_long) look_ahead(control, record, clock, pace, task);
  } catch (const Error& error) {
    throw Error(error.status(), "{}; from t = {:.15g} on, the error is beyond the tolerance", error.what(),
                run.t_beyond);
  }
  run.marks = std::move(marks.all);
  return run;
}

}  // namespace contact
