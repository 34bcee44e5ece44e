// Turns LLVM's intermediate representation (IR) into running code. Each kernel has an LLVM context and a JIT of its
// own, so that threads can compile at the same time, and the code is freed with the last handle that uses it. No global
// option of LLVM is touched, since the host program may be using LLVM too.
#include <llvm-c/Core.h>
#include <llvm-c/Error.h>
#include <llvm-c/LLJIT.h>
#include <llvm-c/Orc.h>
#include <llvm-c/Target.h>
#include <llvm-c/TargetMachine.h>
#include <llvm/Config/llvm-config.h>

#include "backend/jit/emitter.hpp"
#include "backend/jit/machine_code.hpp"
#include "backend/jit/owned.hpp"
#include "backend/jit/phase_emitter.hpp"
#include "backend/jit/term_emitter.hpp"
#include "error/error.hpp"

namespace contact {
namespace {

constexpr const char* kKernelName = "contact_kernel";

std::string inner_name(std::size_t procedure) { return fmt::format("contact_inner_{}", procedure); }

using Buffer = Owned<LLVMMemoryBufferRef, LLVMDisposeMemoryBuffer>;
using ErrorMessage = Owned<char*, LLVMDisposeErrorMessage>;
using Machine = Owned<LLVMTargetMachineRef, LLVMDisposeTargetMachine>;

// Copies a string that LLVM has allocated, and frees it.
std::string take(char* message) { return Owned<char*, LLVMDisposeMessage>(message).get(); }

Error failure(const std::string& reason) { return {CONTACT_ERROR_BACKEND, "LLVM failed: {}", reason}; }

void check(LLVMErrorRef error) {
  if (error != nullptr) throw failure(ErrorMessage(LLVMGetErrorMessage(error)).get());
}

// Links an object file into this process, and owns the memory of its code.
class Jit {
 public:
  explicit Jit(Buffer object) {
    LLVMOrcLLJITRef made = nullptr;
    check(LLVMOrcCreateLLJIT(&made, nullptr));
    jit_.reset(made);
    LLVMOrcExecutionSessionSetErrorReporter(LLVMOrcLLJITGetExecutionSession(made), note_cause, this);
    check(LLVMOrcLLJITAddObjectFile(made, LLVMOrcLLJITGetMainJITDylib(made), object.release()));
  }

  Jit(const Jit&) = delete;
  Jit& operator=(const Jit&) = delete;

  // The address of a function. The first call links the code. If linking fails, the lookup's own error says only that a
  // symbol is missing. The true cause has gone to note_cause before that, so it is the first error that is thrown.
  template <class Function>
  Function look_up(const std::string& name) {
    LLVMOrcExecutorAddress address = 0;
    LLVMErrorRef error = LLVMOrcLLJITLookup(jit_.get(), &address, name.c_str());
    if (error == nullptr) return reinterpret_cast<Function>(address);  // NOLINT(performance-no-int-to-ptr)
    note_cause(this, error);
    throw failure(cause_.get());
  }

 private:
  static void dispose(LLVMOrcLLJITRef jit) { LLVMConsumeError(LLVMOrcDisposeLLJIT(jit)); }

  // Keeps the first error. It replaces LLVM's default reporter, which would print to the host's standard error.
  static void note_cause(void* self, LLVMErrorRef error) noexcept {
    ErrorMessage message(LLVMGetErrorMessage(error));
    if (ErrorMessage& cause = static_cast<Jit*>(self)->cause_; !cause) cause = std::move(message);
  }

