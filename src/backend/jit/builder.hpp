// Builds one function of LLVM IR. It knows the memory layout of a block of members: an array consists of rows, a row
// has one double for each lane, and a row is loaded and stored as one or more vectors.
#pragma once

#include <llvm-c/Core.h>

#include <string>
#include <string_view>
#include <vector>

#include "backend/jit/machine_code.hpp"
#include "backend/jit/owned.hpp"
#include "backend/tape/vector_math.hpp"

namespace contact {

using Value = LLVMValueRef;
using Values = std::vector<Value>;

// A loop that runs at least once, with the variables that it changes.
struct Carried {
  LLVMBasicBlockRef head;
  std::vector<Value*> variables;
  Values phis;
};

class Builder {
 public:
  // Begins `void name(void*, ...)`, with that many parameters.
  Builder(LLVMModuleRef module, const std::string& name, unsigned parameters, Shape shape);

  LLVMBuilderRef get() const { return builder_.get(); }
  LLVMModuleRef module() const { return LLVMGetGlobalParent(function_); }
  LLVMContextRef context() const { return context_; }
  const Shape& shape() const { return shape_; }
  Value parameter(unsigned index) const { return LLVMGetParam(function_, index); }

  void add_attribute(std::string_view name) const;

  LLVMTypeRef scalar_type() const { return LLVMDoubleTypeInContext(context_); }
  LLVMTypeRef integer_type() const { return LLVMInt64TypeInContext(context_); }
  LLVMTypeRef pointer_type() const { return LLVMPointerType(scalar_type(), 0); }  // all pointers are kept as double*
  LLVMTypeRef vector_type() const;                                                // a double if the width is 1

  LLVMBasicBlockRef new_block() const { return LLVMAppendBasicBlockInContext(context_, function_, ""); }
  Value integer(std::size_t value) const { return LLVMConstInt(integer_type(), value, 0); }
  Value constant(double number) const { return broadcast(LLVMConstReal(scalar_type(), number)); }
  Value broadcast(Value scalar) const;

  Value offset(Value array, Value doubles) const;
  Value offset(Value array, std::size_t doubles) const { return offset(array, integer(doubles)); }
  Value rows_on_stack(std::size_t rows) const;

  // Loads the member at this byte offset of a struct. Every member of the struct must have the size of a double.
  Value field(Value object, std::size_t bytes, LLVMTypeRef type) const;

  // Loads or stores vector v of a row.
  Value load(Value array, std::size_t row, std::size_t v) const;
  Value store(Value value, Value array, std::size_t row, std::size_t v) const;

  Value call(Value address, LLVMTypeRef result, Values arguments) const;

  Carried begin_loop(std::vector<Value*> variables) const;
  void end_loop(const Carried& loop, Value again) const;

 private:
  Value cast(Value pointer, LLVMTypeRef to) const;

  LLVMContextRef context_;
  Owned<LLVMBuilderRef, LLVMDisposeBuilder> builder_;
  Shape shape_;
  Value function_;
};

}  // namespace contact
