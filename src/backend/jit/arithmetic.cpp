#include "backend/jit/arithmetic.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "backend/jit/inline_functions.hpp"
#include "backend/jit/vectors.hpp"

namespace contact {
namespace {

bool is_sine_or_cosine(const Instruction& instruction) {
  return instruction.code == Code::elementary &&
         (instruction.function == Elementary::sin || instruction.function == Elementary::cos);
}

// Finds the instructions of which the tape takes both the sine and the cosine, so that one call can give both. The map
// will hold that call, and starts with null for each.
std::map<std::uint32_t, Value> angles_with_both(const Tape& tape, const Shape& shape) {
  if (shape.lanes() > 1) return {};  // only the scalar library has that call
  std::set<std::uint32_t> seen;
  std::map<std::uint32_t, Value> both;
  for (const Instruction& instruction : tape.instructions) {
    if (!is_sine_or_cosine(instruction) || !instruction.on_state) continue;
    if (!seen.insert(instruction.operands[0]).second) both.emplace(instruction.operands[0], nullptr);
  }
  return both;
}

// Finds the elementary functions of the state that are written out in the kernel. Those of one family and one argument
// are emitted together, so the map takes the first instruction of each such set to all of its instructions. A tape
// with very many sets gets none, since each takes several milliseconds to compile.
std::map<std::size_t, std::vector<std::size_t>> inline_sets(const Tape& tape, const Shape& shape) {
  constexpr std::size_t kMostSets = 32;
  std::map<std::pair<std::uint32_t, Family>, std::size_t> firsts;
  std::map<std::size_t, std::vector<std::size_t>> sets;
  for (std::size_t i = 0; i < tape.instructions.size(); ++i) {
    const Instruction& instruction = tape.instructions[i];
    if (instruction.code != Code::elementary || !instruction.on_state) continue;
    if (const std::optional<Family> family = inline_family(instruction.function, shape)) {
      sets[firsts.try_emplace({instruction.operands[0], *family}, i).first->second].push_back(i);
    }
  }
  if (sets.size() > kMostSets) sets.clear();
  return sets;
}

// Whether the processor spends an operation of its own on the instruction. A negation becomes part of its user.
bool is_work(const Instruction& instruction) {
  return instruction.on_state && instruction.code != Code::input && instruction.code != Code::negate;
}

}  // namespace

std::vector<Values> Arithmetic::run(const Tape& tape, const std::vector<Values>& inputs, Value sites) const {
  std::vector<Values> outputs(inputs.size(), Values(tape.outputs.size()));
  const auto read = [&](std::size_t input, std::size_t v) { return inputs[v][input]; };
  const auto write = [&](std::size_t output, std::size_t v, Value value) { outputs[v][output] = value; };
  run(tape, inputs.size(), sites, read, write);
  return outputs;
}

void Arithmetic::run(const Tape& tape, std::size_t vectors, Value sites, const Read& read, const Write& write) const {
  std::multimap<std::size_t, std::size_t> outputs;  // by their instructions
  for (std::size_t k = 0; k < tape.outputs.size(); ++k) outputs.emplace(tape.outputs[k], k);
  auto output = outputs.begin();
  std::vector<Values> values(vectors, Values(tape.instructions.size()));
  Value rows = nullptr;
  const auto sets = inline_sets(tape, ir_.shape());
  std::map<std::uint32_t, Value> pairs = angles_with_both(tape, ir_.shape());
  const auto value_in = [&](std::size_t v, const Instruction& instruction) {
    if (instruction.code == Code::input) return read(instruction.operands[0], v);
    Value value = emit(tape, instruction, values[v]);
    return tape.keeps_order && is_work(instruction) ? pinned(value) : value;
  };
  for (std::size_t i = 0; i < tape.instructions.size(); ++i) {
    const Instruction& instruction = tape.instructions[i];
    if (const auto set = sets.find(i); set != sets.end()) emit_set(tape, set->second, values);
    if (values[0][i] != nullptr) {
      // It was emitted with its set.
    } else if (const auto pair = pairs.find(instruction.operands[0]);
               is_sine_or_cosine(instruction) && pair != pairs.end()) {
      if (pair->second == nullptr) pair->second = call_sine_and_cosine(values[0][pair->first]);
      values[0][i] = LLVMBuildExtractValue(builder_, pair->second, instruction.function == Elementary::sin ? 0 : 1, "");
    } else if (is_part_of_call(instruction.code)) {
      emit_part_of_call(instruction, i, values, sites, rows);
    } else {
      for (std::size_t v = 0; v < vectors; ++v) values[v][i] = value_in(v, instruction);
    }
    for (; output != outputs.end() && output->first == i; ++output) {
      for (std::size_t v = 0; v < vectors; ++v) write(output->second, v, values[v][i]);
    }
  }
}

void Arithmetic::emit_set(const Tape& tape, const std::vector<std::size_t>& set, std::vector<Values>& values) const {
  std::vector<Elementary> functions;
  functions.reserve(set.size());
  for (const std::size_t i : set) functions.push_back(tape.instructions[i].function);
  Values arguments;
  arguments.reserve(values.size());
  for (const Values& of_vector : values) arguments.push_back(of_vector[tape.instructions[set.front()].operands[0]]);
  const std::vector<Values> results = emit_inline(ir_, functions, arguments, [this](Elementary function, Value a) {
    return call(math_function(function, vector_isa()), {a});
  });
  for (std::size_t k = 0; k < set.size(); ++k) {
    for (std::size_t v = 0; v < values.size(); ++v) values[v][set[k]] = results[k][v];
  }
}

// `rows` is the site's array of arguments up to the call, and its array of results after it.
void Arithmetic::emit_part_of_call(const Instruction& instruction, std::size_t i, std::vector<Values>& values,
                                   Value sites, Value& rows) const {
  Value site = ir_.offset(sites, instruction.procedure * sizeof(Site) / sizeof(double));
  if (instruction.code == Code::call) {
    ir_.call(ir_.field(site, offsetof(Site, invoke), ir_.pointer_type()), LLVMVoidTypeInContext(ir_.context()), {site});
    rows = ir_.field(site, offsetof(Site, results), ir_.pointer_type());
  } else if (instruction.code == Code::argument && instruction.position == 0) {
    rows = ir_.field(site, offsetof(Site, arguments), ir_.pointer_type());
  }
  for (std::size_t v = 0; v < values.size(); ++v) {
    if (instruction.code == Code::argument) {
      ir_.store(values[v][instruction.operands[0]], rows, instruction.position, v);
    }
    if (instruction.code == Code::result) values[v][i] = ir_.load(rows, instruction.position, v);
  }
}

Value Arithmetic::emit(const Tape& tape, const Instruction& instruction, const Values& values) const {
  if (instruction.code == Code::constant) return constant(instruction.value);
  Value a = values[instruction.operands[0]];
  Value b = values[instruction.operands[1]];
  Value c = values[instruction.operands[2]];
  const Isa isa = vector_isa();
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
    case Code::select: return LLVMBuildSelect(builder_, is_positive(tape, instruction.operands[0], values), b, c, "");
    case Code::elementary_of_two: return call(math_function(instruction.function, isa), {a, b});
    default: return call(math_function(instruction.function, isa), {a});
  }
}

