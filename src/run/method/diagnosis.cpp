#include "run/method/diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

#include "backend/kernels.hpp"
#include "formula/lagrangian.hpp"
#include "plan/derived/description.hpp"

namespace contact {

std::string state_text(const Plan& plan, const double* record) {
  constexpr std::size_t kMostShown = 5;
  std::vector<std::size_t> shown(plan.state_size());
  std::iota(shown.begin(), shown.end(), 0);
  std::stable_sort(shown.begin(), shown.end(),
                   [&](std::size_t a, std::size_t b) { return std::abs(record[a]) > std::abs(record[b]); });
  shown.resize(std::min(shown.size(), kMostShown));
  std::sort(shown.begin(), shown.end());
  std::string text;
  for (const std::size_t i : shown) {
    text += fmt::format("{}{} = {:.4g}", text.empty() ? "" : ", ", plan.graph().vocabulary().variable(i), record[i]);
  }
  return text;
}

contact_status Diagnosis::examine(const double* record, const std::vector<double>& parameters, double t, double h,
                                  Fault fault) {
  record_.assign(record, record + plan_.record_size());
  parameters_ = parameters;
  t_ = t;
  h_ = h;
  routine_.reset();
  fault_ = fault;
  if (fault.status != CONTACT_OK) return fault.status;
  fault_.status = CONTACT_ERROR_NOT_FINITE;
  if (!replay_) replay_ = make_replay(plan_.step());
  if (const std::optional<Replay::Failure> failure = replay_->step(record_, parameters, t_, h_)) {
    routine_ = failure->routine;
    fault_ = failure->fault;
  }
  return fault_.status;
}

std::string Diagnosis::message() const {
  const std::string start =
      fmt::format("step from t = {} failed ({}, h = {}): ", t_, state_text(plan_, record_.data()), h_);
  if (fault_.status == CONTACT_ERROR_MEMORY) return start + "out of memory";
  if (is_mass_singular(plan_.graph(), parameters_, t_, record_.data())) return start + std::string(kSingularMass);
  if (fault_.procedure != nullptr) return start + fault_.procedure->explain(fault_.status);
  // The replay rounds a little differently from the kernel, and may scrape through where the kernel did not.
  if (!routine_) return start + "a value is not finite, at the very edge of the domain; use a smaller h";
  if (fault_.status == CONTACT_ERROR_OUTSIDE_BOX) {
    Box left;
    std::copy_if(plan_.box.begin(), plan_.box.end(), std::inserter(left, left.end()), [this](const auto& bound) {
      return record_[bound.first] < bound.second.low || record_[bound.first] > bound.second.high;
    });
    return start + fmt::format("the state is outside the box of the surrogate, which needs {}; use a larger box",
                               to_text(left, plan_.graph().vocabulary()));
  }
  if (*routine_ >= plan_.pieces.size()) {
    return start + "the conformal factor of the step is zero or not finite; use a smaller h";
  }

  const std::string& piece = plan_.pieces[*routine_].text;
  switch (fault_.status) {
    case CONTACT_ERROR_BLOW_UP:
      return start + fmt::format("the flow of \"{}\" blows up within the step; use a smaller h", piece);
    case CONTACT_ERROR_SINGULAR:
      return start +
             fmt::format(
                 "the step of x and u under \"{}\" has a singular Jacobian, or has folded over; use a smaller h",
                 piece);
    default:
      return start +
             fmt::format(
                 "the flow of \"{}\" gives a value that is not finite; use a smaller h, and check that H and its "
                 "derivatives are defined there, with these parameters",
                 piece);
  }
}

}  // namespace contact
