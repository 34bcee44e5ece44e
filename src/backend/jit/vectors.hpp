// One quantity in each of the vectors that run side by side, with operators, so that generated code can be written as a
// formula. An operation is emitted for all the vectors before the next one, so that the processor can overlap them.
#pragma once

#include <string_view>
#include <utility>

#include "backend/jit/builder.hpp"

namespace contact {

// Calls one of LLVM's built-in functions, such as "llvm.sqrt", in its form for the builder's vectors.
Value call_intrinsic(const Builder& ir, std::string_view name, Values arguments);

class Vectors {
 public:
  Vectors() = default;
  Vectors(const Builder& ir, Values values) : ir_(&ir), values_(std::move(values)) {}

  const Values& values() const { return values_; }

  // As many vectors, with this number in every lane.
  Vectors all(double number) const { return {*ir_, Values(values_.size(), ir_->constant(number))}; }

  Vectors operator+(const Vectors& b) const { return with(LLVMFAdd, b); }
  Vectors operator-(const Vectors& b) const { return with(LLVMFSub, b); }
  Vectors operator*(const Vectors& b) const { return with(LLVMFMul, b); }

  // a·b + c with one rounding.
  friend Vectors fused(const Vectors& a, const Vectors& b, const Vectors& c);
  friend Vectors fused(const Vectors& a, double b, const Vectors& c) { return fused(a, a.all(b), c); }

  // For each vector, the mask of the lanes whose magnitude is above the limit.
  Values exceeds(double limit) const;

  // These treat a double as its 64 bits.
  Vectors bits_shifted_left(unsigned places) const;
  Vectors times_sign_of(const Vectors& b) const;
  friend Vectors where_sign_bit(const Vectors& test, const Vectors& then, const Vectors& otherwise);

 private:
  template <class Operation>
  Vectors each(Operation operation) const;
  Vectors with(LLVMOpcode operation, const Vectors& b) const;
  Value bits(std::size_t v) const;
  Value from_bits(Value bits) const;

  const Builder* ir_ = nullptr;
  Values values_;
};

}  // namespace contact
