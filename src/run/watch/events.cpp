#include "run/watch/events.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "run/state/record.hpp"
#include "run/watch/nudge.hpp"

namespace contact {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

// As shares of the stretch that holds a zero: another that is this close counts as at the same place, and may swap with
// it through rounding.
constexpr double kSamePlace = 1e-9;
constexpr double kMaySwap = 1e-3;

EventMark first_mark_of(const Options& options) {
  return options.get<bool>("at_start") ? EventMark::none : EventMark::ignored;
}

}  // namespace

Event::Event(std::string_view of_formula, std::string_view with_options)
    : formula(of_formula), options(with_options), mark(first_mark_of(Options(options, OptionsOf::event))) {}

bool Event::has_plain_options() const {
  const Options given(options, OptionsOf::event);
  return !given.has("log") && !given.has("at_start");
}

void take_zeros(std::deque<Zero>& log, std::size_t width, std::int64_t* member, std::int64_t* event, double* t,
                std::int64_t count, double* z, std::int64_t length) {
  if (count < 0 || static_cast<std::size_t>(count) > log.size()) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the count is {}, but the log holds {} zeros", count, log.size());
  }
  check_count(length, static_cast<std::size_t>(count) * width, "the logged values of these zeros");
  for (std::int64_t i = 0; i < count; ++i, log.pop_front(), z += width) {
    const Zero& zero = log.front();
    if (member != nullptr) member[i] = static_cast<std::int64_t>(zero.member);
    event[i] = static_cast<std::int64_t>(zero.event);
    t[i] = zero.t;
    std::fill(std::copy(zero.z.begin(), zero.z.end(), z), z + width, kNoValue);
  }
}

// The records within one step. The last one is kept, since a zero that has just been located is asked for again.
class Events::Within {
 public:
  Within(const Stride& of, SideStepper& side) : stride(of), side_(side) {}

  // Null if the side step fails. It may land on a pole of p, where the whole step went through.
  const double* attempt_at(double tau, std::size_t habit = 0) {
    if (last_ != nullptr && tau == last_tau_) return last_;
    last_tau_ = tau;
    last_ = stride.attempt_at(tau, side_, habit);
    if (last_ == nullptr && side_.was_refused()) side_.fail();
    return last_;
  }

  const double* record_at(double tau) {
    if (attempt_at(tau) == nullptr) side_.fail();
    return last_;
  }

  const Method& method() const { return *side_.method(); }

  const Stride& stride;

 private:
  SideStepper& side_;
  double last_tau_ = 0;
  const double* last_ = nullptr;
};

// The formula of one event along one step.
class Events::Along final : public Curve {
 public:
  Along(Watch& watch, Within& within, const ParameterValues& parameters, std::vector<double>& records)
      : watch_(watch), stride_(within.stride), within_(within), parameters_(parameters), records_(records) {
    records_.resize(kSurveyPlaces.size() * stride_.record_size);
  }

  double poles_of(const double* record) const {
    return watch_.observer.feels_poles() ? record[state_size() + kPoles] : 0;
  }

  Probe probe(double tau, const double* record) const {
    if (record == nullptr) return {tau, kNoValue, 0};
    return {tau, value_at(stride_.time_at(tau), record), poles_of(record)};
  }

  Probe at(double tau) override { return probe(tau, within_.attempt_at(tau)); }

  // Fixed steps have their first survey at the same places again and again.
  bool fill(Survey& survey) override {
    const bool is_habit = stride_.parts == 1 && survey.front().tau == 0 && survey.back().tau == stride_.h;
    std::array<Point, kSurveyPlaces.size()> points{};
    bool has_all = !watch_.features.empty();
    for (std::size_t i = 0; i < survey.size(); ++i) {
      const bool is_inner = i > 0 && i + 1 < survey.size();
      if (!is_inner && !has_all) continue;
      const double* record = within_.attempt_at(survey[i].tau, is_habit ? i : 0);
      if (is_inner) survey[i] = probe(survey[i].tau, record);
      has_all = has_all && record != nullptr;
      if (!has_all) continue;
      double* copy = &records_[i * stride_.record_size];
      std::copy_n(record, stride_.record_size, copy);
      points[i] = {stride_.time_at(survey[i].tau), copy};
    }
    if (!has_all) return true;
    const Roughness roughness = watch_.features.look(points.data(), kSurveyPlaces.data(), points.size(), parameters_);
    // A clock that is late moves in jumps, which no halving resolves.
    const double width = std::abs(survey.back().tau - survey.front().tau);
    const bool sees_jumps = watch_.observer.uses_time() && width <= 64 * kEpsilon * std::abs(stride_.t_start);
    return std::max(roughness.firm, roughness.at_kinks) <= 1 || sees_jumps;
  }

