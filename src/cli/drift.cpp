#include "drift.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "table.hpp"

namespace cli {
namespace {

constexpr double kBad = 0.01;
constexpr double kAboveRounding = 1e-9;

}  // namespace

Drift::Drift(const std::string& formula, const contact::Integrator& run)
    : run_(run),
      value_(value_of_h(formula, run)),
      t_start_(run.time()),
      start_(run.evaluate(value_).front()),
      may_start_on_jump_(run.describe().find("\nkinks:") != std::string::npos) {}

// At rest, H may be all rounding. The mean rate of u then tells the size of its terms.
void Drift::look() {
  const contact::Conformal c = run_.conformal();
  const double factor = c.sign * std::exp(c.log_factor);
  const std::vector<double> values = run_.evaluate(value_ + "; u");
  if (std::exchange(may_start_on_jump_, false) && std::isnormal(factor)) start_ = values[0] / factor;
  const double expected = factor * start_;
  const double drift = std::abs(values[0] - expected);
  const double rounding = kAboveRounding * std::abs(values[1] / (run_.time() - t_start_));
  if (drift > std::max(kBad * std::max(std::abs(start_), std::abs(expected)), rounding)) {
    if (suspicious_.empty() || drift > suspicious_.back().drift) suspicious_.push_back({run_.time(), drift});
  }
  if (suspicious_.empty()) return;
  kinetic_sum_ += kinetic_scale();
  ++kinetic_looks_;
}

// H may be near 0 by the choice of its origin alone. So a drift must also be large beside the kinetic energy, for which
// p·∂H/∂p = u' + H stands.
double Drift::kinetic_scale() {
  try {
    const double kinetic = is_too_large_ ? 0 : std::abs(run_.evaluate("u' + " + value_).front());
    return std::isfinite(kinetic) ? kinetic : 0;
  } catch (const contact::Error& error) {
    if (error.status() != CONTACT_ERROR_LIMIT) throw;
    is_too_large_ = true;
    return 0;
  }
}

std::optional<std::string> Drift::note() const {
  const auto is_bad = [this](const Look& look) { return look.drift > kBad * kinetic_sum_ / kinetic_looks_; };
  const auto first = std::find_if(suspicious_.begin(), suspicious_.end(), is_bad);
  if (first == suspicious_.end() || (start_ == 0 && kinetic_sum_ == 0)) return std::nullopt;
  return fmt::format("note: H/c should stay constant, but it has drifted by more than {}% by t = {:.15g}", 100 * kBad,
                     first->t);
}

}  // namespace cli
