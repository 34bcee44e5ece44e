#include "plan/control/step_control.hpp"

#include "plan/control/feature_check.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr double kAimOfRoughness = 0.85;

// Steps of one size make errors that largely cancel over an oscillation, and are seldom rejected. So a step that could
// be longer by less than kSlack grows by only a share of that, and a fall of the ideal step to no less than kTrend is
// not expected to go on.
constexpr double kSlack = 1.6;
constexpr double kShareOfGrowth = 0.1;
constexpr double kTrend = 0.78;

constexpr double kMostGrowth = 4;
constexpr double kMostShrinking = 0.25;
constexpr double kMostRejections = 3;
constexpr double kMostFirstRejections = 12;  // the first attempt of a run is a mere guess
constexpr double kShortest = 0x1p-26;        // as a share of the time scale of the run

class ControlBuilder {
 public:
  ControlBuilder(StageAlgebra& algebra, const Judgement& judgement)
      : algebra_(algebra),
        attempt_(judgement),
        zero_(algebra.constant(0)),
        one_(algebra.constant(1)),
        size_(algebra.variable()),
        retry_size_(algebra.variable()),
        goes_on_(algebra.variable()),
        has_cancelled_(algebra.variable()) {}

  void make_aim(Expr hamiltonian, const Vector& noises) const {
    StageRoutine& aim = algebra_.routine(Job::aim);
    const Expr span = (port(Port::t_end) - port(Port::origin)) - port(Port::rest);
    const std::optional<Expr> room = FeatureCheck(hamiltonian).room(port(Port::origin) + port(Port::rest), span);
    const Expr limit = room ? smaller(*room, port(Port::limit)) : port(Port::limit);
    const Expr wanted = select(port(Port::rejections), retry_size_, smaller(port(Port::next), limit));
    // If only a rounding error would be left of the way, this step is stretched to cover it.
    const Expr rounding = 2 * kEpsilon * larger(abs(port(Port::t_end)), abs(port(Port::origin)));
    const Expr goes_on = abs(span) - (wanted + smaller(rounding, wanted / 1024));
    const Expr size = select(goes_on, wanted, abs(span));
    aim.assign(size_, size);
    aim.assign(has_cancelled_, zero_);
    algebra_.routine(Job::take_care).assign(has_cancelled_, attempt_.is_cancelling);
    aim.assign(goes_on_, goes_on);
    aim.assign(port(Port::h), select(span, size, -size));
    aim.assign(port(Port::t), port(Port::origin) + port(Port::rest));
    for (const Expr noise : noises) aim.assign(noise, zero_);
  }