  ErrorMessage cause_;
  Owned<LLVMOrcLLJITRef, dispose> jit_;
};

// Describes this CPU to LLVM, without the instructions that are beyond `isa`. The CPU's name only tunes the code, and
// an LLVM that is older than the CPU does not know the name. So the CPU's features are listed too.
Machine host_machine([[maybe_unused]] Isa isa) {
  static const bool has_target = LLVMInitializeNativeTarget() == 0 && LLVMInitializeNativeAsmPrinter() == 0;
  if (!has_target) throw failure("it has no target for this machine");
  const std::string triple = take(LLVMGetDefaultTargetTriple());
  LLVMTargetRef target = nullptr;
  char* message = nullptr;
  if (LLVMGetTargetFromTriple(triple.c_str(), &target, &message) != 0) throw failure(take(message));

  std::string features = take(LLVMGetHostCPUFeatures());
#ifdef __x86_64__
  if (isa != Isa::avx512) features += ",-avx512f";
  if (isa == Isa::baseline) features += ",-avx";
#endif
  return Machine(LLVMCreateTargetMachine(target, triple.c_str(), take(LLVMGetHostCPUName()).c_str(), features.c_str(),
                                         LLVMCodeGenLevelDefault, LLVMRelocDefault, LLVMCodeModelJITDefault));
}

// Has `emit` fill a new module, and compiles that to an object file or to assembly. The tapes are already free of
// common subexpressions and dead code, so no optimisation pass runs before code generation.
Buffer generate(const std::function<void(LLVMModuleRef)>& emit, Isa isa, LLVMCodeGenFileType kind) {
  const Machine machine = host_machine(isa);
  const Owned<LLVMContextRef, LLVMContextDispose> context(LLVMContextCreate());
  const Owned<LLVMModuleRef, LLVMDisposeModule> module(LLVMModuleCreateWithNameInContext("contact", context.get()));
  const Owned<LLVMTargetDataRef, LLVMDisposeTargetData> layout(LLVMCreateTargetDataLayout(machine.get()));
  LLVMSetTarget(module.get(), take(LLVMGetTargetMachineTriple(machine.get())).c_str());
  LLVMSetModuleDataLayout(module.get(), layout.get());

  emit(module.get());

  LLVMMemoryBufferRef buffer = nullptr;
  char* message = nullptr;
  if (LLVMTargetMachineEmitToMemoryBuffer(machine.get(), module.get(), kind, &message, &buffer) != 0) {
    throw failure(take(message));
  }
  return Buffer(buffer);
}

Buffer generate(const StagedProgram& program, Shape shape, LLVMCodeGenFileType kind) {
  const auto emit = [&](LLVMModuleRef module) {
    emit_kernel(module, kKernelName, program, shape);
    for (std::size_t i = 0; i < program.procedures.size(); ++i) {
      if (!program.procedures[i].inner.outputs.empty())
        emit_inner(module, inner_name(i), program.procedures[i].inner, shape);
    }
  };
  return generate(emit, shape.isa, kind);
}

}  // namespace

std::string compiler_name() { return fmt::format("LLVM {}", LLVM_VERSION_MAJOR); }

TermCode compile_term_loops(const std::vector<TermLoop>& loops, Isa isa) {
  const auto emit = [&](LLVMModuleRef module) {
    for (std::size_t i = 0; i < loops.size(); ++i) emit_term_loop(module, inner_name(i), loops[i], isa);
  };
  const auto jit = std::make_shared<Jit>(generate(emit, isa, LLVMObjectFile));
  TermCode code{{}, jit};
  for (std::size_t i = 0; i < loops.size(); ++i) code.functions.push_back(jit->look_up<TermFunction>(inner_name(i)));
  return code;
}

MachineCode compile(const StagedProgram& program, Shape shape) {
  const auto jit = std::make_shared<Jit>(generate(program, shape, LLVMObjectFile));
  MachineCode code{jit->look_up<void (*)(const Block*)>(kKernelName), {}, jit};
  for (std::size_t i = 0; i < program.procedures.size(); ++i) {
    code.inner.push_back(program.procedures[i].inner.outputs.empty() ? nullptr
                                                                     : jit->look_up<InnerCode>(inner_name(i)));
  }
  return code;
}

PhasedCode compile(const PhasedProgram& program, const std::vector<Job>& jobs, Isa isa) {
  Pool pool;
  const auto emit = [&](LLVMModuleRef module) {
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      emit_phases(module, inner_name(i), program, program.routine(jobs[i]), isa, pool);
    }
  };
  const auto jit = std::make_shared<Jit>(generate(emit, isa, LLVMObjectFile));
  PhasedCode code{{}, std::move(pool.all), jit};
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    code.routines.push_back(jit->look_up<PhasedCode::Function>(inner_name(i)));
  }
  return code;
}

RowCode compile_rows(const Tape& tape, Shape shape) {
  const auto emit = [&](LLVMModuleRef module) { emit_rows(module, kKernelName, tape, shape); };
  const auto jit = std::make_shared<Jit>(generate(emit, shape.isa, LLVMObjectFile));
  return {jit->look_up<RowCode::Function>(kKernelName), jit};
}

std::string assembly(const StagedProgram& program, Shape shape) {
  const Buffer text = generate(program, shape, LLVMAssemblyFile);
  return {LLVMGetBufferStart(text.get()), LLVMGetBufferSize(text.get())};
}

}  // namespace contact