  // The cubic is far worse than the quintic, so their difference is a generous bound on the error. A formula that may
  // have a narrow feature gets no sketch, and nor does one that uses the time, which a late clock reads in jumps.
  std::optional<double> sketch(Survey& survey) override {
    if (!watch_.has_asked_for_sketch && watch_.features.empty() && !watch_.observer.uses_time()) {
      if (std::shared_ptr<const Screen> found = within_.method().sketch(watch_.event.formula)) {
        const auto& at = kSurveyPlaces;
        watch_.sketcher.emplace(std::move(found),
                                Sketcher::Lanes{at[1], at[2], at[3], at[4], at[5], at[2], at[3], at[4]},
                                Sketcher::Lanes{1, 1, 1, 1, 1, 0, 0, 0});
      }
    }
    watch_.has_asked_for_sketch = true;
    if (!watch_.sketcher) return std::nullopt;
    const double* values =
        watch_.sketcher->draw(stride_.start, stride_.end, parameters_.shared.data(), stride_.t, stride_.h);
    for (std::size_t i = 1; i + 1 < survey.size(); ++i) survey[i].value = values[i - 1];
    const double early = values[5] - values[1];
    const double late = values[7] - values[3];
    // The sketch follows the exact motion, from which the side steps stray by up to the error of the whole step. A
    // tenth of that error shows in the part of the difference that is odd about the middle.
    return std::abs(early) + std::abs(values[6] - values[2]) + std::abs(late) + 16 * std::abs(early - late);
  }

  double rounding_at(double tau) override {
    const double* record = within_.attempt_at(tau);
    if (record == nullptr) return 0;
    const double t = stride_.time_at(tau);
    const double value = value_at(t, record);
    std::copy_n(record, stride_.record_size, records_.begin());
    for (std::size_t i = 0; i <= state_size() + kLogFactor; ++i) {
      records_[i] += kMagnified * kEpsilon * irregular(i) * std::max(std::abs(record[i]), std::abs(stride_.start[i]));
    }
    const double by_time = std::abs(value_at(t + kMagnified * kEpsilon * t, record) - value);
    return (std::abs(value_at(t, records_.data()) - value) + by_time) / kMagnified;
  }

  double grain_at(double tau) override {
    const double rounding = watch_.observer.uses_time() ? 0 : rounding_at(tau);
    return std::isfinite(rounding) ? rounding : 0;
  }

 private:
  std::size_t state_size() const { return stride_.record_size - kKeptTallies; }

  double value_at(double t, const double* record) const {
    double value = 0;
    watch_.observer(t, record, parameters_, 0, &value);
    return value;
  }

  Watch& watch_;
  const Stride& stride_;
  Within& within_;
  const ParameterValues& parameters_;
  std::vector<double>& records_;
};

void Events::add(const Method& method, Event event) {
  const Options given(event.options, OptionsOf::event);
  const auto direction = given.get<ZerosOf>("direction");
  Observer observer = method.observer(event.formula);
  if (observer.size() != 1) {
    throw Error(CONTACT_ERROR_FORMULA, "an event has one formula, and no \";\"; add each event by itself");
  }
  if (observer.uses_tracked()) {
    throw Error(CONTACT_ERROR_FORMULA,
                "an event can log jacobian[k] and lyapunov[k], but cannot watch for their zeros");
  }
  Observer logged = method.observer(given.find<std::string>("log"));
  FeatureWatch features(method.features(event.formula));
  watches_.push_back({std::move(event), std::move(observer), std::move(logged), std::move(features),
                      direction == ZerosOf::any ? std::nullopt : std::optional(direction == ZerosOf::rising),
                      given.get<bool>("stop"), first_mark_of(given)});
  screened_.reset();
}

