#include "run/time/fixed_steps.hpp"

#include <algorithm>
#include <limits>

#include "error/error.hpp"

namespace contact {
namespace {

// Takes the steps of one leg in batches, between which the progress callback is called.
class Course {
 public:
  Course(Runner& runner, const Clock& start, Leg leg, const Progress& progress)
      : runner_(runner), start_(start), leg_(leg), meter_(progress) {}

  std::size_t done() const { return done_; }

  // Goes on until `whole` steps of the leg are done in all. If that completes the leg and `end` is given, the runner's
  // clock is set to `end`. Returns false if an event has stopped the run.
  bool walk(std::size_t whole, const Clock* end = nullptr) {
    while (done_ < whole) {
      const Clock from = here();
      const std::size_t steps = allow(whole - done_);
      done_ += steps;
      if (!runner_.take(from, steps, end != nullptr && done_ == leg_.whole && leg_.last == 0 ? *end : here()))
        return false;
    }
    return true;
  }

  bool finish(const Clock& end) {
    if (!walk(leg_.whole, &end)) return false;
    if (leg_.last == 0) return leg_.whole > 0 || runner_.take(start_, 0, end);
    allow(1);
    return runner_.take(here().for_steps(leg_.last, 1), 1, end);
  }

 private:
  Clock here() const {
    Clock clock = start_;
    clock.advance(done_);
    return clock;
  }

  std::size_t allow(std::size_t wanted) {
    const double total = static_cast<double>(leg_.whole) + leg_.last / start_.h;
    return meter_.allow(wanted, runner_.clock().now(), static_cast<double>(done_) / total);
  }

  Runner& runner_;
  Clock start_;
  Leg leg_;
  Meter meter_;
  std::size_t done_ = 0;
};

// Whether t lies later in the run than `other`, by more than rounding. The sign of clock.h gives the direction.
bool is_beyond(const Clock& clock, double t, double other) {
  return (clock.h > 0 ? t - other : other - t) > 2 * clock.rounding_at(other);
}

// Runs the whole course, and writes the samples on the way. Each sample is the state that a call of advance to its time
// would give. `next` is the index of the first sample that is still to be written.
bool sample_on(Runner& runner, Course& course, const Clock& start, Leg all, const Clock& end, const Samples& samples,
               std::size_t& next) {
  const auto write = [&](double tau) {
    runner.observe(tau, samples.times[next], samples.observer, samples.values + next * samples.each);
  };
  bool going = true;
  for (; next < samples.count && is_beyond(start, end.now(), samples.times[next]); ++next) {
    const Leg leg = start.leg_to(samples.times[next]);
    going = course.walk(std::clamp(leg.whole, course.done(), all.whole), &end);
    if (!going) break;
    write(course.done() == leg.whole ? leg.last : start.left_to(samples.times[next], course.done()));
  }
  going = going && course.finish(end);
  for (; next < samples.count && !is_beyond(start, samples.times[next], runner.clock().now()); ++next) write(0);
  return going;
}

// Fills the samples that the run has not reached with NaN. That includes any that a side step has written ahead of an
// event or a failure which then ended the run.
void blank_the_rest(const Samples& samples, std::size_t next, const Clock& start, double now) {
  while (next > 0 && is_beyond(start, samples.times[next - 1], now)) --next;
  samples.blank_from(next);
}

}  // namespace

Samples::Samples(const double* at, std::int64_t number, Observer& by, std::size_t width, double* into,
                 std::int64_t length)
    : times(at), count(static_cast<std::size_t>(number)), observer(by), each(width), values(into) {
  if (number < 0) throw Error(CONTACT_ERROR_ARGUMENT, "the count of times is {}, but it cannot be negative", number);
  const auto per_time = static_cast<std::int64_t>(width);
  if (length % per_time != 0 || length / per_time != number) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the length is {}, but there are {} values for each of {} times", length, width,
                number);
  }
}

void Samples::blank_from(std::size_t first) const {
  std::fill(values + first * each, values + count * each, std::numeric_limits<double>::quiet_NaN());
}

void check_end(double t_end) {
  if (!std::isfinite(t_end)) throw Error(CONTACT_ERROR_ARGUMENT, "the end time must be finite, but it is {}", t_end);
}

void check_times(const Samples& samples, const Clock& start, double t_end) {
  for (std::size_t i = 0; i < samples.count; ++i) {
    const double t = samples.times[i];
    if (!std::isfinite(t) || is_beyond(start, start.now(), t) || is_beyond(start, t, t_end)) {
      throw Error(CONTACT_ERROR_ARGUMENT, "time {} (from 0) is {}, but the run goes from {} to {}", i, t, start.now(),
                  t_end);
    }
    if (i > 0 && is_beyond(start, samples.times[i - 1], t)) {
      throw Error(CONTACT_ERROR_ARGUMENT, "time {} (from 0) is {}, which the run meets before {}; sort the times", i, t,
                  samples.times[i - 1]);
    }
  }
}

bool run_steps(Runner& runner, double h, std::int64_t steps, const Progress& progress) {
  const Leg leg{static_cast<std::size_t>(steps), 0};
  return Course(runner, runner.clock().for_steps(h, steps), leg, progress).walk(leg.whole);
}

bool run_to(Runner& runner, double t_end, double h, const Progress& progress, const Samples* samples) {
  check_end(t_end);
  const Clock before = runner.clock();
  const Clock start = before.for_steps(std::copysign(h, t_end - before.now()), 0);
  const Leg leg = t_end == before.now() ? Leg{} : start.leg_to(t_end);
  // If the call ends after a whole number of steps, the clock keeps its origin and its count. A run that is split into
  // several such calls then sees the same times, bit for bit, as a run in one call.
  Clock end(t_end);
  if (leg.last == 0) {
    end = leg.whole == 0 ? before : start;
    end.advance(leg.whole);
    end.reading = t_end;
  }

  Course course(runner, start, leg, progress);
  if (samples == nullptr) return course.finish(end);
  check_times(*samples, start, t_end);
  std::size_t next = 0;
  try {
    const bool arrived = sample_on(runner, course, start, leg, end, *samples, next);
    blank_the_rest(*samples, next, start, runner.clock().now());
    return arrived;
  } catch (...) {
    blank_the_rest(*samples, next, start, runner.clock().now());
    throw;
  }
}

}  // namespace contact
