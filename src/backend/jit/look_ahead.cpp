#include "backend/jit/look_ahead.hpp"

namespace contact {
namespace {

// Beyond these, the repeated operations or the spilled registers cost more than the waiting does.
constexpr std::size_t kMaxRepeated = 8;
constexpr std::size_t kMaxCarried = 4;

bool divides(const Instruction& instruction) {
  return instruction.code == Code::reciprocal || instruction.code == Code::root;
}

// Which instructions the outputs need. If `takes_quotients` is set, the results of divisions and roots count as given.
std::vector<bool> needed_in(const Tape& tape, bool takes_quotients) {
  std::vector<bool> needed(tape.instructions.size());
  for (const std::uint32_t output : tape.outputs) needed[output] = true;
  for (std::size_t i = needed.size(); i-- > 0;) {
    const Instruction& instruction = tape.instructions[i];
    if (!needed[i] || (takes_quotients && divides(instruction))) continue;
    for (std::size_t k = 0; k < arity(instruction.code); ++k) needed[instruction.operands[k]] = true;
  }
  return needed;
}

}  // namespace

// Each tape keeps the instructions that it does not need, and LLVM drops them. It would not drop an elementary
// function, which may need a call.
LookAhead look_ahead(const Tape& tape) {
  Cost cost;
  cost.add(tape);
  if (cost.functions > 0) return {{}, tape};

  LookAhead cut{{tape.inputs, tape.instructions, {}}, tape};
  const std::vector<bool> is_late = needed_in(tape, true);
  for (std::uint32_t i = 0; i < is_late.size(); ++i) {
    if (!is_late[i] || !divides(tape.instructions[i])) continue;
    cut.late.instructions[i].code = Code::input;
    cut.late.instructions[i].operands[0] = static_cast<std::uint32_t>(tape.inputs.size() + cut.early.outputs.size());
    cut.early.outputs.push_back(i);
  }
  const std::vector<bool> is_early = needed_in(cut.early, false);
  std::size_t repeated = 0;
  for (std::size_t i = 0; i < is_late.size(); ++i) {
    if (is_early[i] && is_late[i] && arity(cut.late.instructions[i].code) > 0) ++repeated;
  }
  if (cut.early.outputs.empty() || cut.early.outputs.size() > kMaxCarried || repeated > kMaxRepeated) return {{}, tape};
  return cut;
}

}  // namespace contact
