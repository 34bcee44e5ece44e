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

std::optional<Cruise> Cruise::of(const Method& method, bool of_ensemble, const Events* events,
                                 const Variations* variations) {
  std::shared_ptr<const PilotSource> kernel = variations == nullptr
                                                  ? method.piloting_kernel(of_ensemble)
                                                  : method.carrying_pilot(variations->carried(), of_ensemble);
  if (!kernel) return std::nullopt;
  Cruise cruise(method, std::move(kernel));
  if (const auto screen = events != nullptr ? events->screen(method, cruise.lanes() > 1) : nullptr) {
    for (const StepRows& rows : cruise.pilot_->rows()) cruise.screens_.emplace_back(screen, rows);
  }
  return cruise;
}

Cruise::Cruise(const Method& method, std::shared_ptr<const PilotSource> kernel)
    : kernel_(std::move(kernel)),
      pilot_(kernel_->start_pilot()),
      record_size_(method.plan().record_size()),
      launched_(pilot_->lanes()),
      before_(pilot_->parts() * pilot_->slots()),
      after_(pilot_->slots()),
      carried_before_(pilot_->slots() - record_size_) {
  for (std::size_t lane = 0; lane < lanes(); ++lane) pilot_->set(Port::tolerance, lane, *method.tolerance());
}

void Cruise::launch(std::size_t lane, const double* record, const Clock& clock, const Pace& pace, const Voyage& voyage,
                    const Variations* variations) {
  const Clock start = clock.rebased();
  const double next = pace.next > 0 ? pace.next : kFirstShare * std::abs(clock.left_to(voyage.t_end, 0));
  const double watch =
      voyage.sample ? std::abs(voyage.t_end - *voyage.sample) + 16 * start.rounding_at(voyage.t_end) : 0;
  launched_[lane] = static_cast<double>(std::min(voyage.steps, Clock::kMaxSteps));
  if (variations != nullptr) {
    variations->pack_carried(std::copy_n(record, record_size_, after_.data()));
    record = after_.data();
  }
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

void Cruise::run() {
  for (bool is_any = false; !is_any;) {
    is_any = pilot_->attempt();
    is_any = halt_where_unclear() || is_any;
  }
}

// Returns whether it has halted any lane. One whose attempt was rejected has not moved.
bool Cruise::halt_where_unclear() {
  bool is_any = false;
  for (std::size_t group = 0; group < screens_.size(); ++group) {
    const std::size_t count = lanes() / screens_.size();
    if (screens_[group].are_clear(count)) continue;
    for (std::size_t i = 0, lane = group * count; i < count; ++i, ++lane) {
      if (screens_[group].was_clear(i) || !is_busy(lane) || has_halted(lane) || pilot_->get(Port::rejections, lane) > 0)
        continue;
      pilot_->set(Port::halt, lane, static_cast<double>(Halt::paused));
      is_any = true;
    }
  }
  return is_any;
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
  // A stride wants the records of its parts with nothing between them.
  std::copy_n(before_.data() + record_size_, carried_before_.size(), carried_before_.begin());
  for (std::size_t part = 1; part < pilot_->parts() && !carried_before_.empty(); ++part) {
    for (std::size_t i = 0; i < record_size_; ++i) before_[part * record_size_ + i] = before_[part * after_.size() + i];
  }

  // After the kernel has given up, the start of its last attempt is where it stands.
  const Pace next_pace{get(Port::next), get(Port::ideal), get(Port::longest), get(Port::scale)};
  const auto passed = static_cast<std::size_t>(launched_[lane] - get(Port::budget)) - (halt == Halt::gave_up ? 0 : 1);
  if (passed > 0) {
    std::copy_n(before_.begin(), record_size_, record);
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
      get(Port::t), h,          h / static_cast<double>(parts), parts, record_size_, before_.data(), after_.data(),
      clock.now(),  after.now()};
  return ChosenStep{stride, h, after, next_pace, is_last};
}

void Cruise::find_floors(std::vector<double>& floors) const {
  pilot_->get_noise(landed_, floors.data());
  for (std::size_t i = 0; i + kKeptTallies < record_size_; ++i) {
    floors[i] += 4 * kEpsilon * std::max(std::abs(before_[i]), std::abs(after_[i])) + kNearUnderflow;
  }
}

Clock Cruise::clock_of(std::size_t lane, Port origin, Port rest) const {
  Clock clock(pilot_->get(origin, lane));
  clock.rest = pilot_->get(rest, lane);
  return clock;
}

}  // namespace contact
