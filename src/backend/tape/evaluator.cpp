#include "backend/tape/evaluator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "backend/tape/map_function.hpp"

namespace contact {
namespace {

using Operation = RegisterCode::Operation;

// The meaning of each arithmetic code. `each` applies a function of three operands to one number, or to every lane.
template <class Real, class Each>
[[gnu::always_inline]] inline void arithmetic(Code code, Each each) {
  switch (code) {
    case Code::add: return each([](Real a, Real b, Real) { return a + b; });
    case Code::subtract: return each([](Real a, Real b, Real) { return a - b; });
    case Code::multiply: return each([](Real a, Real b, Real) { return a * b; });
    case Code::multiply_add: return each([](Real a, Real b, Real c) { return a * b + c; });
    case Code::negate: return each([](Real a, Real, Real) { return -a; });
    case Code::reciprocal: return each([](Real a, Real, Real) { return 1 / a; });
    case Code::root: return each([](Real a, Real, Real) { return std::sqrt(a); });
    case Code::abs: return each([](Real a, Real, Real) { return std::abs(a); });
    case Code::positive:
      return each([](Real a, Real, Real) { return a > 0 ? a : std::numeric_limits<Real>::quiet_NaN(); });
    case Code::select: return each([](Real a, Real b, Real c) { return a > 0 ? b : c; });
    default: return;
  }
}

template <class Real>
void run_part_of_call(const Operation& operation, Site* sites, const Real* a, Real* result, std::size_t lanes) {
  Site& site = sites[operation.procedure];
  const std::size_t first = operation.position * lanes;
  if (operation.code == Code::argument) {
    std::transform(a, a + lanes, site.arguments + first, [](Real value) { return static_cast<double>(value); });
  } else if (operation.code == Code::call) {
    site.invoke(&site);
  } else {
    std::copy_n(site.results + first, lanes, result);
  }
}

constexpr std::size_t kGroup = 8;  // lanes are computed in whole groups, which fill any vector

struct EachLane {
  double* result;
  const double* a;
  const double* b;
  const double* c;
  std::size_t lanes;

