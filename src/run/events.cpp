#include "run/events.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"

namespace contact {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

// As shares of a step: zeros that are this close count as the same place, and may swap through rounding.
constexpr double kSamePlace = 1e-9;
constexpr double kMaySwap = 1e-3;

}  // namespace

// The points of one step.
class Events::Search {
 public:
  Search(const Stride& stride, SideStepper& side, const Plan& plan, const ParameterValues& parameters)
      : stride_(stride), side_(side), poles_(plan.state_size() + kPoles), parameters_(parameters) {}

  double time_at(double tau) const {
    if (tau == 0 || tau == stride_.h) return tau == 0 ? stride_.t_start : stride_.t_end;
    return stride_.h > 0 ? std::min(stride_.t_start + tau, stride_.t_end)
                         : std::max(stride_.t_start + tau, stride_.t_end);
  }

  const double* record_at(double tau) const {
    if (tau == 0) return stride_.start;
    return tau == stride_.h ? stride_.end : side_.step(stride_.start, stride_.t, tau);
  }

  Probe probe(Watch& watch, double tau, const double* record) const {
    Probe result{tau, 0, watch.observer.feels_poles() ? record[poles_] : 0};
    watch.observer(time_at(tau), record, parameters_, 0, &result.value);
    return result;
  }

  // Also sets the watch's next value.
  std::vector<Crossing> crossings(Watch& watch) const {
    Event& event = watch.event;
    if (std::isnan(event.value)) event.value = probe(watch, 0, stride_.start).value;
    const Probe to = probe(watch, stride_.h, stride_.end);
    Probe from{0, event.value, watch.observer.feels_poles() ? stride_.start[poles_] : 0};
    watch.next_value = to.value;
    const bool at_zero = event.logged || from.value == 0;
    const bool keeps_sign = (from.value < 0 && to.value < 0) || (from.value > 0 && to.value > 0);
    if (!at_zero && keeps_sign && from.poles == to.poles) return {};

    const auto is_wanted = [&](bool was_negative) {
      return !watch.rising || *watch.rising == (was_negative == (stride_.h > 0));
    };
    std::vector<Crossing> found;
    if (at_zero) {
      from = departure(watch, to);
      if (from.value == 0 || !std::isfinite(from.value)) return {};
      if (!event.logged && is_wanted(from.value > 0)) found.push_back({0, from.value > 0});
    }
    find_crossings(
        from, to, [&](double tau) { return probe_at(watch, tau); }, is_wanted, found);
    return found;
  }

 private:
  // A side step may land on a pole of p, where the whole step went through.
  Probe probe_at(Watch& watch, double tau) const {
    if (const double* record = side_.attempt(stride_.start, stride_.t, tau)) return probe(watch, tau, record);
    if (side_.was_refused()) side_.fail();
    return {tau, kNoValue, 0};
  }

  // The first point that shows to which side the formula leaves a zero.
  Probe departure(Watch& watch, Probe end) const {
    for (const int halvings : {16, 10, 5}) {
      const Probe near = probe_at(watch, std::ldexp(stride_.h, -halvings));
      if (near.value != 0 && std::isfinite(near.value)) return near;
    }
    return end;
  }

  Stride stride_;
  SideStepper& side_;
  std::size_t poles_;
  const ParameterValues& parameters_;
};

void Events::add(const Method& method, Event event) {
  const Options given(event.options, "an event", {"direction", "stop"});
  const std::string direction = given.choice("direction", {"any", "rising", "falling"}).value_or("any");
  Observer observer = method.observer(event.formula);
  if (observer.size() != 1) {
    throw Error(CONTACT_ERROR_FORMULA, "an event has one formula, and no \";\"; add each event by itself");
  }
  watches_.push_back({std::move(event), std::move(observer),
                      direction == "any" ? std::nullopt : std::optional(direction == "rising"), given.flag("stop")});
}

std::vector<Event> Events::events() const {
  std::vector<Event> all;
  all.reserve(watches_.size());
  for (const Watch& watch : watches_) all.push_back(watch.event);
  return all;
}

void Events::restart() {
  forget_values();
  for (Watch& watch : watches_) watch.event.logged = false;
  log.clear();
}

void Events::forget_values() {
  for (Watch& watch : watches_) watch.event.value = kNoValue;
}

bool Events::scan(Stride& stride, SideStepper& side, const Plan& plan, const ParameterValues& parameters) {
  const Search search(stride, side, plan, parameters);
  std::vector<Found> found;
  for (std::size_t i = 0; i < watches_.size(); ++i) {
    for (const Crossing& crossing : search.crossings(watches_[i])) found.push_back({i, crossing});
  }
  std::stable_sort(found.begin(), found.end(),
                   [](const Found& a, const Found& b) { return std::abs(a.crossing.tau) < std::abs(b.crossing.tau); });

  const double h = stride.h;
  const auto stop =
      std::find_if(found.begin(), found.end(), [this](const Found& f) { return watches_[f.event].stops; });
  if (stop != found.end()) {
    stride.h = stop->crossing.tau;
    const double* record = search.record_at(stride.h);
    cut_.assign(record, record + plan.record_size());
    stride.end = cut_.data();
    stopper_ = stop->event;
    stopped_at_ = stride.t_end = search.time_at(stride.h);
    for (Watch& watch : watches_) watch.next_value = search.probe(watch, stride.h, stride.end).value;
  }

  for (Watch& watch : watches_) watch.next_logged = watch.event.logged && (stride.h == 0 || watch.next_value == 0);
  for (const auto& [event, crossing] : found) {
    Watch& watch = watches_[event];
    // One beyond the stop is for the next step, unless its sign has changed there already.
    const double beyond = (crossing.tau - stride.h) / h;
    const bool has_changed = crossing.was_negative ? watch.next_value >= 0 : watch.next_value <= 0;
    if (beyond > 0 && !(beyond < kMaySwap && has_changed && stride.h != 0)) continue;
    const double tau = beyond > 0 ? stride.h : crossing.tau;
    const double* record = search.record_at(tau);
    log.push_back({event, search.time_at(tau), {record, record + plan.state_size()}});
    watch.next_logged = watch.next_logged || beyond > -kSamePlace;
  }
  return stop != found.end();
}

void Events::commit() noexcept {
  for (Watch& watch : watches_) {
    watch.event.value = watch.next_value;
    watch.event.logged = watch.next_logged;
  }
}

std::string Events::stop_message() const {
  return fmt::format("the run stopped at t = {}, where event {} (\"{}\") is zero", stopped_at_, stopper_,
                     excerpt(watches_[stopper_].event.formula));
}

}  // namespace contact
