// The instructions of a tape as LLVM IR, on one double or one vector of them.
//
// No fast-math flag is ever set: LLVM reorders nothing, and fuses only what the tape fuses.
#pragma once

#include <llvm-c/Core.h>

#include <string_view>
#include <vector>

#include "backend/machine_code.hpp"
#include "backend/tape.hpp"

namespace contact {

using Value = LLVMValueRef;
using Values = std::vector<Value>;

class Arithmetic {
 public:
  Arithmetic(LLVMModuleRef module, LLVMBuilderRef builder, Shape shape);

  LLVMTypeRef scalar_type() const { return scalar_; }
  LLVMTypeRef type() const { return type_; }

  Value constant(double number) const;
  Value broadcast(Value scalar) const;
  Value multiply_add(Value a, Value b, Value c) const { return intrinsic("llvm.fmuladd", {a, b, c}); }

  // The outputs of the tape for several sets of inputs, which advance together instruction by instruction.
  std::vector<Values> run(const Tape& tape, const std::vector<Values>& inputs) const;

 private:
  Value emit(const Tape& tape, const Instruction& instruction, const Values& values) const;
  Value intrinsic(std::string_view name, Values arguments) const;
  Value call(MathFunction function, Values arguments) const;
  Value where_positive(Value test, Value then, Value otherwise) const;

  // For AVX-512, whose division and square root take as long as thirty or more multiplications.
  Value estimate(std::string_view name, Value a) const;
  Value refined_reciprocal(Value a) const;
  Value refined_inverse_root(Value a) const;
  Value refined_root(Value a) const;
  Value unless_nan(Value refined, Value fallback) const;

  LLVMModuleRef module_;
  LLVMBuilderRef builder_;
  LLVMContextRef context_;
  Shape shape_;
  LLVMTypeRef scalar_;
  LLVMTypeRef type_;
};

}  // namespace contact
