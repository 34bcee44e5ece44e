#include "backend/jit/vectors.hpp"

namespace contact {
namespace {

Value whole_in_every_lane(const Builder& ir, std::size_t number) {
  Values lanes(ir.shape().width, ir.integer(number));
  return lanes.size() == 1 ? lanes.front() : LLVMConstVector(lanes.data(), static_cast<unsigned>(lanes.size()));
}

}  // namespace

Value call_intrinsic(const Builder& ir, std::string_view name, Values arguments) {
  const unsigned id = LLVMLookupIntrinsicID(name.data(), name.size());
  LLVMTypeRef overload = ir.vector_type();
  Value function = LLVMGetIntrinsicDeclaration(ir.module(), id, &overload, LLVMIntrinsicIsOverloaded(id) != 0 ? 1 : 0);
  return LLVMBuildCall2(ir.get(), LLVMGlobalGetValueType(function), function, arguments.data(),
                        static_cast<unsigned>(arguments.size()), "");
}

template <class Operation>
Vectors Vectors::each(Operation operation) const {
  Values results(values_.size());
  for (std::size_t v = 0; v < results.size(); ++v) results[v] = operation(v);
  return {*ir_, std::move(results)};
}

Vectors Vectors::with(LLVMOpcode operation, const Vectors& b) const {
  return each([&](std::size_t v) { return LLVMBuildBinOp(ir_->get(), operation, values_[v], b.values_[v], ""); });
}

Vectors fused(const Vectors& a, const Vectors& b, const Vectors& c) {
  return a.each([&](std::size_t v) {
    return call_intrinsic(*a.ir_, "llvm.fma", {a.values_[v], b.values_[v], c.values_[v]});
  });
}

Values Vectors::exceeds(double limit) const {
  const auto mask = [&](std::size_t v) {
    Value magnitude = call_intrinsic(*ir_, "llvm.fabs", {values_[v]});
    return LLVMBuildFCmp(ir_->get(), LLVMRealOGT, magnitude, ir_->constant(limit), "");
  };
  return each(mask).values_;
}

Value Vectors::bits(std::size_t v) const {
  return LLVMBuildBitCast(ir_->get(), values_[v], LLVMTypeOf(whole_in_every_lane(*ir_, 0)), "");
}

Value Vectors::from_bits(Value bits) const { return LLVMBuildBitCast(ir_->get(), bits, ir_->vector_type(), ""); }

Vectors Vectors::bits_shifted_left(unsigned places) const {
  return each([&](std::size_t v) {
    return from_bits(LLVMBuildShl(ir_->get(), bits(v), whole_in_every_lane(*ir_, places), ""));
  });
}

Vectors Vectors::times_sign_of(const Vectors& b) const {
  return each([&](std::size_t v) {
    Value sign = LLVMBuildAnd(ir_->get(), b.bits(v), whole_in_every_lane(*ir_, std::size_t{1} << 63U), "");
    return from_bits(LLVMBuildXor(ir_->get(), bits(v), sign, ""));
  });
}

Vectors where_sign_bit(const Vectors& test, const Vectors& then, const Vectors& otherwise) {
  const Builder& ir = *test.ir_;
  return test.each([&](std::size_t v) {
    Value is_set = LLVMBuildICmp(ir.get(), LLVMIntSLT, test.bits(v), whole_in_every_lane(ir, 0), "");
    return LLVMBuildSelect(ir.get(), is_set, then.values_[v], otherwise.values_[v], "");
  });
}

}  // namespace contact
