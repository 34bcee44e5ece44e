#include "run/switches/switch_watch.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr double kIntervals = Gauge::kMaxPoints - 1;

// A step is aimed this many roundings of g short of a switch. Nearer to it, the substeps might not move g at all.
constexpr double kMargin = 48;

// The longest hop, unless the rounding of g asks for more. Tracked variations go through it by the kernel, which may
// see the far side, so it is then shorter.
double reach_of(const Outlook& outlook) { return (outlook.is_tracked ? 0x1p-44 : 0x1p-27) * std::abs(outlook.h); }

// A step by which to judge the motion on a switch. The steps may have collapsed on the way there.
double scale_of(const Outlook& outlook) {
  return std::copysign(std::max(std::abs(outlook.h), 0x1p-16 * outlook.longest), outlook.h);
}

std::array<Point, Gauge::kMaxPoints> points_of(const std::array<Spot, Gauge::kMaxPoints>& spots) {
  std::array<Point, Gauge::kMaxPoints> points{};
  std::copy(spots.begin(), spots.end(), points.begin());
  return points;
}

struct Root {
  double place;
  double rounding;
};

// The first zero of a function that starts at `first` ≥ 0, by the secant method within a bracket. The function is NaN
// where it has no value, which counts as beyond the zero. `rounding` is that of its values. Returns nothing if it is
// still positive at `most`.
template <class Function>
std::optional<Root> first_zero(Function distance, double first, double guess, double most, double tolerance,
                               double rounding) {
  constexpr int kMostTries = 24;
  double low = 0;
  double at_low = first;
  double high = most;
  bool is_bracketed = false;
  std::pair last(low, first);
  double place = std::clamp(guess, std::min(tolerance, most), most);
  for (int k = 0; k < kMostTries; ++k) {
    const double value = distance(place);
    // A run that starts on the switch has a zero there too, from which the secant must be kept away.
    const bool recedes = value > at_low || value == first;
    if (value > 0) {
      if (place == most) return std::nullopt;
      low = place;
      at_low = value;
    } else {
      high = place;
      is_bracketed = true;
    }
    const double slope = (value - last.second) / (place - last.first);
    const double next = place - value / slope;
    if (std::isfinite(value)) last = {place, value};
    const bool is_inside = !recedes && slope < 0 && next >= low && next <= high;
    if (is_inside && std::abs(next - place) <= tolerance - rounding / slope) return Root{next, -rounding / slope};
    if (high - low <= tolerance) break;
    const double fallback = is_bracketed ? (low + high) / 2 : most;
    place = is_inside ? next : fallback;
  }
  return Root{low > 0 ? low : high / 2, 0};
}

}  // namespace

std::unique_ptr<SwitchWatch> SwitchWatch::of(const std::shared_ptr<const Method>& method,
                                             const ParameterValues& parameters) {
  return method->switches() != nullptr ? std::make_unique<SwitchWatch>(method, parameters) : nullptr;
}

SwitchWatch::SwitchWatch(std::shared_ptr<const Method> method, const ParameterValues& parameters)
    : method_(std::move(method)),
      stepper_(method_, parameters),
      gauge_(*method_, parameters),
      lookout_(gauge_),
      sides_(gauge_),
      passage_(gauge_) {}

// A short look ahead shows the few switches that deserve their exact rates.
std::optional<SwitchWatch::Ahead> SwitchWatch::nearest_ahead(Point start, const Outlook& outlook) {
  const double scale = scale_of(outlook);
  gauge_.measure(start, field_);
  end_.assign(start, gauge_.plan().record_size());
  gauge_.drift(field_, scale / 128, end_);
  const std::array<Point, 2> points{start, end_};
  std::optional<Ahead> nearest;
  gauge_.for_each(points.data(), points.size(), [&](Switch of, const Gauge::Values& a) {
    if (const Spline* table = of.argument().table) {
      of.level = std::clamp(a[1], table->knots().front(), table->knots().back());
      if (of.level == a[1]) return;
    } else if (side_of(a[0]) == side_of(a[1])) {
      return;
    }
    gauge_.measure(of, start, slopes_);
    const double rate = side_of(scale) * slopes_.rate(field_.rates);
    if (!(std::abs(rate * scale) > Sides::kClearOfRounding * slopes_.rounding) || std::isinf(rate)) return;
    const Ahead ahead{of, side_of(rate), -slopes_.value / rate,
                      slopes_.rounding / std::abs(rate) + Sides::kLeastTime * std::abs(outlook.h)};
    const bool is_ahead = of.argument().table != nullptr ? ahead.side == side_of(a[1] - of.level) : ahead.time >= 0;
    if (!is_ahead || ahead.time > std::max(reach_of(outlook), 4 * kMargin * ahead.rounding)) return;
    if (!nearest || ahead.time < nearest->time) nearest = ahead;
  });
  return nearest;
}

