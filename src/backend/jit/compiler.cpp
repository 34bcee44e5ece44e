// From LLVM IR to running code. Each kernel has a context and a JIT of its own, so that threads compile side by side
// and the code is freed with its last handle. No global option of LLVM is touched: the host may be using LLVM too.
#include <llvm-c/Core.h>
#include <llvm-c/Error.h>
#include <llvm-c/LLJIT.h>
#include <llvm-c/Orc.h>
#include <llvm-c/Target.h>
#include <llvm-c/TargetMachine.h>
#include <llvm/Config/llvm-config.h>

#include "backend/jit/emitter.hpp"
#include "backend/jit/owned.hpp"
#include "backend/machine_code.hpp"
#include "error/error.hpp"

namespace contact {
namespace {

constexpr const char* kKernelName = "contact_kernel";

std::string inner_name(std::size_t procedure) { return fmt::format("contact_inner_{}", procedure); }

using Buffer = Owned<LLVMMemoryBufferRef, LLVMDisposeMemoryBuffer>;
using Machine = Owned<LLVMTargetMachineRef, LLVMDisposeTargetMachine>;

std::string take(char* message) { return Owned<char*, LLVMDisposeMessage>(message).get(); }

Error failure(const std::string& reason) { return {CONTACT_ERROR_BACKEND, "LLVM failed: {}", reason}; }

void check(LLVMErrorRef error) {
  if (error != nullptr) throw failure(Owned<char*, LLVMDisposeErrorMessage>(LLVMGetErrorMessage(error)).get());
}

template <class Function>
Function look_up(const MachineCode& code, const std::string& name) {
  LLVMOrcExecutorAddress address = 0;
  check(LLVMOrcLLJITLookup(static_cast<LLVMOrcLLJITRef>(code.memory.get()), &address, name.c_str()));
  return reinterpret_cast<Function>(address);  // NOLINT(performance-no-int-to-ptr)
}

// The CPU's name only tunes the code, and an LLVM older than the CPU does not know it. So the features are given too.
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

// The tapes are already free of common subexpressions and dead code, so no pass over the IR comes before code
// generation.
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

// With no function looked up yet.
MachineCode link(Buffer object) {
  LLVMOrcLLJITRef jit = nullptr;
  check(LLVMOrcCreateLLJIT(&jit, nullptr));
  MachineCode code{nullptr, {}, {jit, [](LLVMOrcLLJITRef owned) { LLVMConsumeError(LLVMOrcDisposeLLJIT(owned)); }}};
  // The default reporter prints. The lookup below fails as well, and that is the error that is passed on.
  LLVMOrcExecutionSessionSetErrorReporter(
      LLVMOrcLLJITGetExecutionSession(jit), [](void* /*context*/, LLVMErrorRef error) { LLVMConsumeError(error); },
      nullptr);
  check(LLVMOrcLLJITAddObjectFile(jit, LLVMOrcLLJITGetMainJITDylib(jit), object.release()));
  return code;
}

}  // namespace

std::string compiler_name() { return fmt::format("LLVM {}", LLVM_VERSION_MAJOR); }

MachineCode compile_bodies(const std::vector<const Tape*>& tapes, Shape shape) {
  const auto emit = [&](LLVMModuleRef module) {
    for (std::size_t i = 0; i < tapes.size(); ++i) emit_body(module, inner_name(i), *tapes[i], shape);
  };
  MachineCode code = link(generate(emit, shape.isa, LLVMObjectFile));
  for (std::size_t i = 0; i < tapes.size(); ++i) code.inner.push_back(look_up<InnerCode>(code, inner_name(i)));
  return code;
}

MachineCode compile(const StagedProgram& program, Shape shape) {
  MachineCode code = link(generate(program, shape, LLVMObjectFile));
  code.run = look_up<void (*)(const Block*)>(code, kKernelName);
  for (std::size_t i = 0; i < program.procedures.size(); ++i) {
    code.inner.push_back(program.procedures[i].inner.outputs.empty() ? nullptr
                                                                     : look_up<InnerCode>(code, inner_name(i)));
  }
  return code;
}

std::string assembly(const StagedProgram& program, Shape shape) {
  const Buffer text = generate(program, shape, LLVMAssemblyFile);
  return {LLVMGetBufferStart(text.get()), LLVMGetBufferSize(text.get())};
}

}  // namespace contact
