#include "backend/jit/arithmetic.hpp"

#include <cstdint>
#include <limits>

namespace contact {

Arithmetic::Arithmetic(LLVMModuleRef module, LLVMBuilderRef builder, Shape shape)
    : module_(module),
      builder_(builder),
      context_(LLVMGetModuleContext(module)),
      shape_(shape),
      scalar_(LLVMDoubleTypeInContext(context_)),
      type_(shape.width == 1 ? scalar_ : LLVMVectorType(scalar_, static_cast<unsigned>(shape.width))) {}

Value Arithmetic::constant(double number) const { return broadcast(LLVMConstReal(scalar_, number)); }

Value Arithmetic::broadcast(Value scalar) const {
  if (shape_.width == 1) return scalar;
  LLVMTypeRef index = LLVMInt32TypeInContext(context_);
  Value first = LLVMBuildInsertElement(builder_, LLVMGetUndef(type_), scalar, LLVMConstNull(index), "");
  return LLVMBuildShuffleVector(builder_, first, LLVMGetUndef(type_),
                                LLVMConstNull(LLVMVectorType(index, static_cast<unsigned>(shape_.width))), "");
}

std::vector<Values> Arithmetic::run(const Tape& tape, const std::vector<Values>& inputs) const {
  std::vector<Values> values(inputs.size());
  for (const Instruction& instruction : tape.instructions) {
    for (std::size_t v = 0; v < inputs.size(); ++v) {
      const bool is_input = instruction.code == Code::input;
      values[v].push_back(is_input ? inputs[v][instruction.operands[0]] : emit(tape, instruction, values[v]));
    }
  }
  std::vector<Values> outputs(inputs.size());
  for (std::size_t v = 0; v < inputs.size(); ++v) {
    for (const std::uint32_t output : tape.outputs) outputs[v].push_back(values[v][output]);
  }
  return outputs;
}

Value Arithmetic::emit(const Tape& tape, const Instruction& instruction, const Values& values) const {
  if (instruction.code == Code::constant) return constant(instruction.value);
  Value a = values[instruction.operands[0]];
  Value b = values[instruction.operands[1]];
  Value c = values[instruction.operands[2]];
  const Isa isa = shape_.width == 1 ? Isa::baseline : shape_.isa;
  const bool refines = isa == Isa::avx512 && instruction.on_state;
  switch (instruction.code) {
    case Code::add: return LLVMBuildFAdd(builder_, a, b, "");
    case Code::subtract: return LLVMBuildFSub(builder_, a, b, "");
    case Code::multiply: return LLVMBuildFMul(builder_, a, b, "");
    case Code::multiply_add: return multiply_add(a, b, c);
    case Code::negate: return LLVMBuildFNeg(builder_, a, "");
    case Code::reciprocal:
      if (!refines) return LLVMBuildFDiv(builder_, constant(1), a, "");
      if (const Instruction& operand = tape.instructions[instruction.operands[0]]; operand.code == Code::root) {
        return refined_inverse_root(values[operand.operands[0]]);
      }
      return refined_reciprocal(a);
    case Code::root: return refines ? refined_root(a) : intrinsic("llvm.sqrt", {a});
    case Code::abs: return intrinsic("llvm.fabs", {a});
    case Code::positive: return where_positive(a, a, constant(std::numeric_limits<double>::quiet_NaN()));
    case Code::select: return where_positive(a, b, c);
    case Code::pow: return call(power_function(isa), {a, b});
    default: return call(math_function(instruction.function, isa), {a});
  }
}

Value Arithmetic::intrinsic(std::string_view name, Values arguments) const {
  const unsigned id = LLVMLookupIntrinsicID(name.data(), name.size());
  LLVMTypeRef overload = type_;
  Value function = LLVMGetIntrinsicDeclaration(module_, id, &overload, LLVMIntrinsicIsOverloaded(id) != 0 ? 1 : 0);
  return LLVMBuildCall2(builder_, LLVMGlobalGetValueType(function), function, arguments.data(),
                        static_cast<unsigned>(arguments.size()), "");
}

// The address is a constant of the code, so the JIT never searches the process for a symbol.
Value Arithmetic::call(MathFunction function, Values arguments) const {
  const auto count = static_cast<unsigned>(arguments.size());
  std::vector<LLVMTypeRef> types(count, function.width == 1 ? scalar_ : type_);
  LLVMTypeRef signature = LLVMFunctionType(types.front(), types.data(), count, 0);
  Value address = LLVMConstInt(LLVMInt64TypeInContext(context_), reinterpret_cast<std::uintptr_t>(function.address), 0);
  Value callee = LLVMConstIntToPtr(address, LLVMPointerType(signature, 0));
  if (function.width == shape_.width) return LLVMBuildCall2(builder_, signature, callee, arguments.data(), count, "");

  Value result = LLVMGetUndef(type_);
  for (std::size_t i = 0; i < shape_.width; ++i) {
    Value lane = LLVMConstInt(LLVMInt32TypeInContext(context_), i, 0);
    Values scalars;
    scalars.reserve(count);
    for (Value argument : arguments) scalars.push_back(LLVMBuildExtractElement(builder_, argument, lane, ""));
    Value value = LLVMBuildCall2(builder_, signature, callee, scalars.data(), count, "");
    result = LLVMBuildInsertElement(builder_, result, value, lane, "");
  }
  return result;
}

Value Arithmetic::where_positive(Value test, Value then, Value otherwise) const {
  return LLVMBuildSelect(builder_, LLVMBuildFCmp(builder_, LLVMRealOGT, test, constant(0), ""), then, otherwise, "");
}

// Right to 14 bits, and exactly right at 0 and at infinity, where refining gives 0·∞.
Value Arithmetic::estimate(std::string_view name, Value a) const {
  return intrinsic(name, {a, constant(0), LLVMConstAllOnes(LLVMInt8TypeInContext(context_))});
}

Value Arithmetic::unless_nan(Value refined, Value fallback) const {
  return LLVMBuildSelect(builder_, LLVMBuildFCmp(builder_, LLVMRealORD, refined, refined, ""), refined, fallback, "");
}

// Two steps of Newton's method, y → y + y(1 − ay), leave an error of 2⁻⁵⁶ before the last rounding.
Value Arithmetic::refined_reciprocal(Value a) const {
  Value first = estimate("llvm.x86.avx512.rcp14.pd.512", a);
  Value y = first;
  for (int step = 0; step < 2; ++step)
    y = multiply_add(y, multiply_add(LLVMBuildFNeg(builder_, a, ""), y, constant(1)), y);
  return unless_nan(y, first);
}

// With e = 1 − ay², 1/√a = y(1 − e)^(−1/2) = y + ye(1/2 + 3e/8 + 5e²/16 + 35e³/128 + ...). The terms left out are below
// 2⁻⁶⁶.
Value Arithmetic::refined_inverse_root(Value a) const {
  Value y = estimate("llvm.x86.avx512.rsqrt14.pd.512", a);
  Value e = multiply_add(LLVMBuildFNeg(builder_, LLVMBuildFMul(builder_, a, y, ""), ""), y, constant(1));
  Value series = constant(35.0 / 128);
  for (const double term : {5.0 / 16, 3.0 / 8, 0.5}) series = multiply_add(series, e, constant(term));
  return unless_nan(multiply_add(LLVMBuildFMul(builder_, y, e, ""), series, y), y);
}

// Goldschmidt's step takes g ≈ √a and h ≈ 1/(2√a) to 27 bits. Two steps of g → g + h(a − g²) then round correctly but
// for rare ties; after one, the error would have the same sign every time.
Value Arithmetic::refined_root(Value a) const {
  const auto minus_product = [this](Value from, Value left, Value right) {
    return multiply_add(LLVMBuildFNeg(builder_, left, ""), right, from);
  };
  Value y = estimate("llvm.x86.avx512.rsqrt14.pd.512", a);
  Value g = LLVMBuildFMul(builder_, a, y, "");
  Value h = LLVMBuildFMul(builder_, constant(0.5), y, "");
  Value e = minus_product(constant(0.5), g, h);
  g = multiply_add(g, e, g);
  h = multiply_add(h, e, h);
  for (int step = 0; step < 2; ++step) g = multiply_add(h, minus_product(a, g, g), g);
  // 0 and ∞ are their own roots, and the estimate is NaN for what has none.
  return unless_nan(g, LLVMBuildSelect(builder_, LLVMBuildFCmp(builder_, LLVMRealORD, y, y, ""), a, y, ""));
}

}  // namespace contact