// A damped motion across a kink that attracts from both sides, as that of abs(x) does, crosses it ever faster. The run
// ends once it has become thousands of times faster than it was, unless the end of the call is near.
void SwitchWatch::check_chatter(const Ahead& ahead, Point start, const Outlook& outlook) {
  constexpr double kMostQuickening = 0x1p-11;
  constexpr double kMostReturns = 1e4;
  if (!ahead.of.argument().is_of_state()) return;
  gauge_.measure(ahead.of, start, slopes_);
  const double speed = slopes_.rate(field_.rates);
  sides_.stand_on(ahead.of, start, scale_of(outlook));
  // The first hop onto the switch is taken, so that an event can stop the run there.
  if (outlook.has_hopped && ahead.of.argument().may_jump && gauge_.has_poles() && sides_.drive(ahead.side) < 0) {
    throw sides_.sticking();
  }
  const double quick = std::min(kMostQuickening * outlook.longest, std::abs(outlook.left) / kMostReturns);
  if (quick > 0 && sides_.time_of_return(ahead.side, speed) < quick &&
      sides_.time_of_return(-ahead.side, speed) < quick) {
    throw sides_.sticking();
  }
}

std::optional<SwitchWatch::Hop> SwitchWatch::hop(Point start, const Outlook& outlook) {
  const std::optional<Ahead> ahead = switches().hamiltonian() ? nearest_ahead(start, outlook) : std::nullopt;
  if (!ahead) return std::nullopt;
  const Switch& of = ahead->of;
  const double left = std::abs(outlook.left);
  double size = std::max(ahead->time, 0.0) + 2 * ahead->rounding;
  if (of.is_end_of_table()) {
    if (left > size + 16 * ahead->rounding) {
      throw failure_at(gauge_.plan(), start, CONTACT_ERROR_OUTSIDE_BOX, leaving_table(switches(), of));
    }
    size = left;
  } else {
    check_chatter(*ahead, start, outlook);
  }
  const double h = std::copysign(std::min(size, left), outlook.left);
  start_.assign(start, gauge_.plan().record_size());
  end_ = start_;
  gauge_.leap(field_, h, end_);
  if (!std::all_of(end_.record.begin(), end_.record.end(), [](double value) { return std::isfinite(value); })) {
    return std::nullopt;
  }
  if (size < left && of.argument().is_of_state() && side_of(gauge_.value(of, end_)) != ahead->side) {
    sides_.stand_on(of, end_, outlook.h);
    end_ = sides_.beside(ahead->side);
  }
  return Hop{of, h, start_.record.data(), passage_.settle(start_, end_, outlook.h)};
}

std::optional<Transit> SwitchWatch::foresee_in_time(Point start, double h) {
  if (!switches().has_any_of_time()) return std::nullopt;
  std::array<Point, Gauge::kMaxPoints> points{};
  for (std::size_t k = 0; k < points.size(); ++k)
    points[k] = {start.t + static_cast<double>(k) * (h / kIntervals), start.record};
  return lookout_.look(points.data(), true).first;
}

std::optional<Transit> SwitchWatch::foresee(Point start, double h) {
  if (!switches().hamiltonian()) return std::nullopt;
  gauge_.measure(start, field_);
  for (std::size_t k = 0; k < spots_.size(); ++k) {
    spots_[k].assign(start, gauge_.plan().record_size());
    gauge_.drift(field_, static_cast<double>(k) * (h / kIntervals), spots_[k]);
  }
  return lookout_.look(points_of(spots_).data(), false).first;
}

double SwitchWatch::aim(const Transit& crossing, Point start, const Point* samples, double h, const Outlook& outlook) {
  const Switch& of = crossing.of;
  const double part = std::abs(h) / kIntervals;
  const double to_sample = static_cast<double>(crossing.sample) * part;
  const double done = samples != nullptr ? to_sample : 0;
  const Point from = samples != nullptr ? samples[crossing.sample] : start;
  const auto distance = [&](double size) {
    const double tau = std::copysign(size, h);
    const double* record = of.argument().is_of_state() ? stepper_.attempt(from.record, from.t, tau) : from.record;
    if (record == nullptr && stepper_.was_refused()) stepper_.fail();
    return record == nullptr ? NAN : crossing.side * gauge_.value(of, {from.t + tau, record});
  };
  gauge_.measure(of, from, slopes_);
  const double reach = reach_of(outlook);
  const double guess = to_sample - done + crossing.share * part;
  const double tolerance = of.is_inner_knot() ? 0x1p-22 * (done + guess) : reach / 32;
  const std::optional<Root> root =
      first_zero(distance, std::max(crossing.side * slopes_.value, 0.0), guess,
                 samples != nullptr ? 1.25 * part : std::abs(h), tolerance, slopes_.rounding);
  // A method that feels the far side of a jump may stall short of it, so the forecast is then trusted for most of the
  // way.
  if (!root) return samples == nullptr && of.argument().may_jump && guess > reach ? 0.75 * guess : HUGE_VAL;
  const double size = done + root->place - (of.is_inner_knot() ? 0 : reach / 8 + kMargin * root->rounding);
  return size > reach / 2 ? size : HUGE_VAL;
}