std::vector<Event> Events::events() const {
  std::vector<Event> all;
  all.reserve(watches_.size());
  for (const Watch& watch : watches_) all.push_back(watch.event);
  return all;
}

std::vector<Event> Events::stopping() const {
  std::vector<Event> all;
  for (const Watch& watch : watches_) {
    if (!watch.stops) continue;
    Options options(watch.event.options, OptionsOf::event);
    options.erase("log");
    all.push_back(watch.event);
    all.back().options = options.text();
  }
  return all;
}

std::size_t Events::logged_size(std::size_t state_size) const {
  std::size_t most = empty() ? state_size : 0;
  for (const Watch& watch : watches_) most = std::max(most, watch.logged.size());
  return most;
}

void Events::require_tracked(const Variations& variations) const {
  for (const Watch& watch : watches_) variations.require_all_of(watch.logged);
}

void Events::get_marks(EventMark* marks) const {
  for (const Watch& watch : watches_) *marks++ = watch.event.mark;
}

void Events::set_marks(const EventMark* marks) {
  forget_values();
  for (Watch& watch : watches_) watch.event.mark = *marks++;
}

void Events::restart() {
  forget_values();
  for (Watch& watch : watches_) watch.event.mark = watch.first_mark;
  log.clear();
}

void Events::forget_values() {
  for (Watch& watch : watches_) watch.event.value = kNoValue;
}

std::shared_ptr<const Screen> Events::screen(const Method& method, bool has_vectors) const {
  std::vector<std::string> formulas;
  formulas.reserve(watches_.size());
  for (const Watch& watch : watches_) formulas.push_back(watch.event.formula);
  return empty() ? nullptr : method.screen(formulas, has_vectors);
}

bool Events::is_clear(const Stride& stride, const std::shared_ptr<const Method>& method,
                      const ParameterValues& parameters) {
  if (screened_ != method) {
    screen_runner_.reset();
    for (Watch& watch : watches_) {
      watch.sketcher.reset();
      watch.has_asked_for_sketch = false;
    }
    if (std::shared_ptr<const Screen> found = screen(*method, false)) screen_runner_.emplace(std::move(found));
    screened_ = method;
  }
  return screen_runner_ &&
         screen_runner_->is_clear(stride.start, stride.end, parameters.shared.data(), stride.t, stride.h);
}

void Events::pass() noexcept {
  for (Watch& watch : watches_) {
    watch.event.value = kNoValue;
    watch.event.mark = EventMark::none;
  }
}

// In order. The events that stop come first, so that the others need not be followed far beyond a stop.
std::vector<Events::Found> Events::search(Within& within, const ParameterValues& parameters) {
  const Stride& stride = within.stride;
  std::vector<Found> found;
  double reach = std::abs(stride.h);
  for (const bool stops : {true, false}) {
    for (std::size_t i = 0; i < watches_.size(); ++i) {
      Watch& watch = watches_[i];
      if (watch.stops != stops) continue;
      Along curve(watch, within, parameters, records_);
      Event& event = watch.event;
      if (std::isnan(event.value)) event.value = curve.probe(0, stride.start).value;
      const Probe from{0, event.value, curve.poles_of(stride.start)};
      const Probe to = curve.probe(stride.h, stride.end);
      const auto was_negative = watch.rising ? std::optional(*watch.rising == (stride.h > 0)) : std::nullopt;
      const bool is_logged = event.mark == EventMark::logged ||
                             (event.mark == EventMark::ignored && std::abs(event.value) <= 4 * curve.rounding_at(0));
      const Zeros zeros = find_zeros(curve, {from, to, is_logged, was_negative, stops, reach});
      watch.next_value = to.value;
      watch.stays_at_logged = zeros.stays_at_logged;
      for (const ZeroCrossing& crossing : zeros.crossings) found.push_back({i, crossing});
      if (stops && !zeros.crossings.empty()) reach = std::min(reach, std::abs(zeros.crossings.front().tau));
    }
  }
  std::sort(found.begin(), found.end(), [](const Found& a, const Found& b) {
    return std::pair(std::abs(a.crossing.tau), a.event) < std::pair(std::abs(b.crossing.tau), b.event);
  });
  return found;
}

