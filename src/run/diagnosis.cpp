#include "run/diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "symbolic/print.hpp"

namespace contact {
namespace {

// The whole of a small state, and the largest components of a large one.
std::string state_text(const Plan& plan, const std::vector<double>& record) {
  constexpr std::size_t kMostShown = 5;
  std::vector<std::size_t> shown(plan.state_size());
  std::iota(shown.begin(), shown.end(), 0);
  std::stable_sort(shown.begin(), shown.end(),
                   [&](std::size_t a, std::size_t b) { return std::abs(record[a]) > std::abs(record[b]); });
  shown.resize(std::min(shown.size(), kMostShown));
  std::sort(shown.begin(), shown.end());
  std::string text;
  for (const std::size_t i : shown) text += fmt::format("{} = {:.4g}, ", to_text(plan.program.slots[i]), record[i]);
  return text;
}

}  // namespace

contact_status Diagnosis::examine(const double* record, const std::vector<double>& parameters, double t, double h) {
  record_.assign(record, record + plan_.program.kept());
  t_ = t;
  h_ = h;
  failure_ = replay_.step(record_, parameters, t, h);
  return failure_ && failure_->blew_up ? CONTACT_ERROR_BLOW_UP : CONTACT_ERROR_NOT_FINITE;
}

std::string Diagnosis::message() const {
  const std::string start = fmt::format("step from t = {} failed", t_);
  const std::string values = fmt::format("({}h = {})", state_text(plan_, record_), h_);
  // The replay rounds a little differently from the kernel, and may scrape through where the kernel did not.
  if (!failure_)
    return fmt::format("{}: a value is not finite, at the very edge of the domain {}; use a smaller h", start, values);
  if (failure_->routine >= plan_.pieces.size()) {
    return fmt::format("{}: the conformal factor of the step is not finite {}; use a smaller h", start, values);
  }
  const std::string& piece = plan_.program.routines[failure_->routine].name;
  if (failure_->blew_up) {
    return fmt::format("{}: the flow of \"{}\" blows up within the step {}; use a smaller h", start, piece, values);
  }
  return fmt::format(
      "{}: the flow of \"{}\" gives a value that is not finite {}; use a smaller h, and check that H and its "
      "derivatives are defined there, with these parameters",
      start, piece, values);
}

}  // namespace contact
