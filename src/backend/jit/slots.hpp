// Keeps track of where each slot's value is, while the code of a step is being emitted.
//
// A slot starts in the block's state, and is loaded into a register when it is first needed. Usually it then stays in
// registers until the step ends. But if the registers cannot hold all the slots of all the vectors, the slots are
// parked: they are kept in rows on the stack between the repeats of a loop. That happens in two cases:
//
//   - The state is large, and each repeat is a sweep over it (stage/sweep.hpp).
//   - The vectors form several groups (Shape::groups). The same code then runs for one group after another, and each
//     such run is a turn.
#pragma once

#include <set>
#include <vector>

#include "backend/jit/builder.hpp"

namespace contact {

class Slots {
 public:
  // Construct this while the function's first basic block is being emitted, since it may reserve room on the stack.
  // `parks` tells whether the slots are parked.
  Slots(const Builder& ir, const StagedProgram& program, Value state, bool parks);

  // The number of vectors in a group. Below, v counts the vectors of one group.
  std::size_t together() const { return values_.size(); }

  // The code that is emitted between these two calls runs once for each group. end_turn parks the slots that the turn
  // has written. If the slots are not parked, both do nothing.
  void begin_turn();
  void end_turn();

  // Moves a pointer to rows of lanes on to the first lane of the group whose turn it is.
  Value of_group(Value rows) const;

  // The present value of a slot. It is loaded only when it is first needed, so that it takes no register before then.
  Value& at(std::size_t index, std::size_t v);
  void set(std::size_t index, std::size_t v, Value value);

  // Call this before a loop that writes these slots. Returns the values that the loop must carry from one repeat to the
  // next in registers, which are none if the slots are parked.
  std::vector<Value*> hand_to_loop(const std::set<std::size_t>& written);

  // Access to parked slots for a sweep. The loads and stores are volatile, so that LLVM keeps them in the order of the
  // sweep. A read gives the value that the slot had when the turn began, even after a write.
  Value read_in_order(std::size_t index, std::size_t v);
  void write_in_order(std::size_t index, std::size_t v, Value value);

  // Tells end_turn not to park what this turn has written, since the step is over.
  void discard() { written_.clear(); }

 private:
  const Builder& ir_;
  const StagedProgram& program_;
  Value state_;
  Value parked_;                   // the rows on the stack, or null if the slots are not parked
  std::vector<Values> values_;     // [vector of the group][slot]; null for a slot that is not in a register
  std::vector<bool> is_parked_;    // whether each slot has been parked so far in the step
  std::set<std::size_t> written_;  // the slots that this turn has written
  Value first_lane_ = nullptr;     // of the group whose turn it is
  Carried turns_{};                // the loop over the groups
};

}  // namespace contact
