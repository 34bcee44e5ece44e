#include "run/members/attendant.hpp"

#include <cmath>
#include <limits>
#include <utility>

namespace contact {

void FirstMessage::keep(std::size_t of_member, const std::string& text) {
  if (text.empty() || (!message.empty() && member <= of_member)) return;
  message = text;
  member = of_member;
}

Attendant::Attendant(const Method& method, const Study& study) {
  const std::size_t count = method.plan().graph().parameters().size();
  parameters.shared.assign(count, std::numeric_limits<double>::quiet_NaN());
  parameters.each.resize(count);
  for (const Event& event : study.events) events.add(method, event);
  if (study.variations.kind != Tracking::none) sensitivity_.emplace(method, study.variations);
}

bool Attendant::turn_to(Members& members, const ParameterValues& all, std::size_t member) noexcept {
  member_ = member;
  bool differs = false;
  for (std::size_t i = 0; i < parameters.shared.size(); ++i) {
    const double value = all.of(i, member);
    const double before = std::exchange(parameters.shared[i], value);
    differs = differs || before != value || std::signbit(before) != std::signbit(value);
  }
  if (!events.empty()) events.set_marks(members.marks_of(member));
  if (sensitivity_) {
    sensitivity_->variations().unpack(members.variations_of(member));
    if (differs) sensitivity_->forget_parameters();
  }
  return differs;
}

void Attendant::give_back(Members& members, std::size_t first_new_zero) noexcept {
  if (!events.empty()) events.get_marks(members.marks_of(member_));
  if (sensitivity_) sensitivity_->variations().pack(members.variations_of(member_));
  for (std::size_t i = first_new_zero; i < events.log.size(); ++i) events.log[i].member = member_;
}

void Attendant::hand_in_zeros(Members& members) {
  for (; !events.log.empty(); events.log.pop_front()) {
    members.zeros.push_back(std::move(events.log.front()));
    members.are_zeros_sorted = false;
  }
}

}  // namespace contact
