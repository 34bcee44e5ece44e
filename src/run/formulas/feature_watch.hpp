// Finds out from a formula whether something narrow may lie between the states that a step has sampled.
//
// A pulse, a thin wall or a pole is always a function of an argument that is itself smooth: exp(a) with a = −(t/w)², or
// 1/b with b = x² + w². The function may look flat at every sample, but its argument shows from far away that it is
// heading for the feature. So each argument must be resolved by the samples, in the sense that suits its function:
//
//   sin, cos, tan         a moves by two radians at most from one sample to the next
//   exp, tanh and others  log √(1 + a²) bends little, so that a cannot dip toward 0 unseen; for exp, a bends little too
//   1/b, roots, log       log|b| bends little, so that b cannot dip toward 0 unseen
//
// The bend is the second difference. Steps that obey this close in on a feature geometrically, at a cost that is
// logarithmic in its width. A polynomial hides nothing, so from the inner functions outward nothing is hidden at all.
// Bounds by interval arithmetic would serve too, but they overestimate, as for the distance of two bodies that travel
// together.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "run/formulas/features.hpp"

namespace contact {

// How far samples are from resolving the formula. Each figure is at most 1 if they do, and grows about as the square
// of their spacing.
struct Roughness {
  double firm = 0;
  double at_kinks = 0;  // at zeros of a base where the formula stays bounded. No spacing ever resolves one of those
  bool is_near_removable = false;  // they are near a zero of a base that cancels, as that of sin(x)/x does
  bool ends_on_removable = false;  // the last of them is much nearer to it than to the one before
  bool is_lost = false;            // they start on a pole to within rounding, or such a zero has left no digits
};

// A base of a power that is about to vanish.
struct VanishingBase {
  enum class Kind : std::uint8_t { kink, cancelling, pole } kind;
  std::string text;  // "" within a long sum
};

// Looks at samples, on one thread.
class FeatureWatch {
 public:
  static constexpr std::size_t kMaxSamples = 7;

  explicit FeatureWatch(std::shared_ptr<const Features> features);

  bool empty() const { return features_->empty(); }

  // For 5 to kMaxSamples points. `places` tells where they lie on any scale, in rising order and about evenly spaced.
  Roughness look(const Point* points, const double* places, std::size_t count, const ParameterValues& parameters);

  // The base that shrinks fastest from one point to the other, if one shrinks by this share or is lost in rounding.
  std::optional<VanishingBase> vanishing(Point earlier, Point now, double share, const ParameterValues& parameters);

 private:
  struct Evaluators {
    ScalarEvaluator<double> arguments;
    ScalarEvaluator<double> details;
  };

  void judge(std::size_t group, const Term& term, Roughness& roughness);
  void sample(const BoundTape& bound, ScalarEvaluator<double>& evaluator, const Term& term, std::vector<double>& rows);

  std::shared_ptr<const Features> features_;
  ScopeEvaluator scope_;
  std::vector<Evaluators> evaluators_;  // by group
  std::vector<double> arguments_;       // [output][sample]
  std::vector<double> details_;
  const Point* points_ = nullptr;
  const double* places_ = nullptr;
  std::size_t count_ = 0;
};

}  // namespace contact
