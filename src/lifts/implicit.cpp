#include "lifts/implicit.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "error/error.hpp"
#include "lifts/newton.hpp"
#include "symbolic/procedure.hpp"
#include "symbolic/rounding.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

constexpr int kMaxIterations = 50;
constexpr int kPatience = 3;  // the change may rise and fall on its way down

void copy_lane(const Frame& frame, const double* from, double* to, std::size_t rows, std::size_t lane) {
  for (std::size_t i = 0; i < rows; ++i) to[frame.at(i, lane)] = from[frame.at(i, lane)];
}

// The changes of one lane's groups from iteration to iteration. Each group counts by itself, since one that has sunk
// into round-off says nothing about the others.
struct History {
  std::array<double, kMaxGroups + 1> early;  // the larger of the first two
  std::array<double, kMaxGroups + 1> least;  // but for zeros, which come by chance
  int deadline;

  bool goes_on(int iteration, const double* const* changes, std::size_t groups, std::size_t lane) {
    if (iteration == 0) {
      early.fill(0);
      least.fill(std::numeric_limits<double>::infinity());
      deadline = 0;
    }
    for (std::size_t group = 0; group < groups; ++group) {
      const double change = changes[group][lane];
      if (iteration < 2) early[group] = std::max(early[group], change);
      if (!(change > 0 && change < least[group])) continue;
      least[group] = change;
      deadline = std::min(iteration + kPatience, kMaxIterations);
    }
    return iteration < deadline;
  }

  // Whether the iteration has failed to close in.
  bool is_far(const double* const* changes, std::size_t groups, std::size_t lane) const {
    for (std::size_t group = 0; group < groups; ++group) {
      if (!(changes[group][lane] <= early[group] / 2)) return true;
    }
    return false;
  }
};

// The arguments are the guess. The inner function gives the residual. Or else it gives the update, the change of each
// group, and the sum of the relative changes: first of the coordinates, and then of the groups.
class Solver : public Procedure {
 public:
  Solver(const std::string& name, Equations form, std::vector<std::size_t> groups, InnerFunction function)
      : Procedure(name, groups.size(), groups.size(), std::move(function)),
        form_(form),
        groups_(std::move(groups)),
        has_parts_(form == Equations::fixed_point &&
                   (inner().outputs.empty() || inner().outputs.back() != inner().outputs.rbegin()[1])) {}

  Worker start() const override {
    return [this, newton = std::make_shared<Newton>(form_, groups_)](const Frame& frame) {
      std::copy_n(frame.arguments, frame.at(results(), 0), frame.variables);
      const Flags unsolved = form_ == Equations::fixed_point ? iterate(frame) : frame.lanes->active;
      for (std::size_t lane = 0; lane < frame.lanes->count; ++lane) {
        if (!unsolved[lane]) continue;
        frame.lanes->active = {};
        frame.lanes->active[lane] = true;
        const contact_status status = newton->solve(frame, lane);
        if (status != CONTACT_OK && frame.lanes->active[lane]) frame.fail(lane, status);
      }
      std::copy_n(frame.variables, frame.at(results(), 0), frame.results);
    };
  }

  std::string explain(contact_status status) const override {
    const char* advice = form_ == Equations::fixed_point ? "; use a smaller h" : "";
    if (status == CONTACT_ERROR_NOT_FINITE) {
      return fmt::format("\"{}\" or one of its derivatives is not finite there; check that they are defined", name());
    }
    if (status == CONTACT_ERROR_SINGULAR) {
      return fmt::format("the implicit equations of \"{}\" have a singular Jacobian{}", name(), advice);
    }
    return fmt::format("the implicit equations of \"{}\" did not converge{}", name(), advice);
  }

  // y = Φ(y) gives δy = Φ'(y)δy + δΦ: a linear fixed point, which converges as the first did.
  Vector tangent(const CallSite& site, const Vector& variations) const override {
    if (form_ != Equations::fixed_point) return Procedure::tangent(site, variations);
    return fixed_point(name(), slice(variations, 0, results()), [&](const Vector& of_y) {
      return substitute(inner_tangent(results(), of_y, variations), inner().variables, site.results);
    });
  }

 private:
  using Flags = std::array<bool, kMaxLanes>;

