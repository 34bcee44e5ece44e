// Where the slots are in the course of a step: in the block's state, in registers, or parked on the stack.
#pragma once

#include <set>
#include <vector>

#include "backend/jit/builder.hpp"

namespace contact {

class Slots {
 public:
  // Make it in the first block of the function. `parks` tells whether a loop keeps its slots on the stack.
  Slots(const Builder& ir, const StagedProgram& program, Value state, bool parks);

  // The vectors of a group.
  std::size_t together() const { return values_.size(); }

  // The code between these two runs for one group after another. Without parking they do nothing.
  void begin_turn();
  void end_turn();

  // The place of this turn's group in rows of lanes.
  Value of_group(Value rows) const;

  // A slot is loaded when it is first needed, so that it takes no register before.
  Value& at(std::size_t index, std::size_t v);
  void set(std::size_t index, std::size_t v, Value value);

  // Before a loop that writes these slots. Returns the variables that the loop must carry.
  std::vector<Value*> hand_to_loop(const std::set<std::size_t>& written);

  // For a loop that parks. These loads and stores keep their order, and a read gives the value that the turn began
  // with.
  Value read_in_order(std::size_t index, std::size_t v);
  void write_in_order(std::size_t index, std::size_t v, Value value);

  // What this turn has set is not needed again.
  void discard() { written_.clear(); }

 private:
  const Builder& ir_;
  const StagedProgram& program_;
  Value state_;
  Value parked_;                   // rows on the stack, or null
  std::vector<Values> values_;     // [vector of the group][slot]; null where it is not in a register
  std::vector<bool> is_parked_;    // so far in the step
  std::set<std::size_t> written_;  // in this turn
  Value first_lane_ = nullptr;     // of this turn's group
  Carried turns_{};
};

}  // namespace contact
