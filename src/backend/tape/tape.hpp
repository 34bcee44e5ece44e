// A tape is a list of machine operations that computes some expressions. Each instruction gives one value, and refers
// to earlier instructions for its operands. Making a tape is called lowering. Both back ends run tapes.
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
  elementary,         // an elementary function of a
  elementary_of_two,  // an elementary function of a and b, such as a general power
  argument,           // stores a as an argument of a procedure, and comes after the argument instruction b
  call,               // calls the procedure, and comes after the last argument instruction, a
  result,             // loads one result of the call instruction a
};

std::size_t arity(Code code);

inline bool is_part_of_call(Code code) { return code == Code::argument || code == Code::call || code == Code::result; }

struct Instruction {
  Code code = Code::constant;
  Elementary function = Elementary::exp;
  // Whether the value depends on the state. Only such operations are fused or approximated. The others may be computed
  // either in a kernel or in a table of coefficients, and must round alike in both, so that a member's result does not
  // depend on which it was.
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
  bool keeps_order = false;            // whether a compiler must leave the instructions in this order
};

// What to optimise a tape for. An ensemble runs several vectors side by side, so its time depends on the number of
// operations (throughput). The time of one trajectory depends on the longest chain of dependent operations (latency).
enum class Aim : std::uint8_t { throughput, latency };

// The tape that computes the roots. Its inputs are the symbols, and the topmost nodes that `is_input` accepts.
// The graph is only read.
Tape lower(const Vector& roots, const std::function<bool(Expr)>& is_input = {}, Aim aim = Aim::throughput);

// The same with exactly these inputs, in this order.
Tape lower_from(const Vector& inputs, const Vector& roots, Aim aim = Aim::throughput);

// Counts of operations, in classes of similar cost.
struct Cost {
  std::size_t arithmetic = 0;
  std::size_t divisions = 0;  // and square roots
  std::size_t functions = 0;
  std::size_t calls = 0;

  void add(const Tape& tape, std::size_t times = 1);
};

}  // namespace contact
