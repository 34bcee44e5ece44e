#include "plan/collocation/collocation.hpp"

#include "plan/collocation/step_estimate.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

// Where the iteration gives up, a step of a given size needs Newton's method, while an attempt is merely made shorter.
constexpr double kMostEffortOfStep = 100;
constexpr double kMostEffortOfAttempt = 40;

void add_fixed_steps(StageAlgebra& algebra, const StageEquations& equations) {
  equations.begin(algebra.routine(Job::begin_step), algebra.constant(kEpsilon), kMostEffortOfStep);
  StageRoutine& end = algebra.routine(Job::end_step);
  end.mask = algebra.port(Port::pending);
  const Vector& kept = algebra.program().kept;
  const Vector after = equations.kept_after(true);
  const Expr has_succeeded = algebra.apart(equations.has_succeeded(after));
  for (std::size_t i = 0; i < kept.size(); ++i) {
    if (after[i] != kept[i]) end.assign(kept[i], select(has_succeeded, after[i], kept[i]));
  }
  end.assign(algebra.port(Port::pending), unless(has_succeeded, algebra.constant(1)));
}

}  // namespace

std::shared_ptr<const CollocationProgram> collocation_program(const Piece& piece, const Program& written_out,
                                                              bool has_variable_steps,
                                                              const CarriedVariations& carried) {
  const bool has_pilot = has_variable_steps && piece.order >= kLeastOrderOfPilot;
  auto program = std::make_shared<CollocationProgram>();
  program->reads_time = piece.hamiltonian->depends_on(role::time);
  StageAlgebra algebra(*program, written_out, static_cast<std::size_t>(piece.order / 2), has_pilot);
  const StageEquations equations(algebra, piece, carried);

  add_fixed_steps(algebra, equations);
  algebra.compute_ahead(Job::begin_step, {Job::iterate, Job::end_step}, role::state);
  // What depends on neither the state nor the time lasts for as long as h does.
  StageRoutine& begin = algebra.routine(Job::begin_step);
  const StageRoutine all = begin;
  begin = {};
  for (std::size_t i = 0; i < all.targets.size(); ++i) {
    const bool lasts = !all.targets[i].depends_on(role::state | role::time);
    algebra.routine(lasts ? Job::resize : Job::begin_step).assign(all.targets[i], all.values[i]);
  }
  algebra.compute_ahead(Job::resize, {Job::begin_step}, role::state | role::time);
  if (!has_pilot) return program;

  // What the iteration leaves has the same sign in step after step, so it must be well below the tolerance too.
  equations.begin(algebra.routine(Job::begin_attempt),
                  smaller(algebra.port(Port::tolerance) / 32, algebra.constant(4 * kEpsilon)), kMostEffortOfAttempt);
  add_step_control(algebra, *equations.piece.hamiltonian, judge_collocation(algebra, equations), equations.noise);
  algebra.compute_ahead(Job::begin_attempt, {Job::iterate, Job::judge}, role::state);
  algebra.compute_ahead(Job::prepare, {Job::begin_attempt}, role::state | role::time | role::duration);
  const std::size_t n = written_out.graph->dimension();
  program->noise = joined(joined(slice(equations.noise, 0, n), {equations.noise[2 * n]}), slice(equations.noise, n, n));
  return program;
}

}  // namespace contact
