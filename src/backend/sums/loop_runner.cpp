#include "backend/sums/loop_runner.hpp"

#include <algorithm>
#include <array>
#include <new>

#include "backend/sums/for_host.hpp"

namespace contact {

class LoopRunner::Action {
 public:
  Action() = default;
  Action(const Action&) = delete;
  Action& operator=(const Action&) = delete;
  virtual ~Action() = default;

  virtual void load(const ParameterValues& parameters, std::size_t member) = 0;
  virtual void run(Context& context) = 0;
};

namespace {

using Action = LoopRunner::Action;
using Context = LoopRunner::Context;

class Assigning : public Action {
 public:
  explicit Assigning(const Assignment& assignment) : targets_(assignment.targets), values_(assignment.values) {}

  void load(const ParameterValues& parameters, std::size_t member) override { values_.load(parameters, member); }

  void run(Context& context) override {
    values_.run(context.memory.data(), context.times);
    for (std::size_t i = 0; i < targets_.size(); ++i) context.memory[targets_[i]] = values_[i];
    if (context.edge == CONTACT_OK) context.edge = values_.status();
  }

 private:
  std::vector<std::size_t> targets_;
  Scalars values_;
};

// The sums for a few neighbouring places stay in registers while the sources are added to them in order.
template <std::size_t kPlaces>
[[gnu::always_inline]] inline void combine_at(const Combination& combination, const double* weights, double* memory) {
  std::array<double, kPlaces> sums{};
  for (std::size_t k = 0; k < combination.sources.size(); ++k) {
    const double* source = memory + combination.sources[k];
#pragma GCC unroll 16
    for (std::size_t i = 0; i < kPlaces; ++i) sums[i] += weights[k] * source[i];
  }
  double* target = memory + combination.target;
#pragma GCC unroll 16
  for (std::size_t i = 0; i < kPlaces; ++i) target[i] = sums[i];
}

[[gnu::always_inline]] inline void combine(const Combination* combination, const double* weights, double* memory) {
  constexpr std::size_t kPlaces = 16;
  std::size_t done = 0;
  for (; done + kPlaces <= combination->count; done += kPlaces)
    combine_at<kPlaces>(*combination, weights, memory + done);
  for (; done < combination->count; ++done) combine_at<1>(*combination, weights, memory + done);
}

class Combining : public Action {
 public:
  explicit Combining(const Combination& combination)
      : combination_(&combination), scalars_(combination.weights), weights_(combination.weights.size()) {}

  void load(const ParameterValues& parameters, std::size_t member) override { scalars_.load(parameters, member); }

  void run(Context& context) override {
    scalars_.run(context.memory.data(), context.times);
    for (std::size_t k = 0; k < weights_.size(); ++k) weights_[k] = scalars_[k];
    if (context.edge == CONTACT_OK) context.edge = scalars_.status();
    run_for_host<combine>(combination_, weights_.data(), context.memory.data());
  }

 private:
  const Combination* combination_;
  Scalars scalars_;
  std::vector<double> weights_;
};

class Passing : public Action {
 public:
  Passing(const Pass& pass, const Bodies& bodies, const ArrayValues& arrays) : runner_(pass, bodies, arrays) {}

  void load(const ParameterValues& parameters, std::size_t member) override { runner_.load(parameters, member); }
  void run(Context& context) override { runner_.run(context.memory.data(), context.memory.data(), context.times); }

 private:
  PassRunner runner_;
};

std::unique_ptr<Action> action_for(const Statement& statement, const Bodies& bodies, const ArrayValues& arrays) {
  if (const auto* assignment = std::get_if<Assignment>(&statement)) return std::make_unique<Assigning>(*assignment);
  if (const auto* combination = std::get_if<Combination>(&statement)) return std::make_unique<Combining>(*combination);
  return std::make_unique<Passing>(std::get<Pass>(statement), bodies, arrays);
}

// 0·a is NaN just where a is not finite.
bool are_finite(const double* values, std::size_t count) {
  double probe = 0;
#pragma omp simd reduction(+ : probe)
  for (std::size_t i = 0; i < count; ++i) probe += 0 * values[i];
  return probe == 0;
}

// Hands the solver a frame of one lane, whose inner function is the body.
class Solving : public Action {
 public:
  Solving(const Solve& solve, const Bodies& bodies, const ArrayValues& arrays, Context& context)
      : worker_(solve.solver->start()) {
    for (const Statement& statement : solve.body) body_.push_back(action_for(statement, bodies, arrays));
    double* memory = context.memory.data();
    frame_ = {
        solve.solver.get(), &context.lanes, memory + solve.guess, memory + solve.next, memory + solve.unknowns, {}, {}};
    frame_.outputs.reserve(solve.outputs);
    for (std::size_t i = 0; i < solve.outputs; ++i) frame_.outputs.push_back(memory + solve.next + i);
    frame_.run_inner = [this, &context] {
      for (const std::unique_ptr<Action>& action : body_) action->run(context);
    };
  }

  void load(const ParameterValues& parameters, std::size_t member) override {
    for (const std::unique_ptr<Action>& action : body_) action->load(parameters, member);
  }

  // A guess that is not finite is the fault of an earlier statement, so the solver is not blamed for it. An iterate may
  // stray over the edge of a domain and come back.
  void run(Context& context) override {
    const std::size_t count = frame_.procedure->results();
    if (!are_finite(frame_.arguments, count)) {
      std::copy_n(frame_.arguments, count, frame_.variables);
      return;
    }
    const contact_status edge = context.edge;
    context.lanes.active[0] = true;
    try {
      worker_(frame_);
    } catch (const std::bad_alloc&) {
      frame_.fail(0, CONTACT_ERROR_MEMORY);
    }
    context.edge = edge;
  }

 private:
  LoopRunner::Actions body_;
  Procedure::Worker worker_;
  Frame frame_{};
};

}  // namespace

LoopRunner::LoopRunner(const LoopProgram& program, const Bodies& bodies) : program_(&program), arrays_(program.arrays) {
  context_.memory.resize(program.size + kSparePlaces);
  for (const LoopRoutine& routine : program.routines) {
    Actions& actions = routines_.emplace_back();
    for (const auto& item : routine) {
      if (const auto* solve = std::get_if<Solve>(&item)) {
        actions.push_back(std::make_unique<Solving>(*solve, bodies, arrays_, context_));
      } else {
        actions.push_back(action_for(std::get<Statement>(item), bodies, arrays_));
      }
    }
  }
}

LoopRunner::~LoopRunner() = default;

void LoopRunner::load(const ParameterValues& parameters, std::size_t member) {
  arrays_.load(parameters, member);
  for (const Actions& actions : routines_) {
    for (const std::unique_ptr<Action>& action : actions) action->load(parameters, member);
  }
}

void LoopRunner::begin_step() {
  std::copy(program_->scratch.begin(), program_->scratch.end(), memory() + program_->kept);
  context_.lanes.faults[0] = {};
  context_.edge = CONTACT_OK;
}

void LoopRunner::run(const Call& call, double t, double h) {
  context_.times = {t + static_cast<double>(call.offset) * h, static_cast<double>(call.weight) * h};
  for (const std::unique_ptr<Action>& action : routines_[call.routine]) {
    if (fault().status != CONTACT_OK) return;
    action->run(context_);
  }
}

bool LoopRunner::is_sound(std::size_t count) const {
  return fault().status == CONTACT_OK && are_finite(context_.memory.data(), count);
}

}  // namespace contact
