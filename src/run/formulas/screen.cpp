#include "run/formulas/screen.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <set>
#include <utility>

#include "geometry/classes.hpp"
#include "run/formulas/scope.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/enclosure.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

// With a = h·z' − Δz at each end, a parabola bulges by (|a₀| + |a₁|)/8, and no cubic by more than 0.15 times that sum.
// A step of first order bulges twice as much as the parabola.
constexpr double kOfRates = 0.3;
constexpr double kOfRatesBesideBends = 0.2;

// If h²·z'' differs from that of the cubic by c at each end, the quintic adds at most (|c₀| + |c₁|)/57.
constexpr double kOfBends = 1.0 / 24;

// A zero may be a mere touch, to within rounding. So each range is widened by this share of its size.
constexpr double kOfSize = 0x1p-30;

bool has_only_drifts_and_kicks(const Plan& plan) {
  return std::all_of(plan.pieces.begin(), plan.pieces.end(), [](const Piece& piece) {
    return piece.flow == "drift" || piece.flow == "damped drift" || piece.flow == "kick";
  });
}

class ScreenBuilder {
 public:
  ScreenBuilder(const Scope& of_hamiltonian, const Plan& plan)
      : plan_(plan), graph_(plan.graph().dimension()), z_(coordinates(graph_)) {
    const std::size_t slots = plan.record_size();
    before_ = add_inputs(Screen::Input::From::before, slots);
    after_ = add_inputs(Screen::Input::From::after, slots);
    parameters_ = add_inputs(Screen::Input::From::parameter, plan.graph().parameters().size());
    t_ = add_inputs(Screen::Input::From::t, 1).front();
    h_ = add_inputs(Screen::Input::From::h, 1).front();

    variables_ = joined(as_state(z_), {graph_.symbol(role::tally), graph_.symbol(role::time)});
    const Expr h = copy_of(of_hamiltonian).front();
    const double in_time = polynomial_degree(h, role::time);
    const bool is_ramped = in_time > 0 && std::isfinite(in_time);
    takes_short_steps_ = has_only_drifts_and_kicks(plan) && !is_ramped;
    is_blind_ = is_ramped && in_time > 1 && polynomial_degree(h, role::position) <= 1;
    const Vector velocities = gradient(h, z_.p);
    const Expr damping = derivative(h, z_.u);
    const Vector of_base = plan.has_poles() ? base_rates(z_, h) : joined(velocities, {dot(z_.p, velocities) - h});
    const Vector forces = graph_.constant(-1) * (gradient(h, z_.x) + damping * z_.p);
    rates_ = joined(joined(of_base, forces), {-damping, graph_.constant(1)});
  }

  // 0 for a step that is clear, and 1 for any other.
  std::optional<Expr> alarm(const Scope& of_events) {
    const Vector formulas = copy_of(of_events);
    const std::set<std::size_t> watched = variables_in(formulas);
    ExprMap<Enclosure> known;
    for (const Expr parameter : parameters_) known.emplace(parameter, Enclosure{parameter, graph_.constant(0)});
    for (const std::size_t i : watched) known.emplace(variables_[i], range_of(i));

    Vector conditions = conditions_of_trust(of_events, watched);
    for (const Expr formula : formulas) {
      const std::optional<Enclosure> range = enclose(formula, known);
      if (!range) return std::nullopt;
      conditions.push_back(clearance(*range));
    }
    Expr alarm = graph_.constant(0);
    for (const Expr condition : conditions) alarm = select(condition, alarm, graph_.constant(1));
    return alarm;
  }

  std::optional<Expr> sketch(const Scope& of_event) {
    const Vector formula = copy_of(of_event);
    const std::set<std::size_t> watched = variables_in(formula);
    const Expr s = add_inputs(Screen::Input::From::share, 1).front();
    const Expr is_quintic = add_inputs(Screen::Input::From::is_quintic, 1).front();
    Vector values = variables_;
    for (const std::size_t i : watched) {
      const Course course = course_of(i);
      const auto between = [s](Expr start, Expr end) { return (1 - s) * start + s * end; };
      const Expr beyond_cubic = 0.5 * s * (1 - s) * between(course.bends[0], course.bends[1]);
      const Expr bulge = between(course.rates[0], -course.rates[1]) + is_quintic * beyond_cubic;
      values[i] = course.from + s * (course.change + (1 - s) * bulge);
    }
    Expr value = substitute(formula, variables_, values).front();
    for (const Expr condition : conditions_of_trust(of_event, watched)) {
      value = value * positive(select(condition, graph_.constant(1), graph_.constant(0)));
    }
    return value;
  }

  // With no spring, a force that is a polynomial in time gives a motion of high degree, for which a step of any length
  // may be exact. The ends of a step then tell too little.
  bool is_blind() const { return is_blind_; }

  Screen::Input input_of(Expr symbol) const { return inputs_.at(symbol); }

 private:
  // How a variable moves through the step.
  struct Course {
    Expr from;
    Expr change;
    std::array<Expr, 2> rates;  // at each end, h·z' − Δz
    std::array<Expr, 2> bends;  // at each end, by how much h²·z'' exceeds that of the cubic
  };