  // Iterates all lanes together, and freezes each as it settles. Returns those that stalled short of round-off.
  Flags iterate(const Frame& frame) const {
    Flags& active = frame.lanes->active;
    const std::size_t count = frame.lanes->count;
    Flags stalled{};
    std::array<History, kMaxLanes> histories;
    for (int iteration = 0; frame.lanes->any_active(); ++iteration) {
      frame.run_inner();
      for (std::size_t i = 0; i < results(); ++i) {
        const double* update = frame.outputs[i];
        double* y = frame.variables + frame.at(i, 0);
        for (std::size_t lane = 0; lane < count; ++lane) y[lane] = active[lane] ? update[lane] : y[lane];
      }
      const double* const* changes = &frame.outputs[results()];
      const std::size_t groups = frame.outputs.size() - results() - 2;
      for (std::size_t lane = 0; lane < count; ++lane) {
        if (!active[lane]) continue;
        const bool is_solved = changes[groups][lane] <= kEpsilon / 4;
        active[lane] = !is_solved && histories[lane].goes_on(iteration, changes, groups + (has_parts_ ? 1 : 0), lane);
        stalled[lane] = !active[lane] && !(changes[groups + 1][lane] <= 4 * kEpsilon);
        // The root that is wanted is the one near the guess.
        if (stalled[lane] && histories[lane].is_far(changes, groups, lane)) {
          copy_lane(frame, frame.arguments, frame.variables, results(), lane);
        }
      }
    }
    return stalled;
  }

  Equations form_;
  std::vector<std::size_t> groups_;
  bool has_parts_;  // some group has several coordinates
};

// The norm of the change of each set of unknowns, and then the sum of their relative changes.
Vector changes_of(const Vector& guess, const std::vector<std::size_t>& sets, const Vector& y, const Vector& next) {
  std::vector<std::array<Vector, 3>> members(*std::max_element(sets.begin(), sets.end()) + 1);
  for (std::size_t i = 0; i < y.size(); ++i) {
    members[sets[i]][0].push_back(guess[i]);
    members[sets[i]][1].push_back(y[i]);
    members[sets[i]][2].push_back(next[i]);
  }
  Vector norms;
  Vector ratios;
  for (const auto& [of_guess, of_y, of_next] : members) {
    const Change change = change_of(of_guess, of_y, of_next);
    norms.push_back(change.norm);
    ratios.push_back(change.norm / change.size);
  }
  return joined(norms, {sum(guess.front().graph(), ratios)});
}

// The group of each unknown, when the coordinates are repeated at several stages.
std::vector<std::size_t> repeated(const std::vector<std::size_t>& kinds, std::size_t stages) {
  std::vector<std::size_t> groups;
  for (std::size_t stage = 0; stage < stages; ++stage) groups.insert(groups.end(), kinds.begin(), kinds.end());
  return groups;
}

}  // namespace

// The norm is ‖next − y‖₁, and the size is ‖guess‖₁ + ‖next‖₁.
Change change_of(const Vector& guess, const Vector& y, const Vector& next) {
  Graph& graph = guess.front().graph();
  Vector changes;
  Vector before{graph.constant(std::numeric_limits<double>::min())};
  Vector after;
  for (std::size_t i = 0; i < y.size(); ++i) {
    changes.push_back(abs(next[i] - y[i]));
    before.push_back(abs(guess[i]));
    after.push_back(abs(next[i]));
  }
  const Expr norm = sum(graph, changes);
  return {norm, sum(graph, before) + sum(graph, after)};
}

std::shared_ptr<const Procedure> fixed_point_solver(const std::string& name, const std::vector<std::size_t>& kinds,
                                                    std::size_t stages) {
  return std::make_shared<Solver>(name, Equations::fixed_point, repeated(kinds, stages), InnerFunction());
}

Vector fixed_point(const std::string& name, const Vector& guess, const std::vector<std::size_t>& kinds,
                   const VectorFunction& update) {
  const Vector y = guess.front().graph().fresh_symbols(role::local, guess.size());
  Vector next = update(y);
  if (std::none_of(next.begin(), next.end(), [](Expr e) { return e.depends_on(role::local); })) return next;
  const std::vector<std::size_t> groups = repeated(kinds, guess.size() / kinds.size());
  std::vector<std::size_t> coordinates(guess.size());
  for (std::size_t i = 0; i < guess.size(); ++i) coordinates[i] = i % kinds.size();
  Vector changes = changes_of(guess, groups, y, next);
  changes.insert(changes.end() - 1, changes_of(guess, coordinates, y, next).back());
  return call(std::make_shared<Solver>(name, Equations::fixed_point, groups, InnerFunction(y, joined(next, changes))),
              guess);
}

Vector fixed_point(const std::string& name, const Vector& guess, const VectorFunction& update) {
  return fixed_point(name, guess, std::vector<std::size_t>(guess.size()), update);
}

Vector root_of(const std::string& name, const Vector& guess, const VectorFunction& residual) {
  const Vector y = guess.front().graph().fresh_symbols(role::local, guess.size());
  const std::vector<std::size_t> groups(guess.size());
  return call(std::make_shared<Solver>(name, Equations::residual, groups, InnerFunction(y, residual(y))), guess);
}

}  // namespace contact
