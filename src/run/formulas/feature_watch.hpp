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

// How far the samples of a step are from resolving the formula. The two numbers are at most 1 if the samples resolve
// it, and grow roughly as the square of their spacing. A "base" is the b of a power, a root or a logarithm.
struct Roughness {
  double firm = 0;
  // This is for zeros of a base at which the formula stays bounded, as sqrt(x²) does. No spacing resolves such a kink,
  // so it is kept apart from `firm`, which covers all other features.
  double at_kinks = 0;
  bool is_near_removable = false;  // the samples are near a removable singularity, like that of sin(x)/x
  bool ends_on_removable = false;  // the last sample is much nearer to it than to the sample before
  bool is_lost = false;            // the first sample is on a pole, or cancellation has left no digits
};

// A base of a power that is about to vanish.
struct VanishingBase {
  enum class Kind : std::uint8_t { kink, cancelling, pole } kind;
  std::string text;  // the base as a formula, or "" if H has a long sum
};

// Judges the samples of a step. Each thread needs its own.
class FeatureWatch {
 public:
  static constexpr std::size_t kMaxSamples = 7;

  explicit FeatureWatch(std::shared_ptr<const Features> features);

  bool empty() const { return features_->empty(); }

  // Judges from 5 to kMaxSamples points. `places` gives their positions along the step on any scale. They must be in
  // rising order and about evenly spaced.
  Roughness look(const Point* points, const double* places, std::size_t count, const ParameterValues& parameters);

  // Looks for a base that changes by at least this share of its size between the two points, or that is lost in
  // rounding. If there are several, a pole is reported before a cancellation, and that before a kink.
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
