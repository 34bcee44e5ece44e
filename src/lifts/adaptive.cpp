// DOP853 with control of the step size. The control looks at the base and its Jacobian, never at p, and remembers
// nothing from one call to the next. With the accepted steps held fixed, the result is a product of prolonged maps.
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "error/error.hpp"
#include "lifts/variational.hpp"
#include "symbolic/procedure.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr int kMaxAttempts = 100'000;

// The arguments are the state, t and τ, and the variables of the inner function are the state, t and a trial step.
// Its outputs are the new state, log|c|, the poles crossed and the error over the tolerance. The results are the first
// three of these.
class Controller : public Procedure {
 public:
  Controller(const std::string& name, std::size_t size, InnerFunction attempt)
      : Procedure(name, size + 2, size + 2, std::move(attempt)), size_(size) {}

  Worker start() const override {
    return [this](const Frame& frame) { run(frame); };
  }

  std::string explain(contact_status status) const override {
    if (status == CONTACT_ERROR_BLOW_UP) {
      return fmt::format(
          "the flow of \"{}\" blows up or leaves its domain within the step: the steps of dop853 shrank to nothing",
          name());
    }
    return fmt::format("dop853 did not cross the step of \"{}\" in {} attempts; use a smaller h, or a larger rtol",
                       name(), kMaxAttempts);
  }

  // The same attempts, with the variations as more of the state. They play no part in the control.
  Vector tangent(const CallSite& site, const Vector& variations) const override {
    const Vector of_state = site.results.front().graph().fresh_symbols(role::local, size_);
    const InnerFunction extended(joined(of_state, inner().variables),
                                 joined(inner_tangent(size_, of_state, variations), inner().outputs));
    return slice(call(std::make_shared<Controller>(name(), 2 * size_, extended),
                      joined(slice(variations, 0, size_), slice(site.arguments, 0, arguments()))),
                 0, size_);
  }

 private:
  struct Progress {
    double done = 0;
    bool rejected = false;  // the last attempt
  };

  void run(const Frame& frame) const {
    std::array<bool, kMaxLanes>& active = frame.lanes->active;
    const std::size_t count = frame.lanes->count;
    std::copy_n(frame.arguments, frame.at(size_ + 2, 0), frame.variables);
    std::fill_n(frame.results + frame.at(size_, 0), frame.at(2, 0), 0);
    std::array<Progress, kMaxLanes> progress{};
    for (int attempt = 1; frame.lanes->any_active(); ++attempt) {
      frame.run_inner();
      for (std::size_t lane = 0; lane < count; ++lane) {
        if (active[lane]) judge(frame, lane, progress[lane]);
        if (active[lane] && attempt == kMaxAttempts) frame.fail(lane, CONTACT_ERROR_NO_CONVERGENCE);
      }
    }
    std::copy_n(frame.variables, frame.at(size_, 0), frame.results);
  }

  // Accepts or rejects the lane's attempt, and sets up the next.
  void judge(const Frame& frame, std::size_t lane, Progress& progress) const {
    const double tau = frame.arguments[frame.at(size_ + 1, lane)];
    double& step = frame.variables[frame.at(size_ + 1, lane)];
    const bool finite = std::all_of(frame.outputs.begin(), frame.outputs.end(),
                                    [lane](const double* row) { return std::isfinite(row[lane]); });
    const double error = finite ? frame.outputs.back()[lane] : std::numeric_limits<double>::infinity();
    if (error <= 1) {
      for (std::size_t i = 0; i < size_; ++i) frame.variables[frame.at(i, lane)] = frame.outputs[i][lane];
      for (std::size_t i = size_; i < size_ + 2; ++i) frame.results[frame.at(i, lane)] += frame.outputs[i][lane];
      if (step == tau - progress.done) {
        frame.lanes->active[lane] = false;
        return;
      }
      progress.done += step;
      frame.variables[frame.at(size_, lane)] = frame.arguments[frame.at(size_, lane)] + progress.done;
    }
    step *= std::clamp(0.9 / std::sqrt(std::sqrt(std::sqrt(error))), 0.2, progress.rejected ? 1.0 : 6.0);
    progress.rejected = error > 1;
    if (std::abs(step) < 16 * kEpsilon * std::abs(tau)) {
      frame.fail(lane, CONTACT_ERROR_BLOW_UP);
    }
    if (1.01 * std::abs(step) >= std::abs(tau - progress.done)) step = tau - progress.done;
  }

  std::size_t size_;
};

// Hairer's blend of the two estimates, which behaves like an error of order 8.
Expr error_over_tolerance(const Vector& before, const Vector& after, const Vector& fifth, const Vector& third,
                          Tolerance tolerance) {
  constexpr double kTiny = std::numeric_limits<double>::min();
  Vector squares_of_fifth;
  Vector squares_of_third;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const Expr size = select(abs(after[i]) - abs(before[i]), abs(after[i]), abs(before[i]));
    const Expr allowed = tolerance.relative * size + std::max(tolerance.absolute, kTiny);
    squares_of_fifth.push_back(pow(fifth[i] / allowed, 2));
    squares_of_third.push_back(pow(third[i] / allowed, 2));
  }
  Graph& graph = before.front().graph();
  const Expr e5 = sum(graph, squares_of_fifth);
  return e5 / sqrt(static_cast<double>(before.size()) * (e5 + 0.01 * sum(graph, squares_of_third)) + kTiny);
}

Vector with_jacobian(const Linearised& point) { return joined(point.value, point.jacobian.entries); }

}  // namespace

Jet dop853(const Jet& z, Expr h, Tolerance tolerance, Route route, Expr tau, const std::string& name) {
  Graph& graph = h.graph();
  const std::size_t size = 2 * z.x.size() + 1;
  const Vector variables = graph.fresh_symbols(role::local, size + 2);
  const Jet from = with_state(z, variables);
  const Expr step = variables.back();

  const Tableau tableau = dop853_tableau();
  const auto attempt = [&](const Rate& rate, const Vector& y) {
    const std::vector<Vector> rates = explicit_stages(tableau, rate, y, variables[size], step);
    return std::vector<Vector>{y + step * combination(tableau.b, rates),
                               step * combination(dop853_fifth_order_error(), rates),
                               step * combination(dop853_third_order_error(), rates)};
  };
  const std::vector<Linearised> base = linearise(z, h, as_base(from), attempt, route);
  const Jet to = prolong_step(from, base[0], step);
  const Expr error =
      error_over_tolerance(with_jacobian({as_base(from), identity(graph, z.x.size() + 1)}), with_jacobian(base[0]),
                           with_jacobian(base[1]), with_jacobian(base[2]), tolerance);

  const InnerFunction inner(variables, joined(as_state(to), {log(abs(to.factor)), to.poles, error}));
  const Vector results =
      call(std::make_shared<Controller>(name, size, inner), joined(as_state(z), {graph.symbol(role::time), tau}));
  Jet next = with_state(z, results);
  next.log_factor = results[size];
  next.poles = results[size + 1];
  return next;
}

}  // namespace contact