bool Events::scan(Stride& stride, SideStepper& side, const ParameterValues& parameters, Sensitivity* tracked) {
  const Stride whole = stride;
  Within within(whole, side);
  const std::vector<Found> found = search(within, parameters);
  const auto stop =
      std::find_if(found.begin(), found.end(), [this](const Found& f) { return watches_[f.event].stops; });
  if (stop != found.end()) {
    stride.h = stop->crossing.tau;
    const double* record = within.record_at(stride.h);
    cut_.assign(record, record + stride.record_size);
    stride.end = cut_.data();
    stopper_ = stop->event;
    stopped_at_ = stride.t_end = whole.time_at(stride.h);
    for (Watch& watch : watches_) watch.observer(stride.t_end, stride.end, parameters, 0, &watch.next_value);
  }

  for (Watch& watch : watches_) {
    watch.next_mark = stride.h == 0 || watch.stays_at_logged ? watch.event.mark : EventMark::none;
  }
  for (const auto& [event, crossing] : found) {
    Watch& watch = watches_[event];
    // One beyond the stop is for the next step, unless its sign has changed there already.
    const double beyond = (std::abs(crossing.tau) - std::abs(stride.h)) / crossing.width;
    const bool has_changed = crossing.was_negative ? watch.next_value >= 0 : watch.next_value <= 0;
    if (beyond > 0 && !(beyond < kMaySwap && has_changed && stride.h != 0)) continue;
    const double tau = beyond > 0 ? stride.h : crossing.tau;
    const double* record = within.record_at(tau);
    Zero zero{event, whole.time_at(tau), std::vector<double>(watch.logged.size())};
    watch.logged(zero.t, record, parameters, 0, zero.z.data(),
                 watch.logged.uses_tracked() ? tracked->values_at(whole, tau, parameters) : nullptr);
    log.push_back(std::move(zero));
    if (beyond > -kSamePlace) watch.next_mark = EventMark::logged;
  }
  return stop != found.end();
}

void Events::commit() noexcept {
  for (Watch& watch : watches_) {
    watch.event.value = watch.next_value;
    watch.event.mark = watch.next_mark;
  }
}

std::string Events::stop_message() const {
  return fmt::format("the run stopped at t = {}, where event {} (\"{}\") is zero", stopped_at_, stopper_,
                     excerpt(watches_[stopper_].event.formula));
}

bool watch_step(Stride& stride, Events* events, Sensitivity* tracked, SideStepper& side,
                const ParameterValues& parameters, const double* carried) {
  if (tracked != nullptr) tracked->begin_step();
  if (events == nullptr || events->empty() || events->is_clear(stride, side.method(), parameters)) {
    if (tracked != nullptr && stride.h != 0) tracked->follow(stride, parameters, carried);
    if (events != nullptr) events->pass();
    return false;
  }
  const double whole = stride.h;
  const std::size_t logged = events->log.size();
  try {
    const bool stops = events->scan(stride, side, parameters, tracked);
    if (tracked != nullptr && stride.h != 0) tracked->follow(stride, parameters, stride.h == whole ? carried : nullptr);
    events->commit();
    return stops;
  } catch (...) {
    events->log.resize(logged);
    throw;
  }
}

std::size_t size_of_watched(std::string_view name, const Events& events, const Variations& variations,
                            const Plan& plan) {
  if (name == "logged") return events.logged_size(plan.state_size());
  if (name == "exponents") return variations.exponents;
  return variations.kind == Tracking::jacobian ? variations.column_count() : 0;
}

std::string describe_watched(const Events& events, const Variations& variations) {
  const auto line = [](std::string_view label, std::string_view text, const std::string& options) {
    return fmt::format("{}: {}{}\n", label, text, options.empty() ? "" : "  (" + options + ")");
  };
  std::string text;
  for (const Event& event : events.events()) text += line("event", excerpt(event.formula), event.options);
  if (variations.kind == Tracking::none) return text;
  return text +
         line("tracks", tracking_names()[static_cast<std::size_t>(variations.kind)], variations.options_of_frame());
}

Clock clock_at_cut(const Clock& from, const Stride& stride) {
  Clock clock = stride.h == 0 ? from : from.for_steps(stride.h, 1);
  clock.advance(stride.h == 0 ? 0 : 1);
  clock.reading = stride.t_end;
  return clock;
}

}  // namespace contact
