// The instructions of a tape as LLVM IR, on one double or on vectors of them.
//
// No fast-math flag is ever set: LLVM reorders nothing, and fuses only what the tape fuses.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "backend/jit/builder.hpp"
#include "backend/tape/tape.hpp"

namespace contact {

class Arithmetic {
 public:
  explicit Arithmetic(const Builder& ir) : ir_(ir), builder_(ir.get()) {}

  Value multiply_add(Value a, Value b, Value c) const { return intrinsic("llvm.fmuladd", {a, b, c}); }

  // Emits the tape once for each vector of the block, and returns the outputs of each. The copies are interleaved
  // instruction by instruction, so that the processor can overlap them.
  std::vector<Values> run(const Tape& tape, const std::vector<Values>& inputs, Value sites) const;

  // The same, where each input is read at its place in the tape, and each output is written as soon as it is known.
  using Read = std::function<Value(std::size_t input, std::size_t v)>;
  using Write = std::function<void(std::size_t output, std::size_t v, Value)>;
  void run(const Tape& tape, std::size_t vectors, Value sites, const Read& read, const Write& write) const;

 private:
  Value emit(const Tape& tape, const Instruction& instruction, const Values& values) const;
  void emit_set(const Tape& tape, const std::vector<std::size_t>& set, std::vector<Values>& values) const;
  void emit_part_of_call(const Instruction& instruction, std::size_t i, std::vector<Values>& values, Value sites,
                         Value& rows) const;
  Isa vector_isa() const { return ir_.shape().width == 1 ? Isa::baseline : ir_.shape().isa; }
  Value constant(double number) const { return ir_.constant(number); }
  Value intrinsic(std::string_view name, Values arguments) const;
  Value pinned(Value a) const;
  Value address_of(void (*function)()) const;
  Value call_sine_and_cosine(Value a) const;
  Value call(MathFunction function, const Values& arguments) const;
  Value is_positive(const Tape& tape, std::uint32_t index, const Values& values, int depth = 4) const;
  Value where_positive(Value test, Value then, Value otherwise) const;

  // On AVX-512 a division or a square root takes as long as thirty or more multiplications. These functions refine the
  // processor's quick estimate instead.
  Value estimate(std::string_view name, Value a) const;
  Value refined_reciprocal(Value a) const;
  Value refined_inverse_root(Value a) const;
  Value refined_root(Value a) const;
  Value unless_nan(Value test, Value refined, Value fallback) const;

  const Builder& ir_;
  LLVMBuilderRef builder_;
};

}  // namespace contact
