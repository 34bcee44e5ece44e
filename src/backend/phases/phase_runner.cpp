#include "backend/phases/phase_runner.hpp"

#include <algorithm>
#include <numeric>

namespace contact {

PhaseRunner::PhaseRunner(const CollocationProgram& source, const PhasedProgram& program, const RoutineCode& code)
    : program_(&program),
      code_(&code),
      entries_(program.routines.size()),
      length_(program.row_length),
      lanes_(program.members()),
      memory_(program.initial.begin(), program.initial.end()),
      evaluators_(program.routines.size()),
      mask_(length_) {
  memory_.resize(program.rows * length_);
  ports_ = rows_of({source.ports.begin(), source.ports.end()});
}

void PhaseRunner::run_slowly(Job job) {
  const auto index = static_cast<std::size_t>(job);
  if (evaluators_[index].empty()) {
    entries_[index] = code_->entry_of(job);
    if (entries_[index].function != nullptr) return run(job);
    std::vector<LaneEvaluator> evaluators;
    for (const auto& phase : program_->routines[index].phases) {
      if (const auto* arithmetic = std::get_if<TapePhase>(&phase)) evaluators.emplace_back(arithmetic->tape);
    }
    evaluators_[index] = std::move(evaluators);
  }
  interpret(index);
}

std::vector<double*> PhaseRunner::rows_of(const Vector& variables) {
  std::vector<double*> rows;
  rows.reserve(variables.size());
  for (const std::size_t offset : program_->offsets_of(variables)) rows.push_back(at(offset));
  return rows;
}

void PhaseRunner::interpret(std::size_t index) {
  const PhasedRoutine& routine = program_->routines[index];
  const double* mask = routine.mask ? &memory_[*routine.mask * length_] : nullptr;
  do {
    for (std::size_t i = 0; i < length_; ++i) mask_[i] = mask != nullptr ? mask[i] : 1;
    auto evaluator = evaluators_[index].begin();
    for (const auto& phase : routine.phases) {
      if (const auto* arithmetic = std::get_if<TapePhase>(&phase)) {
        interpret(*arithmetic, *evaluator++);
        continue;
      }
      const auto& crossings = std::get<CrossingPhase>(phase);
      for (const CrossingPhase::Operands& operands : crossings.crossings) {
        for (std::size_t lane = 0; lane < lanes_; ++lane) cross(crossings, operands, lane);
      }
    }
  } while (routine.repeats && mask != nullptr && is_any_positive(mask));
}

void PhaseRunner::interpret(const TapePhase& phase, LaneEvaluator& evaluator) {
  const std::size_t parts = phase.has_stages ? program_->parts : 1;
  for (std::size_t i = 0; i < phase.inputs.size(); ++i) {
    for (std::size_t part = 0; part < parts; ++part) {
      std::copy_n(&memory_[phase.inputs[i].row_of(part) * length_], length_, evaluator.input(i) + part * length_);
    }
  }
  evaluator.run_first(parts * length_);
  for (std::size_t i = 0; i < phase.outputs.size(); ++i) {
    const bool is_temporary = program_->is_temporary(phase.outputs[i].row);
    for (std::size_t part = 0; part < parts; ++part) {
      double* to = &memory_[phase.outputs[i].row_of(part) * length_];
      const double* from = evaluator.output(i) + part * length_;
      for (std::size_t k = 0; k < length_; ++k) to[k] = is_temporary || mask_[k] > 0 ? from[k] : to[k];
    }
  }
}

void PhaseRunner::cross(const CrossingPhase& phase, const CrossingPhase::Operands& operands, std::size_t lane) {
  const std::size_t s = program_->stages;
  std::array<double, kMostStages> of{};
  const double* first = &memory_[operands.of.row * length_ + lane];
  for (std::size_t j = 0; j < s; ++j) of[j] = first[operands.of.has_stages ? j * lanes_ : 0];
  const double base = memory_[operands.base.row * length_ + lane];
  const auto weighted = [&](std::size_t i) {
    return std::inner_product(of.begin(), of.begin() + s, &program_->weights[phase.weights][i * s], 0.0);
  };
  double* result = &memory_[operands.result.row * length_];
  if (phase.kind == Crossing::Kind::total) return set(result, lane, weighted(0));
  if (phase.kind == Crossing::Kind::largest) return set(result, lane, *std::max_element(of.begin(), of.begin() + s));
  for (std::size_t place = 0; place < program_->parts * length_ / lanes_; ++place) {
    const std::size_t i = std::min(place, s - 1);
    const double before = i == 0 ? base : of[i - 1];
    result[place * lanes_ + lane] = phase.kind == Crossing::Kind::mix ? base + weighted(i) : before;
  }
}

}  // namespace contact
