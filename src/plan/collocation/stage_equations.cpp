#include "plan/collocation/stage_equations.hpp"

#include <cmath>
#include <limits>
#include <set>
#include <utility>

#include "plan/compose/step.hpp"
#include "symbolic/rounding.hpp"
#include "symbolic/running_error.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

// These two are relative changes of the stages in one iteration.
constexpr double kNoisy = 16 * kEpsilon;   // the iteration stops if a change as small as this has not halved
constexpr double kSolved = 64 * kEpsilon;  // the equations count as solved up to this

// The change may rise and fall on its way down. An iteration in which it rises counts as this many.
constexpr double kSetback = 4;

HomogeneousForm form_of(const Jet& z, Expr hamiltonian, const CarriedVariations& carried) {
  HomogeneousForm form(z, hamiltonian, Damping::exact);
  for (std::size_t j = 0; j < carried.columns; ++j)
    form.add_variation(carried.places, carried.parameter_of(j, z.u.graph()));
  return form;
}

}  // namespace

StageEquations::StageEquations(StageAlgebra& algebra, const Piece& of, CarriedVariations carried)
    : piece(of),
      z(coordinates(of.hamiltonian->graph())),
      form(form_of(z, *of.hamiltonian, carried)),
      tableau(gauss_tableau(algebra.program().stages)),
      start(joined(joined(z.x, z.p), {z.u, algebra.constant(1)})),
      effort(algebra.variable()),
      has_cared(algebra.variable()),
      algebra_(algebra),
      carried_(std::move(carried)),
      mu_(start.size() - 1),
      share_(algebra.table(tableau.c)),
      last_change_(algebra.variable()),
      is_iterating_(algebra.variable()),
      negligible_(algebra.variable()),
      most_effort_(algebra.variable()) {
  for (const Weights& row : tableau.a) matrix_.insert(matrix_.end(), row.begin(), row.end());
  least.assign(start.size(), algebra.constant(0));
  Vector units(carried_.rows, algebra.constant(0));
  for (std::size_t i = 0; i < units.size() && carried_.is_frame; ++i)
    units[i] = 1 / carried_.weight_in(carried_slots(), i);
  for (std::size_t j = 0; j < carried_.columns; ++j) {
    least = joined(least, HomogeneousForm::variation_at_start(units, carried_.places));
    const Vector column = slice(carried_slots(), j * carried_.rows, carried_.rows);
    start = joined(start, HomogeneousForm::variation_at_start(column, carried_.places));
  }
  for (std::size_t k = 0; k < start.size(); ++k) {
    old_.push_back(form.rates[k].is(0) ? start[k] : algebra.variable());
    noise.push_back(algebra.variable());
  }
  sweep();
  make_iterate();
  make_take_care();
}

Vector StageEquations::carried_slots() const {
  const Vector& kept = algebra_.program().kept;
  return slice(kept, kept.size() - carried_.slots(), carried_.slots());
}

Vector StageEquations::increments_at(const Vector& y, Expr share) const {
  const Expr h = algebra_.port(Port::h);
  return h * form.values_at(form.rates_in_p, y, algebra_.port(Port::t) + share * h, share * h);
}

void StageEquations::sweep() {
  // A P on which no force acts is no unknown.
  const Vector scaled = form.with_momenta(old_, share_ * algebra_.port(Port::h));
  for (std::size_t k = 0; k < start.size(); ++k) old_[k] = old_[k] == start[k] ? scaled[k] : old_[k];
  new_ = old_;
  increments = old_;
  for (const bool of_momenta : {true, false}) {
    const Vector all = increments_at(new_, share_);
    for (std::size_t k = 0; k < start.size(); ++k) {
      if (is_momentum(k) != of_momenta) continue;
      increments[k] = all[k];
      new_[k] = algebra_.mix(matrix_, start[k], all[k]);
    }
    if (!of_momenta) continue;
    mixed_ = new_;
    new_ = form.with_momenta(new_, share_ * algebra_.port(Port::h));
  }

  const Vector symbols = symbols_in(increments, role::local);
  const std::set<Expr> read(symbols.begin(), symbols.end());
  Vector changes;
  for (std::size_t k = 0; k < start.size(); ++k) {
    end.push_back(start[k] + algebra_.total(tableau.b, increments[k]));
    if (read.count(old_[k]) == 0) continue;
    algebra_.program().staged.push_back(old_[k]);
    unknowns_.push_back({k, algebra_.variable()});
    changes.push_back(abs(new_[k] - old_[k]) * unknowns_.back().weight);
  }
  // The rounding errors of many components add up, and should not count as a larger change.
  const double share = 1 / std::sqrt(static_cast<double>(std::max<std::size_t>(changes.size(), 1)));
  change_ = algebra_.total(Weights(tableau.b.size(), share / static_cast<double>(tableau.b.size())),
                           sum(z.u.graph(), changes));
}

