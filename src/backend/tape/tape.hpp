// Expressions lowered to a list of machine operations, in single-assignment form. Both back ends run tapes.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

enum class Code : std::uint8_t {
  input,  // the first operand is the index of the input
  constant,
  add,
  subtract,
  multiply,
  multiply_add,  // a·b + c, with one rounding or two
  negate,
  reciprocal,
  root,
  abs,
  positive,
  select,
  pow,
  elementary,
  argument,  // stores a for the procedure, after the argument b
  call,      // after the argument a
  result,    // loads from the procedure, after the call a
};

std::size_t arity(Code code);

inline bool is_part_of_call(Code code) { return code == Code::argument || code == Code::call || code == Code::result; }

struct Instruction {
  Code code = Code::constant;
  Elementary function = Elementary::exp;
  // Only operations on the state are fused or approximated. The rest round alike in a kernel and in a table, so a
  // member's result does not depend on where they are done.
  bool on_state = false;
  std::array<std::uint32_t, 3> operands{};  // earlier instructions
  double value = 0;
  std::uint32_t procedure = 0;
  std::uint32_t position = 0;  // of an argument or a result
};

struct Tape {
  Vector inputs;
  std::vector<Instruction> instructions;
  std::vector<std::uint32_t> outputs;  // the instruction that gives each root
};

// Vectors side by side are bound by the number of operations. One trajectory is bound by the longest chain of them.
enum class Aim : std::uint8_t { throughput, latency };

// The tape that computes the roots. Its inputs are the symbols, and the topmost nodes that `is_input` accepts.
// The graph is only read.
Tape lower(const Vector& roots, const std::function<bool(Expr)>& is_input = {}, Aim aim = Aim::throughput);

// The same with exactly these inputs, in this order.
Tape lower_from(const Vector& inputs, const Vector& roots, Aim aim = Aim::throughput);

// Operations, by how much they cost.
struct Cost {
  std::size_t arithmetic = 0;
  std::size_t divisions = 0;  // and square roots
  std::size_t functions = 0;
  std::size_t calls = 0;

  void add(const Tape& tape, std::size_t times = 1);
};

}  // namespace contact