  // They all have the role of a state, so that the back end fuses and inlines their arithmetic.
  Vector add_inputs(Screen::Input::From from, std::size_t count) {
    Vector symbols = graph_.fresh_symbols(role::local, count);
    for (std::size_t i = 0; i < count; ++i) inputs_.emplace(symbols[i], Screen::Input{from, i});
    return symbols;
  }

  Vector copy_of(const Scope& scope) {
    return transplant(scope.roots(), graph_, [&](Expr symbol) {
      const auto [from, index] = scope.source_of(symbol);
      if (from == BoundTape::Input::From::parameter) return parameters_[index];
      return from == BoundTape::Input::From::place ? variables_[index] : graph_.symbol(symbol.roles());
    });
  }

  std::set<std::size_t> variables_in(const Vector& roots) const {
    std::set<std::size_t> found;
    for (const Expr symbol : symbols_in(roots, role::any & ~role::local)) {
      const bool is_of_state = !symbol.depends_on(role::tally | role::time);
      found.insert(is_of_state ? place_of(symbol) : variables_.size() - (symbol.roles() == role::time ? 1 : 2));
    }
    return found;
  }

  // Adds the variables on which the rates of these depend, and so on.
  std::set<std::size_t> with_their_causes(std::set<std::size_t> all) const {
    for (std::size_t known = 0; std::exchange(known, all.size()) < all.size();) {
      Vector rates;
      for (const std::size_t i : all) rates.push_back(rates_[i]);
      all.merge(variables_in(rates));
    }
    all.erase(variables_.size() - 1);
    return all;
  }

  // The values of an expression at the start and at the end of the step.
  std::array<Expr, 2> at_ends(Expr e) const {
    const auto at = [&](const Vector& slots, Expr t) {
      const std::size_t size = plan_.state_size();
      const Expr log_factor = slots[size + kLogFactor] + slots[size + kLogFactorRest];
      return substitute({e}, variables_, joined(slice(slots, 0, size), {log_factor, t})).front();
    };
    return {at(before_, t_), at(after_, t_ + h_)};
  }

  Course course_of(std::size_t i) const {
    const auto [from, to] = at_ends(variables_[i]);
    const Expr change = to - from;
    const std::array<Expr, 2> rates = at_ends(rates_[i]);
    const Expr first = h_ * rates[0] - change;
    const Expr last = h_ * rates[1] - change;
    const std::array<Expr, 2> bends = at_ends(dot(gradient(rates_[i], variables_), rates_));
    return {from,
            change,
            {first, last},
            {h_ * h_ * bends[0] + 4 * first + 2 * last, h_ * h_ * bends[1] - 2 * first - 4 * last}};
  }

  Enclosure range_of(std::size_t i) const {
    const auto [from, change, rates, bends] = course_of(i);
    const Expr middle = from + 0.5 * change;
    if (variables_[i].roles() == role::time) return {middle, (0.5 + kOfSize) * abs(h_) + 0x1p-48 * abs(middle)};
    const Expr straight = 0.5 * abs(change) + kOfSize * abs(middle);
    const Expr of_rates = abs(rates[0]) + abs(rates[1]);
    if (takes_short_steps_) return {middle, straight + kOfRates * of_rates};
    return {middle, straight + kOfRatesBesideBends * of_rates + kOfBends * (abs(bends[0]) + abs(bends[1]))};
  }

  // The ends of a step tell how these variables have moved only where all the conditions are positive.
  Vector conditions_of_trust(const Scope& of_events, const std::set<std::size_t>& watched) const {
    Vector conditions;
    if (plan_.has_poles() && (of_events.roles() & (role::momentum | role::tally)) != 0) {
      const std::size_t poles = plan_.state_size() + kPoles;
      conditions.push_back(0.5 - abs(after_[poles] - before_[poles]));
    }
    if (plan_.strategy != Strategy::collocation && !has_only_drifts_and_kicks(plan_)) {
      for (const std::size_t i : with_their_causes(watched)) conditions.push_back(resolution_of(i));
    }
    return conditions;
  }

  // The condition that the trapezoidal rule roughly gives the change of a variable. For an oscillation, it holds for
  // steps of up to a third of a period.
  Expr resolution_of(std::size_t i) const {
    const auto [from, to] = at_ends(variables_[i]);
    const std::array<Expr, 2> rates = at_ends(h_ * rates_[i]);
    const Expr allowed = 0.5 * (abs(rates[0]) + abs(rates[1])) + 0x1p-44 * abs(to);
    return (allowed + std::numeric_limits<double>::min()) - abs(rates[0] + rates[1] - 2 * (to - from));
  }

  const Plan& plan_;
  Graph graph_;
  Jet z_;
  Vector variables_;                // the state, log|c| and the time
  Vector rates_;                    // of those
  bool takes_short_steps_ = false;  // whether the rates at the ends are enough to bound the bulge
  bool is_blind_ = false;

