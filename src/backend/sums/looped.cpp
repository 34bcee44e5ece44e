#include "backend/sums/looped.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace contact {
namespace {

using From = StagedLoops::Scalars::From;

StagedLoops::Scalars staged_scalars(const Vector& roots, const LoopedProgram& program) {
  StagedLoops::Scalars scalars{lower(roots), {}};
  for (const Expr input : scalars.tape.inputs) {
    const auto scalar = std::find(program.scalars.begin(), program.scalars.end(), input);
    if (scalar != program.scalars.end()) {
      scalars.sources.emplace_back(From::scalar, scalar - program.scalars.begin());
    } else if (const auto* sum = program.sum_of.find(input); sum != program.sum_of.end()) {
      scalars.sources.emplace_back(From::sum, sum->second);
    } else if (input.roles() == role::parameter) {
      scalars.sources.emplace_back(From::parameter, program.parameters.at(input));
    } else {
      scalars.sources.emplace_back(input.roles() == role::time ? From::time : From::duration, 0);
    }
  }
  return scalars;
}

void load_scalars(const StagedLoops::Scalars& scalars, ScalarEvaluator<double>& evaluator,
                  const ParameterValues& parameters, std::size_t member) {
  for (std::size_t i = 0; i < scalars.sources.size(); ++i) {
    const auto [from, index] = scalars.sources[i];
    if (from == From::parameter) *evaluator.input(i) = parameters.of(index, member);
  }
}

void grow(double* values, std::size_t count, double growth) {
  if (growth == 0) return;
  for (std::size_t i = 0; i < count; ++i) values[i] += growth * values[i];
}

}  // namespace

StagedLoops::StagedLoops(std::shared_ptr<const LoopedProgram> looped)
    : program(std::move(looped)), sums(program->sums) {
  for (const LoopedRoutine& routine : program->routines) {
    Vector before = routine.weights;
    Vector after = joined(routine.next, {routine.growth});
    if (routine.grows_first) before.push_back(routine.growth);
    Vector checks;
    for (const Expr e : nodes_below(after)) {
      if (e.op() == Op::positive) checks.push_back(e);
    }
    for (const Expr check : checks) after.push_back(check[0]);
    routines.push_back({staged_scalars(before, *program), staged_scalars(after, *program), checks});
  }
}

Cost StagedLoops::cost() const {
  Cost total;
  for (const Call& call : program->calls) {
    total.add(routines[call.routine].before.tape);
    total.add(routines[call.routine].after.tape);
    for (const std::size_t sum : program->routines[call.routine].pushes) sums.add_cost(sum, total);
  }
  return total;
}

LoopRunner::LoopRunner(const StagedLoops& staged)
    : staged_(&staged),
      summer_(staged.sums),
      scalars_(staged.program->scalars.size()),
      sums_(staged.program->sums.all.size()),
      saved_(staged.program->kept) {
  for (const StagedLoops::StagedRoutine& routine : staged.routines) {
    before_.emplace_back(routine.before.tape);
    after_.emplace_back(routine.after.tape);
  }
}

void LoopRunner::load(const ParameterValues& parameters, std::size_t member) {
  summer_.load(parameters, member);
  for (std::size_t r = 0; r < before_.size(); ++r) {
    load_scalars(staged_->routines[r].before, before_[r], parameters, member);
    load_scalars(staged_->routines[r].after, after_[r], parameters, member);
  }
}

std::size_t LoopRunner::run(double* state, double h, const double* times, std::size_t steps) {
  for (std::size_t step = 0; step < steps; ++step) {
    std::copy_n(state, saved_.size(), saved_.begin());
    begin_step(state);
    for (const Call& call : staged_->program->calls) run_call(call, state, times[step], h);
    if (is_finite(state)) continue;
    std::copy(saved_.begin(), saved_.end(), state);
    return step;
  }
  return steps;
}

std::optional<Replay::Failure> LoopRunner::replay(double* state, double t, double h) {
  begin_step(state);
  for (const Call& call : staged_->program->calls) {
    std::copy_n(state, saved_.size(), saved_.begin());
    run_call(call, state, t, h);
    if (is_finite(state) && std::all_of(scalars_.begin(), scalars_.end(), [](double v) { return std::isfinite(v); }))
      continue;
    std::copy(saved_.begin(), saved_.end(), state);
    const Vector& checks = staged_->routines[call.routine].checks;
    for (std::size_t i = 0; i < checks.size(); ++i) {
      if (*after_[call.routine].output(scalars_.size() + 1 + i) <= 0) {
        return {{call.routine, {static_cast<contact_status>(checks[i].value())}}};
      }
    }
    return {{call.routine, {CONTACT_ERROR_NOT_FINITE}}};
  }
  return std::nullopt;
}

void LoopRunner::begin_step(const double* state) {
  const LoopedProgram& program = *staged_->program;
  const auto scratch = std::transform(program.places.begin(), program.places.end(), scalars_.begin(),
                                      [state](std::size_t place) { return state[place]; });
  std::copy(program.scratch.begin(), program.scratch.end(), scratch);
}

// A pass that pushes gives the value of its sum as well, so most calls need no other.
void LoopRunner::run_call(const Call& call, double* state, double t, double h) {
  const LoopedProgram& program = *staged_->program;
  const LoopedRoutine& routine = program.routines[call.routine];
  ScalarEvaluator<double>& before = before_[call.routine];
  ScalarEvaluator<double>& after = after_[call.routine];
  const double tau = static_cast<double>(call.weight) * h;
  t += static_cast<double>(call.offset) * h;
  std::fill(sums_.begin(), sums_.end(), std::nullopt);

  evaluate(staged_->routines[call.routine].before, before, state, t, tau);
  if (routine.grows_first) grow(state + program.first_growing, program.growing, *before.output(routine.pushes.size()));
  for (std::size_t i = 0; i < routine.pushes.size(); ++i) {
    sums_[routine.pushes[i]] = summer_.push(routine.pushes[i], state, t, *before.output(i));
  }
  evaluate(staged_->routines[call.routine].after, after, state, t, tau);
  if (!routine.grows_first) grow(state + program.first_growing, program.growing, *after.output(scalars_.size()));
  for (std::size_t i = 0; i < scalars_.size(); ++i) scalars_[i] = *after.output(i);
  for (std::size_t i = 0; i < program.places.size(); ++i) state[program.places[i]] = scalars_[i];
}

void LoopRunner::evaluate(const StagedLoops::Scalars& scalars, ScalarEvaluator<double>& evaluator, const double* state,
                          double t, double tau) {
  for (std::size_t i = 0; i < scalars.sources.size(); ++i) {
    const auto [from, index] = scalars.sources[i];
    switch (from) {
      case From::time: *evaluator.input(i) = t; break;
      case From::duration: *evaluator.input(i) = tau; break;
      case From::scalar: *evaluator.input(i) = scalars_[index]; break;
      case From::parameter: break;
      case From::sum:
        if (!sums_[index]) sums_[index] = summer_.value(index, state, t);
        *evaluator.input(i) = *sums_[index];
    }
  }
  evaluator.run();
}

// 0·a is NaN just where a is not finite.
bool LoopRunner::is_finite(const double* state) const {
  const std::size_t count = saved_.size();
  double probe = 0;
#pragma omp simd reduction(+ : probe)
  for (std::size_t i = 0; i < count; ++i) probe += 0 * state[i];
  return probe == 0;
}

}  // namespace contact
