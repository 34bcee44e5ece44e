#include "plan/control/doubling.hpp"

#include <algorithm>
#include <cmath>

#include "plan/compose/step.hpp"
#include "plan/control/feature_check.hpp"
#include "plan/control/step_control.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/rounding.hpp"
#include "symbolic/running_error.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

// A flow rounds relative to the value from which it starts. So log|c| may change by no more than this in one step, or a
// component that decays would lose its digits.
constexpr double kMostDecay = 4;

Program with_own_size(Program step) {
  Graph& graph = *step.graph;
  const Vector own = graph.fresh_symbols(role::local, 2);
  const Vector symbols{graph.symbol(role::duration), graph.symbol(role::duration, kSecondDuration),
                       graph.symbol(role::time)};
  const Vector values{symbols[0] * own[0], symbols[1] * own[0], own[1] + symbols[2] * own[0]};
  const auto kept = static_cast<std::ptrdiff_t>(step.kept());
  step.slots.insert(step.slots.begin() + kept, own.begin(), own.end());
  for (Routine& routine : step.routines) {
    routine.next = substitute(routine.next, symbols, values);
    routine.next.insert(routine.next.begin() + kept, own.begin(), own.end());
  }
  return step;
}

// Bounds what the rounding of the rates adds to each component over the step. The errors of the momenta move the
// positions too.
void make_take_care(StageAlgebra& algebra, Expr hamiltonian, Expr has_cared) {
  const Jet z = coordinates(hamiltonian.graph());
  const std::size_t n = z.x.size();
  const Vector& noise = algebra.program().noise;
  const Expr size = abs(algebra.port(Port::h));
  StageRoutine& routine = algebra.routine(Job::take_care);
  routine.mask = algebra.port(Port::pending);
  routine.assign(has_cared, algebra.constant(1));

  const Vector forces = gradient(hamiltonian, z.x) + derivative(hamiltonian, z.u) * z.p;
  const Vector of_momenta = size * running_errors(forces, Inputs::rounded);
  ExprMap<Expr> further;
  for (std::size_t i = 0; i < n; ++i) {
    routine.assign(noise[n + 1 + i], of_momenta[i]);
    further.emplace(z.p[i], of_momenta[i]);
  }
  const Vector velocities = gradient(hamiltonian, z.p);
  const Vector of_base =
      running_errors(joined(velocities, {dot(z.p, velocities) - hamiltonian}), Inputs::rounded, further);
  for (std::size_t i = 0; i <= n; ++i) routine.assign(noise[i], size * of_base[i]);
}

// The errors of each vector of a frame, whose length is 1, and of its stretch.
Vector errors_of_frame(const DoublingProgram& program, const CarriedVariations& frame, double rounding) {
  const std::size_t first = program.control.kept.size() - frame.slots();
  const Vector whole = slice(program.whole, first, frame.slots());
  const Vector end = slice(program.end, first, frame.slots());
  Vector errors;
  for (std::size_t j = 0; j < frame.columns; ++j) {
    const std::size_t stretch = frame.rows * frame.columns + j;
    Expr error = abs(end[stretch] - whole[stretch]) - 4 * kEpsilon * abs(end[stretch]);
    for (const std::size_t i : frame.places) {
      error = error + (frame.weight_in(end, i) * abs(end[j * frame.rows + i] - whole[j * frame.rows + i]) - rounding);
    }
    errors.push_back(twice_beyond(error) / 2);
  }
  return errors;
}