  template <class Function>
  [[gnu::always_inline]] void operator()(Function function) const {
    if (lanes == kMaxLanes) {
#pragma omp simd
      for (std::size_t i = 0; i < kMaxLanes; ++i) result[i] = function(a[i], b[i], c[i]);
      return;
    }
    for (std::size_t first = 0; first < lanes; first += kGroup) {
#pragma omp simd
      for (std::size_t i = 0; i < kGroup; ++i) result[first + i] = function(a[first + i], b[first + i], c[first + i]);
    }
  }
};

[[gnu::always_inline]] inline void run_lanes(const RegisterCode& code, double* const* rows, std::size_t lanes,
                                             Site* sites, Isa isa) {
  for (const Operation& operation : code.operations) {
    const EachLane each{rows[operation.result], rows[operation.operands[0]], rows[operation.operands[1]],
                        rows[operation.operands[2]], lanes};
    if (operation.code == Code::elementary) {
      map_function(math_function(operation.function, isa), each.a, each.result, lanes);
    } else if (operation.code == Code::elementary_of_two) {
      map_function(math_function(operation.function, isa), each.a, each.b, each.result, lanes);
    } else if (is_part_of_call(operation.code)) {
      run_part_of_call(operation, sites, each.a, each.result, LaneEvaluator::kLanes);
    } else {
      arithmetic<double>(operation.code, each);
    }
  }
}

#ifdef __x86_64__
[[gnu::target("avx512f")]] void run_avx512(const RegisterCode& code, double* const* rows, std::size_t lanes,
                                           Site* sites) {
  run_lanes(code, rows, lanes, sites, Isa::avx512);
}

[[gnu::target("avx2")]] void run_avx2(const RegisterCode& code, double* const* rows, std::size_t lanes, Site* sites) {
  run_lanes(code, rows, lanes, sites, Isa::avx2);
}

[[gnu::target("avx512f")]] void fill_avx512(double* row, double value) { std::fill_n(row, kMaxLanes, value); }
[[gnu::target("avx2")]] void fill_avx2(double* row, double value) { std::fill_n(row, kMaxLanes, value); }
#endif

// For each instruction, the input whose register it may overwrite, if any. No later instruction may read that input.
Replaced registers_to_take(const Tape& tape, const Replaced& replaced, const std::vector<std::size_t>& last_use) {
  std::vector<std::size_t> last_read(tape.inputs.size());
  for (std::size_t i = 0; i < tape.instructions.size(); ++i) {
    if (tape.instructions[i].code == Code::input) last_read[tape.instructions[i].operands[0]] = last_use[i];
  }
  Replaced taken(tape.instructions.size());
  for (std::size_t k = 0; k < replaced.size(); ++k) {
    if (replaced[k] && last_read[*replaced[k]] <= tape.outputs[k]) taken[tape.outputs[k]] = replaced[k];
  }
  return taken;
}

}  // namespace

RegisterCode::RegisterCode(const Tape& tape, const Replaced& replaced) : inputs(tape.inputs.size()) {
  const std::vector<Instruction>& instructions = tape.instructions;
  const std::size_t forever = instructions.size();
  std::vector<std::size_t> last_use(instructions.size());
  for (std::size_t i = 0; i < instructions.size(); ++i) {
    for (std::size_t k = 0; k < arity(instructions[i].code); ++k) last_use[instructions[i].operands[k]] = i;
  }
  for (const std::uint32_t output : tape.outputs) last_use[output] = forever;
  const Replaced taken = registers_to_take(tape, replaced, last_use);

  std::vector<std::uint32_t> place(instructions.size());
  registers = inputs;
  for (std::size_t i = 0; i < instructions.size(); ++i) {
    if (arity(instructions[i].code) > 0) continue;
    last_use[i] = forever;
    if (instructions[i].code == Code::input) {
      place[i] = instructions[i].operands[0];
    } else {
      place[i] = static_cast<std::uint32_t>(registers++);
      constants.push_back(instructions[i].value);
    }
  }

  std::vector<std::uint32_t> vacant;
  for (std::size_t i = 0; i < instructions.size(); ++i) {
    const Instruction& instruction = instructions[i];
    if (arity(instruction.code) == 0) continue;
    Operation operation{instruction.code, instruction.function, 0, {}, instruction.procedure, instruction.position};
    for (std::size_t k = 0; k < arity(instruction.code); ++k) {
      const std::uint32_t operand = instruction.operands[k];
      operation.operands[k] = place[operand];
      if (last_use[operand] == i) {
        vacant.push_back(place[operand]);
        last_use[operand] = forever;  // so that a·a does not free its register twice
      }
    }
    if (taken[i]) vacant.push_back(*taken[i]);
    if (vacant.empty()) vacant.push_back(static_cast<std::uint32_t>(registers++));
    operation.result = place[i] = vacant.back();
    vacant.pop_back();
    operations.push_back(operation);
  }
  for (const std::uint32_t output : tape.outputs) outputs.push_back(place[output]);
}

template <class Real>
ScalarEvaluator<Real>::ScalarEvaluator(const Tape& tape) : code_(tape), registers_(code_.registers) {
  std::copy(code_.constants.begin(), code_.constants.end(), registers_.data() + code_.inputs);
}

template <class Real>
void ScalarEvaluator<Real>::run(Site* sites) {
  for (const Operation& operation : code_.operations) {
    const Real a = registers_[operation.operands[0]];
    const Real b = registers_[operation.operands[1]];
    Real& result = registers_[operation.result];
    if (operation.code == Code::elementary || operation.code == Code::elementary_of_two) {
      result = value_of(operation.function, a, b);
    } else if (is_part_of_call(operation.code)) {
      run_part_of_call(operation, sites, &a, &result, 1);
    } else {
      arithmetic<Real>(operation.code, [&](auto f) { result = f(a, b, registers_[operation.operands[2]]); });
    }
  }
}

template class ScalarEvaluator<double>;
template class ScalarEvaluator<long double>;

// Lanes that were never set hold 1, on which every function takes its fast path.
LaneEvaluator::LaneEvaluator(const Tape& tape, const Replaced& replaced)
    : code_(tape, replaced), registers_((code_.registers + 1) * kLanes, 1.0) {
  for (std::size_t i = 0; i <= code_.registers; ++i) rows_.push_back(&registers_[i * kLanes]);
  for (std::size_t i = 0; i < code_.constants.size(); ++i) {
    std::fill_n(input(code_.inputs + i), kLanes, code_.constants[i]);
  }
}

void LaneEvaluator::broadcast(std::size_t i, double value) {
#ifdef __x86_64__
  if (isa_ == Isa::avx512) return fill_avx512(rows_[i], value);
  if (isa_ == Isa::avx2) return fill_avx2(rows_[i], value);
#endif
  std::fill_n(rows_[i], kLanes, value);
}

void LaneEvaluator::run_first(std::size_t lanes, Site* sites) {
  lanes = (lanes + kGroup - 1) / kGroup * kGroup;
#ifdef __x86_64__
  if (isa_ == Isa::avx512) return run_avx512(code_, rows_.data(), lanes, sites);
  if (isa_ == Isa::avx2) return run_avx2(code_, rows_.data(), lanes, sites);
#endif
  run_lanes(code_, rows_.data(), lanes, sites, Isa::baseline);
}

}  // namespace contact
