#include "backend/sums/loop_kernel.hpp"

#include <algorithm>
#include <utility>

#include "error/error.hpp"

namespace contact {
namespace {

Bodies bodies_of(const LoopProgram& program) {
  Bodies bodies;
  for (const LoopRoutine& routine : program.routines) {
    visit_statements(routine, [&bodies](const Statement& statement, const Solve* /*within*/) {
      if (const auto* pass = std::get_if<Pass>(&statement)) bodies.add(*pass);
    });
  }
  return bodies;
}

void add_cost(const Statement& statement, const Bodies& bodies, Cost& cost) {
  if (const auto* assignment = std::get_if<Assignment>(&statement)) cost.add(lower(assignment->values));
  if (const auto* pass = std::get_if<Pass>(&statement)) cost.add(bodies.of(*pass).tape, pass->runs->terms);
  if (const auto* combination = std::get_if<Combination>(&statement)) {
    cost.arithmetic += combination->count * combination->sources.size();
  }
}

// Its shared table holds h alone, and its timed table holds the time at which each step begins.
class LoopEngine : public Engine {
 public:
  LoopEngine(const LoopProgram& program, const Bodies& bodies) : program_(&program), runner_(program, bodies) {}

  Block block() override { return {nullptr, nullptr, &h_, nullptr, times_.data(), nullptr, 0}; }
  std::size_t max_steps() const override { return times_.size(); }
  std::size_t timed_entries() const override { return 1; }

  void set_step(double h, const ParameterValues& parameters, bool is_new) override {
    if (is_new) runner_.load(parameters, 0);
    h_ = h;
  }

  void set_members(double /*h*/, const ParameterValues& parameters, const std::size_t* members) override {
    runner_.load(parameters, *members);
  }

  void set_times(double /*h*/, const double* times, std::size_t steps) override {
    std::copy_n(times, steps, times_.begin());
  }

  // The block's state changes only when a step has succeeded.
  void run(const Block& block, std::size_t /*used*/) override {
    std::copy_n(block.state, program_->kept, runner_.memory());
    std::int64_t step = 0;
    for (; step < block.steps; ++step) {
      runner_.begin_step();
      for (const Call& call : program_->calls) runner_.run(call, block.timed[step], h_);
      if (!runner_.is_sound(program_->kept)) break;
      std::copy_n(runner_.memory(), program_->kept, block.state);
    }
    *block.completed = static_cast<double>(step);
  }

  const Fault& fault(std::size_t /*lane*/) const override { return runner_.fault(); }

 private:
  const LoopProgram* program_;
  LoopRunner runner_;
  double h_ = 0;
  std::array<double, 1024> times_{};
};

}  // namespace

LoopKernel::LoopKernel(std::shared_ptr<const LoopProgram> program, Backend backend)
    : program_(std::move(program)), bodies_(bodies_of(*program_)) {
  backend_ = try_to_compile(backend, bodies_.size(), [this] { bodies_.compile(); });
}

std::unique_ptr<Engine> LoopKernel::start() const { return std::make_unique<LoopEngine>(*program_, bodies_); }

std::string LoopKernel::describe() const {
  Cost step;
  for (const Call& call : program_->calls) {
    const LoopRoutine& routine = program_->routines[call.routine];
    for (const auto& item : routine) step.calls += std::holds_alternative<Solve>(item) ? 1 : 0;
    visit_statements(routine, [&](const Statement& statement, const Solve* within) {
      if (within == nullptr) add_cost(statement, bodies_, step);
    });
  }
  std::string text = fmt::format("cost of a step: {}\n", to_text(step));
  for (const LoopRoutine& routine : program_->routines) {
    for (const auto& item : routine) {
      const auto* solve = std::get_if<Solve>(&item);
      if (solve == nullptr) continue;
      Cost iteration;
      for (const Statement& statement : solve->body) add_cost(statement, bodies_, iteration);
      text += iteration_line(*solve->solver, iteration);
    }
  }
  return text + fmt::format("backend: {}, vector width {} ({}) along the sums\n", backend_.text, width_of(host_isa()),
                            name_of(host_isa()));
}

LoopReplay::LoopReplay(std::shared_ptr<const LoopProgram> program)
    : program_(std::move(program)), bodies_(bodies_of(*program_)), runner_(*program_, bodies_) {}

std::optional<Replay::Failure> LoopReplay::step(std::vector<double>& kept, const std::vector<double>& parameters,
                                                double t, double h) {
  runner_.load({parameters, std::vector<std::vector<double>>(parameters.size())}, 0);
  std::copy(kept.begin(), kept.end(), runner_.memory());
  runner_.begin_step();
  for (const Call& call : program_->calls) {
    runner_.run(call, t, h);
    if (runner_.fault().status != CONTACT_OK) return {{call.routine, runner_.fault()}};
    if (!runner_.is_sound(program_->kept + program_->scratch.size())) {
      return {{call.routine, {runner_.edge() != CONTACT_OK ? runner_.edge() : CONTACT_ERROR_NOT_FINITE}}};
    }
    std::copy_n(runner_.memory(), kept.size(), kept.begin());
  }
  return std::nullopt;
}

}  // namespace contact
