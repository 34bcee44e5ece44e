#include "backend/kernel.hpp"

#include <algorithm>

#include "backend/stage/repeats.hpp"
#include "backend/tape/evaluator.hpp"
#include "error/error.hpp"

namespace contact {
namespace {

// Compiling takes more than linear time in the size of a kernel: about a second at the first of these limits.
constexpr std::size_t kMaxAutomaticSize = 10'000;
constexpr std::size_t kMaxSize = 100'000;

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
  if (isa == Isa::avx512 || vectors == 1 || program.changed.size() > kSmallState || !program.procedures.empty()) {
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

std::string to_text(const Cost& cost) {
  return fmt::format("{} arithmetic operations, {} divisions and roots, {} elementary functions{}", cost.arithmetic,
                     cost.divisions, cost.functions,
                     cost.calls == 0 ? "" : fmt::format(", {} calls of solvers or callbacks", cost.calls));
}

}  // namespace

std::shared_ptr<const Kernel> Kernel::scalar(const Program& program, Backend backend) {
  return std::make_shared<Kernel>(program, backend, std::vector<bool>(program.graph->parameters().size()), host_isa(),
                                  1);
}

std::shared_ptr<const Kernel> Kernel::vector(const Program& program, Backend backend, const std::vector<bool>& varying,
                                             Isa isa) {
  return std::make_shared<Kernel>(program, backend, varying, isa, width_of(isa));
}

std::shared_ptr<const Kernel> Kernel::widened(const Program& program, Backend asked,
                                              const std::vector<bool>& varying) const {
  if (machine_code_) return vector(program, asked == Backend::jit ? asked : Backend::preferred, varying);
  auto kernel = std::make_shared<Kernel>(program, Backend::interpreter, varying, host_isa(), width_of(host_isa()));
  kernel->backend_ = backend_;
  return kernel;
}

Kernel::Kernel(const Program& program, Backend backend, const std::vector<bool>& varying, Isa isa, std::size_t width,
               std::size_t members)
    : graph_(program.graph),
      program_(stage(program, varying, aim_for(program, backend, width))),
      shape_{isa, width, 1} {
  const bool compiled = try_to_compile(backend, kernel_size(program_), [&] {
    if (width > 1) shape_ = shape_for(program_, isa, width, members);
    machine_code_ = compile(program_, shape_);
  });
  if (!compiled && width > 1) shape_ = {host_isa(), width_of(host_isa()), LaneEvaluator::kLanes / width_of(host_isa())};
}

Kernel::Kernel(std::shared_ptr<const LoopedProgram> program, Backend backend)
    : shape_{host_isa(), 1, 1}, loops_(std::in_place, std::move(program)) {
  program_.kept = loops_->program->kept;
  try_to_compile(backend, loops_->sums.size(), [this] { loops_->sums.compile(); });
}

bool Kernel::try_to_compile(Backend backend, std::size_t size, const std::function<void()>& compile) {
  if (backend == Backend::interpreter) return false;
  try {
    const std::size_t limit = backend == Backend::automatic ? kMaxAutomaticSize : kMaxSize;
    if (size > limit) {
      throw Error(CONTACT_ERROR_LIMIT, "a kernel of {} operations is more than the {} that backend={} compiles", size,
                  limit, backend == Backend::automatic ? "auto" : "jit");
    }
    compile();
    backend_ = fmt::format("jit ({})", compiler_name());
    return true;
  } catch (const Error& error) {
    if (backend == Backend::jit) throw Error(error.status(), "{}; use backend=interpreter", error.what());
    backend_ += fmt::format(" (not compiled: {})", error.what());
    return false;
  }
}

std::string Kernel::describe() const {
  if (loops_) {
    return fmt::format("cost of a step: {}\nbackend: {}, vector width {} ({}) along the sums\n",
                       to_text(loops_->cost()), backend_, width_of(shape_.isa), name_of(shape_.isa));
  }
  Cost body;
  Cost timed;
  for (const StagedCall& call : program_.calls) {
    body.add(program_.routines[call.routine].body);
    timed.add(program_.routines[call.routine].tables[kTimed]);
  }
  std::string text = fmt::format("cost of a step: {}\n", to_text(body));
  if (program_.entries[kTimed] > 0) text += fmt::format("  and on time alone, shared by members: {}\n", to_text(timed));
  for (const StagedProcedure& staged : program_.procedures) {
    if (staged.inner.outputs.empty()) continue;
    Cost inner;
    inner.add(staged.inner);
    text += fmt::format("  and in each iteration for {}: {}\n", staged.procedure->name(), to_text(inner));
  }
  text += "backend: " + backend_;
  if (shape_.width == 1) {
    return text + fmt::format(", scalar; its ensembles have vector width {} ({})\n", width_of(shape_.isa),
                              name_of(shape_.isa));
  }
  return text + fmt::format(", vector width {} ({}), {} members side by side\n", shape_.width, name_of(shape_.isa),
                            shape_.lanes());
}

}  // namespace contact
