#include "callbacks/check.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "error/error.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

using Kind = Callback::Kind;
using Numbers = std::vector<double>;

constexpr double kTolerance = 1e-6;      // relative; the differences are accurate to several more digits
constexpr double kLeastFraction = 1e-5;  // the finest spacing, as a fraction of its scale

// A derivative from finite differences, with a bound on the error of that estimate.
struct Estimate {
  double value = 0;
  double error = std::numeric_limits<double>::infinity();

  Estimate widened() const { return {value, error + kTolerance * std::abs(value)}; }

  void add(double weight, Estimate term) {
    value += weight * term.value;
    error += std::abs(weight) * term.widened().error;
  }
};

class Check {
 public:
  Check(const Callback& callback, const Vocabulary& names, double t, double h, const Numbers& z)
      : callback_(callback), names_(names), t_(t), h_(h), n_(z.size() / 2), places_(callback.places(n_)) {
    for (const std::size_t place : places_) y_.push_back(z[place]);
    output_ = outputs_of(callback);
    if (callback.second != nullptr) second_ = outputs_of(callback.derivative());
  }

  void run() const {
    for (std::size_t j = 0; j < y_.size(); ++j) {
      const std::vector<Estimate> slopes = differences(j);
      if (callback_.kind == Kind::symplectic || callback_.kind == Kind::flow) {
        check_form(j, slopes);
        continue;
      }
      const std::size_t values = callback_.values(y_.size());
      for (std::size_t i = 0; i < values; ++i) {
        compare(output_[values + j * values + i], slopes[i].widened(), j,
                values == 1 ? "the derivative" : fmt::format("the derivative of component {}", i + 1));
      }
      const std::size_t firsts = values * y_.size();
      for (std::size_t i = 0; i < firsts && !second_.empty(); ++i) {
        compare(second_[firsts + j * firsts + i], slopes[values + i].widened(), j,
                fmt::format("the second derivative{} by {} and",
                            values == 1 ? "" : fmt::format(" of component {}", i % values + 1), name_of(i / values)));
      }
    }
  }

 private:
  Numbers outputs_of(const Callback& callback) const {
    Numbers output(callback.outputs(y_.size()));
    const contact_status status = callback.run(t_, h_, y_.data(), y_.size(), output.data());
    if (status != CONTACT_OK) throw Error(status, "{}", callback.explain(status));
    return output;
  }

  // These methods give no derivatives, but their maps must obey an identity, whose component along y_j is checked here.
  // A symplectic map has dG = p̄·dx̄ − p·dx, and a contact map has dū − p̄·dx̄ = c(du − p·dx).
  void check_form(std::size_t j, const std::vector<Estimate>& slopes) const {
    const std::size_t first_p = y_.size() - n_;
    Estimate form{0, 0};
    for (std::size_t i = 0; i < n_; ++i) form.add(-output_[first_p + i], slopes[i]);
    const double old_p = j < n_ ? y_[first_p + j] : 0;
    if (callback_.kind == Kind::symplectic) {
      form.add(1, slopes.back());
      compare(-old_p, form, j, "G does not fit the map: dG less the new p.dx should be -p.dx, so its component");
    } else {
      form.add(1, slopes[n_]);
      compare(output_.back() * (j == n_ ? 1 : -old_p), form, j,
              "the map is not contact with its c: the new du - p.dx should be c times the old, so its component");
    }
  }

  void compare(double given, Estimate expected, std::size_t j, const std::string& what) const {
    if (std::abs(given - expected.value) <= expected.error) return;
    throw Error(CONTACT_ERROR_DERIVATIVE, "{}: {} by {} is {:.9g}, but differences give {:.9g}", callback_.name, what,
                name_of(j), given, expected.value);
  }

  std::string name_of(std::size_t j) const { return names_.variable(places_[j]); }

  // Estimates the derivative of every output by y_j. The scale on which the callback varies is not known. So several
  // spacings are tried, and each output keeps the estimate with the least error.
  std::vector<Estimate> differences(std::size_t j) const {
    std::vector<Estimate> best(output_.size());
    bool any = false;
    for (const double scale : {std::abs(y_[j]), 1.0}) {
      for (const double fraction : {1e-3, kLeastFraction})
        any = (scale > 0 && improve(best, j, scale * fraction)) || any;
    }
    if (!any) {
      throw Error(CONTACT_ERROR_NOT_FINITE, "{} fails right beside this state, along {}; check it at another",
                  callback_.name, name_of(j));
    }
    return best;
  }

  // Takes central differences at this spacing and at twice it, and extrapolates them by Richardson's rule. An estimate
  // replaces the one in `best` if its error is smaller. Returns false if the callback fails at one of the points.
  bool improve(std::vector<Estimate>& best, std::size_t j, double spacing) const {
    std::vector<Numbers> samples;
    for (const double multiple : {-2, -1, 1, 2}) {
      Numbers y = y_;
      y[j] += multiple * spacing;
      Numbers& sample = samples.emplace_back(output_.size());
      if (callback_.run(t_, h_, y.data(), y.size(), sample.data()) != CONTACT_OK) return false;
    }
    for (std::size_t i = 0; i < best.size(); ++i) {
      const double near = (samples[2][i] - samples[1][i]) / (2 * spacing);
      const double far = (samples[3][i] - samples[0][i]) / (4 * spacing);
      const double size = std::max(std::abs(samples[0][i]), std::abs(samples[3][i])) + std::abs(near * y_[j]);
      const double error = 4 * std::abs(near - far) + 64 * kEpsilon * size / spacing;
      const Estimate estimate{near + (near - far) / 3, error};

      // A spacing that is small only because y_j is small may be too fine to change the output, as with exp(x) - 1 at
      // x = 1e-20. That is no evidence of a zero derivative.
      const auto is_unchanged = [&](const Numbers& sample) { return sample[i] == output_[i]; };
      if (spacing < kLeastFraction && std::all_of(samples.begin(), samples.end(), is_unchanged)) continue;

      // In SI units, a spacing beyond the size of y_j may leap over a whole molecule, and find a flat function with a
      // tiny error. Such a spacing counts only if its samples lie on a parabola through the value at y_j, and if it
      // agrees with the finer spacings.
      if (y_[j] != 0 && spacing > std::abs(y_[j]) / 4) {
        const auto rise = [&](std::size_t k) { return samples[k][i] - output_[i]; };
        const double misfit = std::abs(rise(1) + rise(2) - (rise(0) + rise(3)) / 4);
        if (misfit > (std::abs(rise(0)) + std::abs(rise(3))) / 8 + 64 * kEpsilon * size) continue;
        if (std::abs(estimate.value - best[i].value) > 100 * best[i].error + error) continue;
      }
      if (error < best[i].error) best[i] = estimate;
    }
    return true;
  }

  const Callback& callback_;
  const Vocabulary& names_;
  double t_;
  double h_;
  std::size_t n_;
  std::vector<std::size_t> places_;
  Numbers y_;
  Numbers output_;
  Numbers second_;  // the outputs of the second derivatives, if there are any
};

}  // namespace

void check_derivatives(const Callback& callback, const Vocabulary& names, double t, double h,
                       const std::vector<double>& z) {
  Check(callback, names, t, h, z).run();
}

}  // namespace contact
