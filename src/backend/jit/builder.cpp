#include "backend/jit/builder.hpp"

#include <string_view>
#include <utility>

namespace contact {

static_assert(sizeof(void*) == sizeof(double), "Builder::field counts in doubles");

Builder::Builder(LLVMModuleRef module, const std::string& name, unsigned parameters, Shape shape)
    : context_(LLVMGetModuleContext(module)), builder_(LLVMCreateBuilderInContext(context_)), shape_(shape) {
  std::vector<LLVMTypeRef> types(parameters, pointer_type());
  function_ = LLVMAddFunction(module, name.c_str(),
                              LLVMFunctionType(LLVMVoidTypeInContext(context_), types.data(), parameters, 0));
  // Without these, LLVM halves 512-bit vectors on most CPUs.
  LLVMAddTargetDependentFunctionAttr(function_, "prefer-vector-width", "512");
  LLVMAddTargetDependentFunctionAttr(function_, "min-legal-vector-width", "512");
  // No exception passes through this code, so it needs no entry in the process's table for unwinding the stack.
  add_attribute("nounwind");
  LLVMPositionBuilderAtEnd(get(), new_block());
}

void Builder::add_attribute(std::string_view name) const {
  LLVMAddAttributeAtIndex(
      function_, static_cast<LLVMAttributeIndex>(LLVMAttributeFunctionIndex),
      LLVMCreateEnumAttribute(context_, LLVMGetEnumAttributeKindForName(name.data(), name.size()), 0));
}

LLVMTypeRef Builder::vector_type() const {
  return shape_.width == 1 ? scalar_type() : LLVMVectorType(scalar_type(), static_cast<unsigned>(shape_.width));
}

Value Builder::broadcast(Value scalar) const {
  if (shape_.width == 1) return scalar;
  LLVMTypeRef index = LLVMInt32TypeInContext(context_);
  Value undefined = LLVMGetUndef(vector_type());
  Value first = LLVMBuildInsertElement(get(), undefined, scalar, LLVMConstNull(index), "");
  return LLVMBuildShuffleVector(get(), first, undefined,
                                LLVMConstNull(LLVMVectorType(index, static_cast<unsigned>(shape_.width))), "");
}

Value Builder::offset(Value array, Value doubles) const {
  return LLVMBuildGEP2(get(), scalar_type(), array, &doubles, 1, "");
}

Value Builder::rows_on_stack(std::size_t rows) const {
  LLVMTypeRef array = LLVMArrayType(vector_type(), static_cast<unsigned>(rows * shape_.vectors));
  return cast(LLVMBuildAlloca(get(), array, ""), scalar_type());
}

Value Builder::field(Value object, std::size_t bytes, LLVMTypeRef type) const {
  return LLVMBuildLoad2(get(), type, cast(offset(object, bytes / sizeof(double)), type), "");
}

Value Builder::load(Value array, std::size_t row, std::size_t v) const {
  return field(array, (row * shape_.lanes() + v * shape_.width) * sizeof(double), vector_type());
}

Value Builder::store(Value value, Value array, std::size_t row, std::size_t v) const {
  return LLVMBuildStore(get(), value, cast(offset(array, row * shape_.lanes() + v * shape_.width), vector_type()));
}

Value Builder::call(Value address, LLVMTypeRef result, Values arguments) const {
  std::vector<LLVMTypeRef> types;
  types.reserve(arguments.size());
  for (Value argument : arguments) types.push_back(LLVMTypeOf(argument));
  const auto count = static_cast<unsigned>(arguments.size());
  LLVMTypeRef signature = LLVMFunctionType(result, types.data(), count, 0);
  return LLVMBuildCall2(get(), signature, cast(address, signature), arguments.data(), count, "");
}

Carried Builder::begin_loop(std::vector<Value*> variables) const {
  LLVMBasicBlockRef before = LLVMGetInsertBlock(get());
  Carried loop{new_block(), std::move(variables), {}};
  LLVMBuildBr(get(), loop.head);
  LLVMPositionBuilderAtEnd(get(), loop.head);
  for (Value* variable : loop.variables) {
    loop.phis.push_back(LLVMBuildPhi(get(), LLVMTypeOf(*variable), ""));
    LLVMAddIncoming(loop.phis.back(), variable, &before, 1);
    *variable = loop.phis.back();
  }
  return loop;
}

void Builder::end_loop(const Carried& loop, Value again) const {
  LLVMBasicBlockRef last = LLVMGetInsertBlock(get());
  for (std::size_t i = 0; i < loop.phis.size(); ++i) LLVMAddIncoming(loop.phis[i], loop.variables[i], &last, 1);
  LLVMBasicBlockRef after = new_block();
  LLVMBuildCondBr(get(), again, loop.head, after);
  LLVMPositionBuilderAtEnd(get(), after);
}

// LLVM 14 has typed pointers. In later versions this does nothing.
Value Builder::cast(Value pointer, LLVMTypeRef to) const {
  return LLVMBuildBitCast(get(), pointer, LLVMPointerType(to, 0), "");
}

}  // namespace contact