Value Arithmetic::intrinsic(std::string_view name, Values arguments) const {
  return call_intrinsic(ir_, name, std::move(arguments));
}

// The value passes through an empty piece of assembly code, which LLVM must keep in order with all others. Left to
// itself, LLVM puts off the additions of a long sum until the end of a sweep, and meanwhile spills all the terms.
Value Arithmetic::pinned(Value a) const {
#if defined(__x86_64__) || defined(__aarch64__)
#ifdef __x86_64__
  std::string registers = ir_.shape().isa == Isa::avx512 && ir_.shape().width > 1 ? "=v,0" : "=x,0";
#else
  std::string registers = "=w,0";
#endif
  std::string code;
  LLVMTypeRef type = ir_.vector_type();
  LLVMTypeRef signature = LLVMFunctionType(type, &type, 1, 0);
  Value nothing =
      LLVMGetInlineAsm(signature, code.data(), 0, registers.data(), registers.size(), 1, 0, LLVMInlineAsmDialectATT, 0);
  return LLVMBuildCall2(builder_, signature, nothing, &a, 1, "");
#else
  return a;
#endif
}

// The address of a function becomes a constant in the code, so the JIT never searches the process for a symbol.
Value Arithmetic::address_of(void (*function)()) const {
  return LLVMConstIntToPtr(ir_.integer(reinterpret_cast<std::uintptr_t>(function)), ir_.pointer_type());
}

