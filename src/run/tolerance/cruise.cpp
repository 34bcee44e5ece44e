#include "run/tolerance/cruise.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "symbolic/rounding.hpp"

namespace contact {
namespace {

// The first attempt, as a share of the way. contact.h promises less than a thousandth. The
// odd digits make it unlikely to be a multiple of a period of H.
constexpr double kFirstShare = 9.43060285568e-4;

}  // namespace

std::optional<Cruise> Cruise::of(const Method& method, bool of_ensemble) {
  std::shared_ptr<const PilotSource> kernel = method.piloting_kernel(of_ensemble);
  if (!kernel) return std::nullopt;
  return Cruise(method, std::move(kernel));
}

Cruise::Cruise(const Method& method, std::shared_ptr<const PilotSource> kernel)
    : kernel_(std::move(kernel)),
      pilot_(kernel_->start_pilot()),
      launched_(pilot_->lanes()),
      before_(pilot_->parts() * method.plan().record_size()),
      after_(method.plan().record_size()) {
  for (std::size_t lane = 0; lane < lanes(); ++lane) pilot_->set(Port::tolerance, lane, *method.tolerance());
}

void Cruise::launch(std::size_t lane, const double* record, const Clock& clock, const Pace& pace,
                    const Voyage& voyage) {
  const Clock start = clock.rebased();
  const double next = pace.next > 0 ? pace.next : kFirstShare * std::abs(clock.left_to(voyage.t_end, 0));
  const double watch =
      voyage.sample ? std::abs(voyage.t_end - *voyage.sample) + 16 * start.rounding_at(voyage.t_end) : 0;
  launched_[lane] = static_cast<double>(std::min(voyage.steps, Clock::kMaxSteps));
  pilot_->set_kept(lane, record);
  for (const auto& [port, value] : {std::pair{Port::live, 1.0},
                                    {Port::t_end, voyage.t_end},
                                    {Port::limit, voyage.limit > 0 ? voyage.limit : std::numeric_limits<double>::max()},
                                    {Port::budget, launched_[lane]},
                                    {Port::watch, watch},
                                    {Port::origin, start.origin},
                                    {Port::rest, start.rest},
                                    {Port::next, next},
                                    {Port::ideal, pace.ideal},
                                    {Port::longest, pace.longest},
                                    {Port::scale, pace.scale},
                                    {Port::rejections, 0}}) {
    pilot_->set(port, lane, value);
  }
}

void Cruise::clear(std::size_t lane) {
  pilot_->set(Port::halt, lane, 0);
  pilot_->set(Port::live, lane, 0);
}

std::optional<ChosenStep> Cruise::land(std::size_t lane, double* record, Clock& clock, Pace& pace, std::size_t& steps) {
  const auto get = [&](Port port) { return pilot_->get(port, lane); };
  const auto halt = static_cast<Halt>(get(Port::halt));
  clear(lane);
  pilot_->get_kept(lane, after_.data(), before_.data());
  landed_ = lane;

  // After the kernel has given up, the start of its last attempt is where it stands.
  const Pace next_pace{get(Port::next), get(Port::ideal), get(Port::longest), get(Port::scale)};
  const auto passed = static_cast<std::size_t>(launched_[lane] - get(Port::budget)) - (halt == Halt::gave_up ? 0 : 1);
  if (passed > 0) {
    std::copy_n(before_.begin(), after_.size(), record);
    clock = clock_of(lane, Port::origin_before, Port::rest_before);
    pace = next_pace;
    steps -= passed;
  }
  if (halt == Halt::gave_up) return std::nullopt;

  const bool is_last = halt == Halt::arrived;
  const Clock after = is_last ? Clock(get(Port::t_end)) : clock_of(lane, Port::origin, Port::rest);
  const double h = get(Port::h);
  const std::size_t parts = pilot_->parts();
  const Stride stride{
      get(Port::t), h,          h / static_cast<double>(parts), parts, after_.size(), before_.data(), after_.data(),
      clock.now(),  after.now()};
  return ChosenStep{stride, h, after, next_pace, is_last};
}

void Cruise::find_floors(std::vector<double>& floors) const {
  pilot_->get_noise(landed_, floors.data());
  for (std::size_t i = 0; i + kKeptTallies < after_.size(); ++i) {
    floors[i] += 4 * kEpsilon * std::max(std::abs(before_[i]), std::abs(after_[i])) + kNearUnderflow;
  }
}

Clock Cruise::clock_of(std::size_t lane, Port origin, Port rest) const {
  Clock clock(pilot_->get(origin, lane));
  clock.rest = pilot_->get(rest, lane);
  return clock;
}

}  // namespace contact