Judgement judge_doubling(StageAlgebra& algebra, const DoublingProgram& program, Expr hamiltonian, double order,
                         const CarriedVariations& frame) {
  const Vector& start = program.control.kept;
  const std::size_t count = program.control.noise.size();
  Judgement judgement;
  judgement.after = slice(program.end, 0, start.size());
  judgement.has_succeeded = program.whole.back() * program.middle.back() * program.end.back();
  judgement.aim = 0.1;
  judgement.order = order;
  judgement.most_growth = algebra.constant(HUGE_VAL);

  // The two halves are 2^order times as accurate as the whole. Their errors often have one sign, and there are many
  // steps, so each gets only a small share of the tolerance. The root keeps a step short enough to show its order.
  const Expr tolerance = algebra.port(Port::tolerance);
  const Expr allowed = smaller(std::exp2(std::min(order, 8.0) - 7) * tolerance, sqrt(tolerance) / 256);
  const double rounding = (4 + 2 * std::sqrt(static_cast<double>(program.step.calls.size()))) * kEpsilon;
  const auto log_factor = [&](const Vector& slots) {
    return (slots[count + kLogFactor] - start[count + kLogFactor]) +
           (slots[count + kLogFactorRest] - start[count + kLogFactorRest]);
  };
  Vector errors{abs(log_factor(program.end) - log_factor(program.whole))};
  for (std::size_t k = 0; k < count; ++k) {
    const Expr size = larger(abs(program.middle[k]), abs(program.end[k])) + kNearUnderflow;
    const Expr floor = rounding * (abs(start[k]) + size) + 4 * program.control.noise[k] + kNearUnderflow;
    errors.push_back(algebra.apart(twice_beyond(abs(program.end[k] - program.whole[k]) - floor) / (2 * size)));
  }
  judgement.excess = sum(hamiltonian.graph(), joined(errors, errors_of_frame(program, frame, rounding))) / allowed;

  // Noise shows as a sudden excess, or else it has made the steps short.
  const Expr h = algebra.port(Port::h);
  const Expr has_shrunk = algebra.port(Port::longest) - 8 * abs(h);
  judgement.may_be_noise = either(judgement.excess - 1, both(has_shrunk, judgement.excess - judgement.aim));

  FeatureCheck test(hamiltonian);
  const Expr t = algebra.port(Port::t);
  const auto arguments_at = [&](const Vector& slots, Expr time) {
    return substitute(test.arguments(), joined(slice(start, 0, count), {t}), joined(slice(slots, 0, count), {time}));
  };
  test.include(test.arguments(), arguments_at(program.middle, t + h / 2));
  test.include(arguments_at(program.middle, t + h / 2), arguments_at(program.end, t + h));
  judgement.roughness = larger(abs(log_factor(program.end)) / kMostDecay, test.roughness);
  judgement.is_cancelling = test.is_cancelling();
  judgement.is_near_singular = both(judgement.has_succeeded, test.is_near_singular);
  return judgement;
}

}  // namespace

bool suits_doubling(const std::vector<Piece>& pieces, const Program& step, double order) {
  const auto is_exact = [](const Piece& piece) { return piece.hamiltonian && piece.order == Piece::kExact; };
  return order >= 6 && pieces.size() > 1 && std::all_of(pieces.begin(), pieces.end(), is_exact) &&
         !are_prolonged(pieces) && step.graph->procedures().empty();
}

std::shared_ptr<const DoublingProgram> doubling_program(const std::vector<Piece>& pieces, const Program& step,
                                                        double order, const CarriedVariations& frame) {
  auto program = std::make_shared<DoublingProgram>();
  program->step = with_own_size(step);
  StageAlgebra algebra(program->control, step, 1, true);
  Graph& graph = *step.graph;
  for (Vector* slots : {&program->whole, &program->middle, &program->end}) {
    *slots = graph.fresh_symbols(role::local, step.kept() + 1);
  }
  program->control.noise = graph.fresh_symbols(role::local, step.kept() - frame.slots() - kKeptTallies);
  program->control.inputs = joined(joined(program->whole, program->middle), program->end);

  Vector terms;
  for (const Piece& piece : pieces) terms.push_back(*piece.hamiltonian);
  const Expr hamiltonian = sum(graph, terms);
  Judgement judgement = judge_doubling(algebra, *program, hamiltonian, order, frame);
  judgement.has_cared = algebra.variable();
  make_take_care(algebra, hamiltonian, judgement.has_cared);
  add_step_control(algebra, hamiltonian, judgement, program->control.noise);
  algebra.routine(Job::aim).assign(judgement.has_cared, algebra.constant(0));
  algebra.routine(Job::aim).assign(algebra.port(Port::pending), algebra.port(Port::live));
  program->control.kept_before = joined(program->control.kept_before, slice(program->middle, 0, step.kept()));
  return program;
}

}  // namespace contact