// The next change is expected to be smaller than this one by the same factor as this one is smaller than the last.
void StageEquations::make_iterate() {
  StageRoutine& routine = algebra_.routine(Job::iterate);
  routine.mask = is_iterating_;
  routine.repeats = true;
  for (const Unknown& unknown : unknowns_) routine.assign(old_[unknown.component], new_[unknown.component]);
  const Expr spent = effort + select(last_change_ - change_, algebra_.constant(1), algebra_.constant(kSetback));
  const Expr gains = either(change_ - kNoisy, last_change_ - 2 * change_);
  routine.assign(is_iterating_,
                 both(change_ * change_ - negligible_ * last_change_, both(gains, most_effort_ - spent)));
  routine.assign(last_change_, change_);
  routine.assign(effort, spent);
}

// Starts an iteration in these members, with the sizes of the components taken from these stages.
void StageEquations::restart(StageRoutine& routine, const Vector& stages, const Vector& floors, Expr members) const {
  for (const auto& [k, weight] : unknowns_) {
    routine.assign(weight, 1 / (abs(start[k]) + algebra_.total(tableau.b, abs(stages[k])) + floors[k] + least[k]));
  }
  routine.assign(is_iterating_, members);
  routine.assign(last_change_, algebra_.constant(0));
}

// The momenta follow their rates at the start, and the positions follow those momenta.
void StageEquations::begin(StageRoutine& routine, Expr negligible, double most_effort) const {
  const Expr zero = algebra_.constant(0);
  const Vector at_start = increments_at(start, zero);
  Vector guess = start;
  for (std::size_t k = 0; k < start.size(); ++k) {
    if (is_momentum(k)) guess[k] = start[k] + share_ * at_start[k];
  }
  guess = form.with_momenta(guess, share_ * algebra_.port(Port::h));
  const Vector with_momenta = increments_at(guess, share_);
  for (const Unknown& unknown : unknowns_) {
    const std::size_t k = unknown.component;
    if (!is_momentum(k)) guess[k] = algebra_.mix(matrix_, start[k], with_momenta[k]);
    routine.assign(old_[k], guess[k]);
  }
  const Expr live = algebra_.port(Port::live);
  restart(routine, guess, Vector(start.size(), algebra_.constant(kNearUnderflow)), live);
  routine.assign(algebra_.port(Port::pending), live);
  routine.assign(effort, algebra_.constant(1 - kSetback));
  routine.assign(has_cared, zero);
  routine.assign(negligible_, negligible);
  routine.assign(most_effort_, algebra_.constant(most_effort));
}

// A component may be far smaller than the rounding error of its rate. For example, the middle mass of a symmetric chain
// rests, while the forces on it cancel. This routine bounds those errors from the formula, first for the momenta and
// then for the positions that they move, and has the iteration ask for no more.
void StageEquations::make_take_care() {
  StageRoutine& routine = algebra_.routine(Job::take_care);
  routine.mask = algebra_.port(Port::pending);
  ExprMap<Expr> further;
  Vector floors = start;
  for (const bool of_momenta : {true, false}) {
    const Vector errors = running_errors(increments, Inputs::rounded, further);
    for (std::size_t k = 0; k < start.size(); ++k) {
      if (is_momentum(k) != of_momenta) continue;
      const Expr error = algebra_.total(tableau.b, errors[k]);
      routine.assign(noise[k], error);
      further.emplace(mixed_[k], error);
      floors[k] = error / kEpsilon + kNearUnderflow;
    }
  }
  restart(routine, old_, floors, algebra_.constant(1));
  routine.assign(has_cared, algebra_.constant(1));
  routine.assign(effort, smaller(effort, 0.85 * most_effort_) + (1 - kSetback));
}

// The tallies follow the rules of any other step, so they come from the same two routines.
Vector StageEquations::kept_after(bool is_repeated) const {
  const Expr h = algebra_.port(Port::h);
  Piece alone = piece;
  alone.image = form.image(z, end, h, is_repeated);
  if (piece.prolonged && !end[mu_].is(1)) {
    const Expr mu = new_[mu_];
    const Expr before_end = algebra_.total(last_only(tableau.b.size()), mu);
    const Expr changes = algebra_.total(sign_change(algebra_.previous(start[mu_], mu), mu));
    alone.image.poles = poles_of(changes + sign_change(before_end, end[mu_]), h);
  }
  const Program step = make_step(algebra_.program().written_out.graph, {alone}, {}, {});
  Vector slots = slice(step.slots, 0, step.kept());
  for (const double value : step.scratch) slots.push_back(algebra_.constant(value));
  for (const Routine& routine : step.routines) slots = substitute(routine.next, step.slots, slots);
  Vector moved;
  for (std::size_t j = 0; j < carried_.columns; ++j) moved = joined(moved, form.variation_of_image(j, end, h));
  return joined(slice(slots, 0, step.kept()), carried_.slots_after(carried_slots(), moved));
}

Expr StageEquations::has_succeeded(const Vector& kept) const {
  Vector sizes;
  for (const Expr slot : kept) sizes.push_back(abs(slot));
  return both(kSolved - change_, std::numeric_limits<double>::max() - sum(z.u.graph(), sizes));
}

}  // namespace contact
