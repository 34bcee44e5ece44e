#include "run/switches/passage.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "run/switches/sighting.hpp"
#include "symbolic/rounding.hpp"

namespace contact {

std::string leaving_table(const Switches& switches, const Switch& end) {
  const Spline& table = *end.argument().table;
  return fmt::format("the run leaves the range of {}, since {} goes {} {}; give the table more points",
                     table.range_text(), switches.text_of(end.argument()),
                     end.level == table.knots().front() ? "below" : "beyond", end.level);
}

void Passage::check_tables(Point start, Point point) {
  if (!gauge_->switches().has_tables()) return;
  gauge_->for_each(&point, 1, [&](Switch of, const Gauge::Values& arguments) {
    const Spline* table = of.argument().table;
    if (table == nullptr || table->covers(arguments[0]) || std::isnan(arguments[0])) return;
    of.level = std::clamp(arguments[0], table->knots().front(), table->knots().back());
    gauge_->measure(of, point, slopes_);
    if (std::abs(slopes_.value) <= 4 * slopes_.rounding) return;
    const std::string cause = point.record != start.record ? leaving_table(gauge_->switches(), of)
                                                           : fmt::format("{} is {}, which is outside the range of {}",
                                                                         gauge_->switches().text_of(of.argument()),
                                                                         arguments[0], table->range_text());
    throw failure_at(gauge_->plan(), start, CONTACT_ERROR_OUTSIDE_BOX, cause);
  });
}

void Passage::interpolate(Point start, Point end, double share, Spot& spot) const {
  spot.assign(start, gauge_->plan().record_size());
  spot.t += share * (end.t - start.t);
  for (std::size_t i = 0; i < gauge_->plan().state_size(); ++i)
    spot.record[i] += share * (end.record[i] - start.record[i]);
}

// The rule of false position, with a bisection for every third try.
void Passage::find_zero(const Passed& passed, Point start, Point end) {
  constexpr int kMostTries = 160;
  std::array shares{0.0, 1.0};
  std::array values{passed.before, passed.after};
  for (int k = 0; k < kMostTries; ++k) {
    const double part = k % 3 == 2 ? 0.5 : values[0] / (values[0] - values[1]);
    const double share = shares[0] + part * (shares[1] - shares[0]);
    interpolate(start, end, share, zero_);
    gauge_->measure(passed.of, zero_, slopes_);
    const double way = slopes_.along(end.record) - slopes_.along(start.record) + slopes_.by_time * (end.t - start.t);
    if (!(std::abs(slopes_.value) > slopes_.rounding + 2 * kEpsilon * std::abs(way))) return;
    const std::size_t replaced = side_of(slopes_.value) == side_of(passed.before) ? 0 : 1;
    shares[replaced] = share;
    values[replaced] = slopes_.value;
  }
}

// Calls deal(passed) for each surface, with sides_ standing on it. Several switches may be one surface, as those of
// abs(x) and heaviside(−2x) are. One on which H may jump then stands for them all.
template <class Deal>
void Passage::for_each_passed(Point start, Point end, double h, bool only_jumps, Deal deal) {
  passed_.clear();
  const std::array points{start, end};
  gauge_->for_each(points.data(), points.size(), [&](const Switch& of, const Gauge::Values& g) {
    const bool counts = only_jumps ? of.argument().may_jump : of.argument().table == nullptr;
    if (counts && side_of(g[0]) != side_of(g[1]) && std::isfinite(g[0] - g[1])) passed_.push_back({of, g[0], g[1]});
  });
  std::stable_partition(passed_.begin(), passed_.end(), [](const Passed& p) { return p.of.argument().may_jump; });
  for (auto passed = passed_.begin(); passed != passed_.end(); ++passed) {
    find_zero(*passed, start, end);
    sides_.stand_on(passed->of, zero_, h);
    deal(*passed);
    other_side_ = sides_.beside(-1);
    const Point this_side = sides_.beside(1);
    const auto is_same_surface = [&](const Passed& other) {
      return side_of(gauge_->value(other.of, this_side)) != side_of(gauge_->value(other.of, other_side_));
    };
    passed_.erase(std::remove_if(passed + 1, passed_.end(), is_same_surface), passed_.end());
  }
}

bool Passage::cross_all(Point start, Point end, double h, double* record) {
  bool refracts = false;
  for_each_passed(start, end, h, true, [&](const Passed& passed) {
    if (passed.before == 0) {
      sides_.leave(side_of(passed.after));
    } else {
      refracts = sides_.cross(side_of(passed.before), record) || refracts;
    }
  });
  return refracts;
}

const double* Passage::settle(Point start, Point end, double h) {
  check_tables(start, end);
  if (!gauge_->switches().may_jump()) return end.record;
  end_.assign(end, gauge_->plan().record_size());
  return cross_all(start, end, h, end_.record.data()) ? end_.record.data() : end.record;
}

bool Passage::inspect(Point start, Point end, double h) {
  int budget = 256;
  return inspect_part(start, end, h, budget);
}

// The line is halved where an argument may dip through zero, and where it has a kink of its own, as w − abs(x) has.
bool Passage::inspect_part(Point start, Point end, double h, int& budget) {
  Spot middle;
  interpolate(start, end, 0.5, middle);
  const std::array<Point, 3> points{start, middle, end};
  bool has_passed = false;
  bool may_hide = false;
  gauge_->for_each(points.data(), points.size(), [&](const Switch& of, const Gauge::Values& g) {
    if (of.argument().table != nullptr || !of.argument().is_of_state()) return;
    const bool differs = side_of(g[0]) != side_of(g[2]);
    const std::array distances{std::abs(g[0]), std::abs(g[1]), std::abs(g[2])};
    has_passed = has_passed || (differs && of.argument().may_jump);
    if (!of.argument().may_jump) {
      may_hide = may_hide || differs;
    } else if (!differs) {
      may_hide = may_hide || side_of(g[1]) != side_of(g[0]) || roughness_of_dip(distances.data(), 3, 0) > 1;
    }
  });
  constexpr double kShortest = 0x1p-40;
  if (!may_hide || --budget < 0 || std::abs(end.t - start.t) <= kShortest * std::abs(h)) {
    return has_passed && cross_all(start, end, h, nullptr);
  }
  const bool in_first_half = inspect_part(start, middle, h, budget);
  return inspect_part(middle, end, h, budget) || in_first_half;
}

void Passage::carry(Point start, Point end, double h, Variations& variations, bool may_change) {
  if (!gauge_->switches().hamiltonian()) return;
  for_each_passed(start, end, h, false, [&](const Passed& passed) {
    if (passed.before != 0) sides_.carry(side_of(passed.before), variations, may_change);
  });
}

}  // namespace contact