// A struct of two doubles comes back in two registers, on x86-64 and on ARM alike.
Value Arithmetic::call_sine_and_cosine(Value a) const {
  std::array<LLVMTypeRef, 2> fields{ir_.scalar_type(), ir_.scalar_type()};
  return ir_.call(address_of(reinterpret_cast<void (*)()>(&sine_and_cosine)),
                  LLVMStructTypeInContext(ir_.context(), fields.data(), 2, 0), {a});
}

Value Arithmetic::call(MathFunction function, const Values& arguments) const {
  Value address = address_of(function.address);
  if (function.width == ir_.shape().width) return ir_.call(address, ir_.vector_type(), arguments);

  Value result = LLVMGetUndef(ir_.vector_type());
  for (std::size_t i = 0; i < ir_.shape().width; ++i) {
    Values scalars;
    scalars.reserve(arguments.size());
    for (Value argument : arguments) scalars.push_back(LLVMBuildExtractElement(builder_, argument, ir_.integer(i), ""));
    result =
        LLVMBuildInsertElement(builder_, result, ir_.call(address, ir_.scalar_type(), scalars), ir_.integer(i), "");
  }
  return result;
}

// A difference is tested by comparing its operands, and a choice by the logic of its branches. Both are known sooner
// than the value itself.
Value Arithmetic::is_positive(const Tape& tape, std::uint32_t index, const Values& values, int depth) const {
  const Instruction& test = tape.instructions[index];
  if (test.code == Code::subtract) {
    return LLVMBuildFCmp(builder_, LLVMRealOGT, values[test.operands[0]], values[test.operands[1]], "");
  }
  if (test.code != Code::select || depth == 0)
    return LLVMBuildFCmp(builder_, LLVMRealOGT, values[index], constant(0), "");
  const auto operand = [&](std::size_t k) { return is_positive(tape, test.operands[k], values, depth - 1); };
  Value chooses = operand(0);
  return LLVMBuildOr(builder_, LLVMBuildAnd(builder_, chooses, operand(1), ""),
                     LLVMBuildAnd(builder_, LLVMBuildNot(builder_, chooses, ""), operand(2), ""), "");
}

Value Arithmetic::where_positive(Value test, Value then, Value otherwise) const {
  return LLVMBuildSelect(builder_, LLVMBuildFCmp(builder_, LLVMRealOGT, test, constant(0), ""), then, otherwise, "");
}

// The estimate is right to 14 bits. At 0 and at infinity it is exact, whereas refining it would give 0·∞, so the
// callers fall back on it there.
Value Arithmetic::estimate(std::string_view name, Value a) const {
  return intrinsic(name, {a, constant(0), LLVMConstAllOnes(LLVMInt8TypeInContext(ir_.context()))});
}

Value Arithmetic::unless_nan(Value test, Value refined, Value fallback) const {
  return LLVMBuildSelect(builder_, LLVMBuildFCmp(builder_, LLVMRealORD, test, test, ""), refined, fallback, "");
}

// With e = 1 − ay, 1/a = y + y(e + e² + e³) leaves an error of 2⁻⁵⁶ before the last rounding.
Value Arithmetic::refined_reciprocal(Value a) const {
  Value y = estimate("llvm.x86.avx512.rcp14.pd.512", a);
  Value e = multiply_add(LLVMBuildFNeg(builder_, a, ""), y, constant(1));
  Value series = multiply_add(e, e, e);
  return unless_nan(e, multiply_add(y, multiply_add(e, series, e), y), y);
}

// With e = 1 − ay², 1/√a = y(1 − e)^(−1/2) = y + ye(1/2 + 3e/8 + 5e²/16 + ...). The terms left out are below 2⁻⁵³ at
// the very worst, and mostly far below.
Value Arithmetic::refined_inverse_root(Value a) const {
  Value y = estimate("llvm.x86.avx512.rsqrt14.pd.512", a);
  Value e = multiply_add(LLVMBuildFNeg(builder_, LLVMBuildFMul(builder_, a, y, ""), ""), y, constant(1));
  Value series = constant(5.0 / 16);
  for (const double term : {3.0 / 8, 0.5}) series = multiply_add(series, e, constant(term));
  return unless_nan(e, multiply_add(LLVMBuildFMul(builder_, y, e, ""), series, y), y);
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
  // Refining gives NaN at 0 and at ∞, which are their own roots. For a negative a, the estimate is NaN as it should be.
  return unless_nan(g, g, LLVMBuildSelect(builder_, LLVMBuildFCmp(builder_, LLVMRealORD, y, y, ""), a, y, ""));
}

}  // namespace contact