const double* SwitchWatch::release(Point start, const Point* samples, const Outlook& outlook, bool is_in_trouble) {
  constexpr std::size_t kMostTried = 4;
  if (!switches().hamiltonian()) return start.record;
  resting_.clear();
  const std::size_t count = samples != nullptr ? Gauge::kMaxPoints : 1;
  gauge_.for_each(samples != nullptr ? samples : &start, count, [&](const Switch& of, const Gauge::Values& g) {
    const bool is_still = count > 1 && std::all_of(g.begin(), g.end(), [&g](double value) { return value == g[0]; });
    if (of.argument().table != nullptr || !of.argument().is_of_state() || is_still || resting_.size() == kMostTried)
      return;
    gauge_.measure(of, start, slopes_);
    if (std::abs(slopes_.value) <= 4 * slopes_.rounding) resting_.push_back(of);
  });

  Point now = start;
  for (const Switch& of : resting_) {
    const double own = side_of(gauge_.value(of, now));
    sides_.stand_on(of, now, scale_of(outlook));
    const std::optional<double> side = sides_.way_out(own);
    if (!side && is_in_trouble) throw sides_.sticking();
    if (!side || *side == own || *side == 0 || sides_.moves_freely()) continue;
    end_ = sides_.beside(*side);
    released_.assign({now.t, passage_.settle(now, end_, outlook.h)}, gauge_.plan().record_size());
    now = released_;
  }
  return now.record;
}

const double* SwitchWatch::step_through(Point start, double h) {
  const std::size_t size = gauge_.plan().record_size();
  reached_.assign(start, size);
  Outlook outlook{h, h};
  const auto go = [&](double tau, const double* end) {
    outlook.left -= tau;
    reached_.assign({start.t + (h - outlook.left), end}, size);
  };
  for (std::size_t tries = 0; outlook.left != 0; ++tries) {
    const bool may_part = tries < 64 + 8 * switches().count();
    const std::optional<Hop> over = may_part ? hop(reached_, outlook) : std::nullopt;
    outlook.has_hopped = over.has_value();
    if (over) {
      go(over->h, over->end);
      continue;
    }
    double tau = outlook.left;
    const double* end = stepper_.attempt(reached_.record.data(), reached_.t, tau);
    std::optional<Transit> crossing;
    if (end != nullptr && may_part) {
      for (std::size_t k = 0; k < spots_.size(); ++k) {
        passage_.interpolate(reached_, {reached_.t + tau, end}, static_cast<double>(k) / kIntervals, spots_[k]);
      }
      crossing = lookout_.look(points_of(spots_).data(), false).first;
    }
    // A method may also stall just short of a jump that leads back.
    if (!crossing && may_part && (end == nullptr || switches().may_jump())) crossing = foresee(reached_, tau);
    if (crossing) {
      tau = std::copysign(std::min(std::abs(tau), aim(*crossing, reached_, nullptr, tau, outlook)), tau);
      end = stepper_.attempt(reached_.record.data(), reached_.t, tau);
    }
    if (end == nullptr) return nullptr;
    go(tau, passage_.settle(reached_, {reached_.t + tau, end}, h));
  }
  return reached_.record.data();
}

// Whether the present rates would take the run across a switch on which H may jump, within the time h.
bool SwitchWatch::heads_for_jump(Point start, double h) {
  gauge_.measure(start, field_);
  end_.assign(start, gauge_.plan().record_size());
  gauge_.drift(field_, h, end_);
  return passage_.inspect(start, end_, h);
}

bool SwitchWatch::must_check(Point start, double t_end, bool is_tracked) {
  if (!switches().concern_fixed_steps(is_tracked)) return false;
  if (switches().may_jump() || !switches().are_tables_clocked()) return true;
  bool must = false;
  const std::array<Point, 2> ends{start, Point{t_end, start.record}};
  gauge_.for_each(ends.data(), ends.size(), [&](const Switch& of, const Gauge::Values& a) {
    const Spline* table = of.argument().table;
    must = must || (table == nullptr ? is_tracked : !table->covers(a[0]) || !table->covers(a[1]));
  });
  return must;
}

const double* SwitchWatch::check_fixed(Point start, Point end, double h, Variations* variations) {
  passage_.check_tables(start, start);
  passage_.check_tables(start, end);
  const bool refracts =
      switches().may_jump() && (passage_.inspect(start, end, h) || (gauge_.has_poles() && heads_for_jump(start, h)));
  if (refracts) end.record = step_through(start, h);
  if (end.record == nullptr) fail();
  if (variations != nullptr) passage_.carry(start, end, h, *variations, false);
  return end.record;
}

}  // namespace contact