  ExprMap<Screen::Input> inputs_;
  Vector before_;
  Vector after_;
  Vector parameters_;
  Expr t_;
  Expr h_;
};

// `build` is the function of the builder that gives the one output.
std::shared_ptr<const Screen> make_screen(std::optional<Expr> (ScreenBuilder::*build)(const Scope&),
                                          const std::vector<std::string>& formulas, const Hamiltonian& hamiltonian,
                                          const Plan& plan, Backend backend, bool has_vectors) {
  const auto is_callback = [](const Hamiltonian::Part& part) { return part.callback.has_value(); };
  if (plan.loops || std::any_of(hamiltonian.parts().begin(), hamiltonian.parts().end(), is_callback)) return nullptr;
  const Scope of_hamiltonian(std::nullopt, hamiltonian, plan);
  const Scope of_events(fmt::format("{}", fmt::join(formulas, "\n;")), hamiltonian, plan);
  const auto calls = [](const Scope& scope) {
    return std::any_of(scope.roots().begin(), scope.roots().end(), calls_procedure);
  };
  if (calls(of_hamiltonian) || calls(of_events)) return nullptr;
  ScreenBuilder builder(of_hamiltonian, plan);
  const std::optional<Expr> output = builder.is_blind() ? std::nullopt : (builder.*build)(of_events);
  if (!output) return nullptr;
  Tape tape = lower({*output});
  std::vector<Screen::Input> inputs;
  for (const Expr symbol : tape.inputs) inputs.push_back(builder.input_of(symbol));
  std::fill(tape.inputs.begin(), tape.inputs.end(), Expr());  // their graph ends here
  return std::make_shared<Screen>(std::move(tape), std::move(inputs), backend, has_vectors);
}

}  // namespace

std::shared_ptr<const Screen> Screen::of(const std::vector<std::string>& formulas, const Hamiltonian& hamiltonian,
                                         const Plan& plan, Backend backend, bool has_vectors) {
  return make_screen(&ScreenBuilder::alarm, formulas, hamiltonian, plan, backend, has_vectors);
}

std::shared_ptr<const Screen> Screen::sketch_of(const std::string& formula, const Hamiltonian& hamiltonian,
                                                const Plan& plan, Backend backend) {
  return make_screen(&ScreenBuilder::sketch, {formula}, hamiltonian, plan, backend, true);
}

bool Screen::reads_time() const {
  return std::any_of(inputs_.begin(), inputs_.end(), [](const Input& input) { return input.from == Input::From::t; });
}

ScreenRunner::ScreenRunner(std::shared_ptr<const Screen> screen)
    : screen_(std::move(screen)), runner_(screen_->function_), rows_(screen_->inputs_.size()), alarms_(1) {}

ScreenRunner::ScreenRunner(std::shared_ptr<const Screen> screen, const StepRows& rows)
    : ScreenRunner(std::move(screen)) {
  alarms_.resize(rows.lanes);
  const std::array<const double* const*, 5> sources{rows.before.data(), rows.after.data(), rows.parameters.data(),
                                                    &rows.t, &rows.h};
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const auto [from, index] = screen_->inputs_[i];
    rows_[i] = sources[static_cast<std::size_t>(from)][index];
  }
}

bool ScreenRunner::is_clear(const double* before, const double* after, const double* parameters, const double& t,
                            const double& h) {
  const std::array sources{before, after, parameters, &t, &h};
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const auto [from, index] = screen_->inputs_[i];
    rows_[i] = sources[static_cast<std::size_t>(from)] + index;
  }
  runner_.run(rows_.data(), 1, alarms_.data());
  return was_clear(0);
}

bool ScreenRunner::are_clear(std::size_t used) {
  runner_.run(rows_.data(), alarms_.size(), alarms_.data());
  return are_all<0>(alarms_.data(), used);
}

Sketcher::Sketcher(std::shared_ptr<const Screen> sketch, const Lanes& shares, const Lanes& are_quintic)
    : sketch_(std::move(sketch)), runner_(sketch_->function_), memory_((sketch_->inputs_.size() + 1) * shares.size()) {
  for (const Screen::Input& input : sketch_->inputs_) {
    double* row = memory_.data() + rows_.size() * shares.size();
    const Lanes& fixed = input.from == Screen::Input::From::share ? shares : are_quintic;
    std::copy(fixed.begin(), fixed.end(), row);
    rows_.push_back(row);
  }
}

const double* Sketcher::draw(const double* before, const double* after, const double* parameters, double t, double h) {
  constexpr std::size_t kLanes = std::tuple_size_v<Lanes>;
  const std::array<const double*, 5> sources{before, after, parameters, &t, &h};
  double* row = memory_.data();
  for (const auto& [from, index] : sketch_->inputs_) {
    const auto source = static_cast<std::size_t>(from);
    if (source < sources.size()) std::fill_n(row, kLanes, sources[source][index]);
    row += kLanes;
  }
  runner_.run(rows_.data(), kLanes, row);
  return row;
}

}  // namespace contact