  void make_judge() const {
    StageRoutine& judge = algebra_.routine(Job::judge);
    judge.mask = port(Port::pending);
    const Vector& after = attempt_.after;
    const Expr has_succeeded = attempt_.has_succeeded;
    const Expr is_accurate = both(has_succeeded, both(1 - attempt_.excess, 1 - attempt_.roughness));

    const Expr needs_care = unless(attempt_.has_cared, attempt_.may_be_noise);
    const Expr crawls = kShortest * port(Port::scale) - port(Port::next);
    const Expr is_beyond_us = either(either(crawls, has_cancelled_), attempt_.is_near_singular);
    const Expr is_accepted = algebra_.apart(unless(needs_care, unless(is_beyond_us, is_accurate)));
    const Expr rejections = select(needs_care, port(Port::rejections), port(Port::rejections) + 1);
    const Expr most_rejections =
        select(port(Port::longest), algebra_.constant(kMostRejections), algebra_.constant(kMostFirstRejections));
    const Expr gives_up = unless(needs_care, either(is_beyond_us, rejections + 1 - most_rejections));
    const auto update = [&](Expr variable, Expr value) {
      judge.assign(variable, select(is_accepted, value, variable));
    };

    CollocationProgram& program = algebra_.program();
    for (std::size_t i = 0; i < after.size(); ++i) {
      update(program.kept[i], after[i]);
      judge.assign(program.kept_before.emplace_back(algebra_.variable()), program.kept[i]);
    }

    // Knuth's two-sum finds what rounding drops from the time.
    const Expr origin = port(Port::origin) + port(Port::h);
    const Expr added = origin - port(Port::origin);
    const Expr rest = port(Port::rest) + ((port(Port::origin) - (origin - added)) + (port(Port::h) - added));
    update(port(Port::origin), origin);
    update(port(Port::rest), rest);
    judge.assign(port(Port::origin_before), port(Port::origin));
    judge.assign(port(Port::rest_before), port(Port::rest));

    const Expr for_error = root_of_order(attempt_.aim / attempt_.excess);
    const Expr for_others = smaller(kAimOfRoughness / attempt_.roughness, attempt_.most_growth);
    const Expr shrinking = select(has_succeeded, smaller(for_others, for_error), algebra_.constant(kMostShrinking));
    judge.assign(retry_size_, size_ * larger(shrinking, algebra_.constant(kMostShrinking)));
    const auto [next, ideal] = pace_after(for_error, for_others);
    update(port(Port::next), next);
    update(port(Port::ideal), ideal);
    update(port(Port::longest), larger(size_, port(Port::longest)));
    update(port(Port::scale), larger(size_, port(Port::scale)));
    update(port(Port::budget), port(Port::budget) - 1);

    const auto halt = [this](Halt reason) { return algebra_.constant(static_cast<double>(reason)); };
    const Expr is_free = both(port(Port::budget) - 1, goes_on_ - port(Port::watch));
    const Expr if_accepted = select(goes_on_, unless(is_free, halt(Halt::paused)), halt(Halt::arrived));
    judge.assign(port(Port::halt), select(is_accepted, if_accepted, both(gives_up, halt(Halt::gave_up))));
    judge.assign(port(Port::rejections), unless(is_accepted, rejections));
    judge.assign(port(Port::pending), needs_care);
  }

 private:
  Expr port(Port name) const { return algebra_.port(name); }

  // The error goes about as the step size to the power of the order. Square roots are quicker than a general power.
  Expr root_of_order(Expr ratio) const {
    const Expr eighth = sqrt(sqrt(sqrt(ratio)));
    return attempt_.order > 10 ? sqrt(eighth) : eighth;
  }

  // The ports `next` and `ideal` after an accepted step, by the reasoning of run/tolerance/pace.cpp.
  std::pair<Expr, Expr> pace_after(Expr for_error, Expr for_others) const {
    const Expr most = algebra_.constant(kMostGrowth);
    const Expr was_cut = unless(port(Port::rejections), port(Port::next) - size_);
    const Expr ideal = both(most - for_error, size_ * for_error);
    const Expr knows_trend = unless(was_cut, both(ideal, port(Port::ideal)));
    const Expr change = select(knows_trend, ideal / port(Port::ideal), one_);
    const Expr wanted = for_error * select(change - kTrend, one_, larger(change, algebra_.constant(0.5)));
    const Expr calm = smaller(wanted, larger(kShareOfGrowth * wanted + (1 - kShareOfGrowth), wanted / kSlack));
    const Expr growth = smaller(calm, smaller(for_others, select(port(Port::rejections), one_, most)));
    const Expr next = size_ * growth;
    return {select(both(was_cut, growth - 1), larger(next, port(Port::next)), next),
            select(was_cut, port(Port::ideal), ideal)};
  }

  StageAlgebra& algebra_;
  const Judgement& attempt_;
  Expr zero_;
  Expr one_;

  // These are variables.
  Expr size_;           // |h|
  Expr retry_size_;     // of the next attempt, after a rejection
  Expr goes_on_;        // about the time that is left after this step, which is positive unless the step is the last
  Expr has_cancelled_;  // what take_care has found
};

}  // namespace

void add_step_control(StageAlgebra& algebra, Expr hamiltonian, const Judgement& judgement, const Vector& noise) {
  const ControlBuilder builder(algebra, judgement);
  builder.make_aim(hamiltonian, noise);
  builder.make_judge();
}

}  // namespace contact
