#include "support/quadruple.hpp"

#include <array>
#include <cmath>
#include <stdexcept>

#include "backend/tape/tape.hpp"

namespace contact::testing {
namespace {

Quadruple magnitude(Quadruple a) { return a < 0 ? -a : a; }

// The terms a^k/k! for k >= 1, summed by k modulo 4.
std::array<Quadruple, 4> taylor_sums(Quadruple a) {
  std::array<Quadruple, 4> sums{};
  Quadruple term = a;
  for (std::size_t k = 1; magnitude(term) > 1e-36; term *= a / ++k) sums[k % 4] += term;
  return sums;
}

Quadruple elementary(Elementary function, Quadruple a) {
  if (function == Elementary::log) return std::log1p(static_cast<long double>(a - 1));  // only ever of a step's factor
  const auto [s0, s1, s2, s3] = taylor_sums(a);
  switch (function) {
    case Elementary::exp: return 1 + s0 + s1 + s2 + s3;
    case Elementary::expm1: return s0 + s1 + s2 + s3;
    case Elementary::sin: return s1 - s3;
    case Elementary::cos: return 1 + s0 - s2;
    case Elementary::sinh: return s1 + s3;
    case Elementary::cosh: return 1 + s0 + s2;
    default: throw std::invalid_argument("no such function in quadruple precision");
  }
}

Quadruple operation(const Instruction& instruction, Quadruple a, Quadruple b, Quadruple c) {
  switch (instruction.code) {
    case Code::constant: return instruction.value;
    case Code::add: return a + b;
    case Code::subtract: return a - b;
    case Code::multiply: return a * b;
    case Code::multiply_add: return a * b + c;
    case Code::negate: return -a;
    case Code::reciprocal: return 1 / a;
    case Code::root: {
      const Quadruple estimate = std::sqrt(static_cast<long double>(a));
      return (estimate + a / estimate) / 2;
    }
    case Code::abs: return magnitude(a);
    case Code::positive: return a;
    case Code::select: return a > 0 ? b : c;
    case Code::elementary: return elementary(instruction.function, a);
    default: throw std::invalid_argument("no such operation in quadruple precision");
  }
}

}  // namespace

std::vector<Quadruple> run_in_quadruple(const Plan& plan, const State& z0, double t1, int steps) {
  const Program& program = plan.program;
  const ExprMap<std::size_t> slot_of = program.slot_indices();
  std::vector<Tape> tapes;
  tapes.reserve(program.routines.size());
  for (const Routine& routine : program.routines) tapes.push_back(lower(routine.next));

  const Quadruple h = static_cast<Quadruple>(t1) / steps;
  std::vector<Quadruple> slots(z0.begin(), z0.end());
  std::vector<Quadruple> values;
  for (int step = 0; step < steps; ++step) {
    slots.resize(program.kept());
    slots.insert(slots.end(), program.scratch.begin(), program.scratch.end());
    for (const Call& call : program.calls) {
      const Tape& tape = tapes[call.routine];
      const auto input = [&](Expr symbol) -> Quadruple {
        if (symbol.roles() == role::duration) return call.weight_of(symbol) * h;
        return symbol.roles() == role::time ? step * h + call.offset * h : slots[slot_of.at(symbol)];
      };
      values.resize(tape.instructions.size());
      for (std::size_t i = 0; i < values.size(); ++i) {
        const auto [a, b, c] = tape.instructions[i].operands;
        values[i] = tape.instructions[i].code == Code::input
                        ? input(tape.inputs[a])
                        : operation(tape.instructions[i], values[a], values[b], values[c]);
      }
      for (std::size_t i = 0; i < slots.size(); ++i) slots[i] = values[tape.outputs[i]];
    }
  }
  slots.resize(z0.size() + 1);
  return slots;
}

}  // namespace contact::testing
