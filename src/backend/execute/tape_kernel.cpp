#include "backend/execute/tape_kernel.hpp"

#include <algorithm>
#include <utility>

#include "backend/execute/interpreter.hpp"
#include "backend/execute/procedure_sites.hpp"
#include "backend/stage/repeats.hpp"
#include "error/error.hpp"

namespace contact {
namespace {

// Four vectors hide the latency of a small state, and more gain nothing. A larger state would spill from the registers,
// and has independent work of its own.
std::size_t vectors_for(const StagedProgram& program, Isa isa) {
  const std::size_t fitting = 2 * registers_of(isa) / (program.changed.size() + 1);
  const std::size_t quick_to_compile = 2'000 / (kernel_size(program) + 1);
  std::size_t vectors = 4;
  while (vectors > 1 && vectors > std::min(fitting, quick_to_compile)) vectors /= 2;
  return vectors;
}

// In 16 registers even a small state spills, and the spills lengthen the chains. It is quicker to run eight vectors, of
// which two at a time are in the registers.
Shape shape_for(const StagedProgram& program, Isa isa, std::size_t width, std::size_t members) {
  constexpr std::size_t kSmallState = 11;
  constexpr std::size_t kGroups = 4;
  const std::size_t filled = (members + width - 1) / width;
  const std::size_t vectors = std::min(vectors_for(program, isa), filled);
  if (registers_of(isa) > 16 || vectors == 1 || program.changed.size() > kSmallState || !program.procedures.empty()) {
    return {isa, width, vectors};
  }
  const std::size_t groups = std::min(kGroups, (filled + 1) / 2);
  return {isa, width, 2 * groups, groups};
}

// A large state has independent work of its own, and the interpreter pays for every operation.
Aim aim_for(const Program& program, Backend backend, std::size_t width) {
  constexpr std::size_t kSmallState = 10;
  return width == 1 && backend != Backend::interpreter && program.kept() <= kSmallState ? Aim::latency
                                                                                        : Aim::throughput;
}

class TapeEngine : public Engine {
 public:
  // With no code, the program is interpreted.
  TapeEngine(const StagedProgram& program, std::size_t lanes, const MachineCode* code)
      : program_(&program), code_(code), tables_(program, lanes), sites_(program.procedures, lanes, code) {
    if (code == nullptr) interpreter_.emplace(program, lanes);
  }

  Block block() override {
    return {nullptr, nullptr, tables_.data(kShared), tables_.data(kMember), tables_.data(kTimed), sites_.table(), 0};
  }

  std::size_t max_steps() const override { return tables_.max_steps(); }
  std::size_t timed_entries() const override { return program_->entries[kTimed]; }

  void set_step(double h, const ParameterValues& parameters, bool /*is_new*/) override {
    tables_.fill_shared(h, parameters);
  }

  void set_members(double h, const ParameterValues& parameters, const std::size_t* members) override {
    tables_.fill_member(h, parameters, members);
  }

  void set_times(double h, const double* times, std::size_t steps) override { tables_.fill_timed(h, times, steps); }

  void run(const Block& block, std::size_t used) override {
    sites_.begin(used, block.completed);
    if (interpreter_) {
      interpreter_->run(block);
    } else {
      code_->run(&block);
    }
  }

  Code plain_code() const override { return code_ != nullptr && program_->procedures.empty() ? code_->run : nullptr; }
  const Fault& fault(std::size_t lane) const override { return sites_.fault(lane); }

 private:
  const StagedProgram* program_;
  const MachineCode* code_;
  Tables tables_;
  Sites sites_;
  std::optional<Interpreter> interpreter_;
};

}  // namespace

TapeKernel::TapeKernel(Program program, Backend backend, const Layout& layout)
    : program_(std::move(program)),
      asked_(backend),
      staged_(stage(program_, layout.varying, aim_for(program_, backend, layout.width))),
      shape_{layout.isa, layout.width, 1} {
  backend_ = try_to_compile(backend, kernel_size(staged_), [&] {
    if (layout.width > 1) shape_ = shape_for(staged_, layout.isa, layout.width, layout.members);
    machine_code_ = compile(staged_, shape_);
  });
  if (!backend_.is_compiled && layout.width > 1) {
    shape_ = {host_isa(), width_of(host_isa()), LaneEvaluator::kLanes / width_of(host_isa())};
  }
}

std::unique_ptr<Engine> TapeKernel::start() const {
  return std::make_unique<TapeEngine>(staged_, lanes(), machine_code_ ? &*machine_code_ : nullptr);
}

std::shared_ptr<const Kernel> TapeKernel::widened(const std::vector<bool>& varying) const {
  auto kernel = std::make_shared<TapeKernel>(program_, backend_for_ensemble(asked_, backend_), Layout{varying});
  if (!backend_.is_compiled) kernel->backend_ = backend_;
  return kernel;
}

std::string TapeKernel::describe() const {
  Cost body;
  Cost timed;
  for (const StagedCall& call : staged_.calls) {
    body.add(staged_.routines[call.routine].body);
    timed.add(staged_.routines[call.routine].tables[kTimed]);
  }
  std::string text = fmt::format("cost of a step: {}\n", to_text(body));
  if (staged_.entries[kTimed] > 0) text += fmt::format("  and on time alone, shared by members: {}\n", to_text(timed));
  for (const StagedProcedure& staged : staged_.procedures) {
    if (staged.inner.outputs.empty()) continue;
    Cost inner;
    inner.add(staged.inner);
    text += iteration_line(*staged.procedure, inner);
  }
  text += "backend: " + backend_.text;
  if (shape_.width == 1) {
    return text + fmt::format(", scalar; its ensembles have vector width {} ({})\n", width_of(shape_.isa),
                              name_of(shape_.isa));
  }
  return text + fmt::format(", vector width {} ({}), {} members side by side\n", shape_.width, name_of(shape_.isa),
                            shape_.lanes());
}

}  // namespace contact
