#include "backend/jit/slots.hpp"

#include <utility>

namespace contact {

Slots::Slots(const Builder& ir, const StagedProgram& program, Value state, bool parks)
    : ir_(ir),
      program_(program),
      state_(state),
      parked_(parks ? ir.rows_on_stack(program.slots()) : nullptr),
      values_(ir.shape().vectors / ir.shape().groups, Values(program.slots())),
      is_parked_(program.slots()) {}

void Slots::begin_turn() {
  if (ir_.shape().groups == 1) return;
  first_lane_ = ir_.integer(0);
  turns_ = ir_.begin_loop({&first_lane_});
}

void Slots::end_turn() {
  if (parked_ == nullptr) return;
  for (const std::size_t index : std::exchange(written_, {})) {
    for (std::size_t v = 0; v < together(); ++v) ir_.store(at(index, v), of_group(parked_), index, v);
    is_parked_[index] = true;
  }
  values_.assign(together(), Values(program_.slots()));
  const Shape& shape = ir_.shape();
  if (shape.groups == 1) return;
  first_lane_ = LLVMBuildAdd(ir_.get(), first_lane_, ir_.integer(together() * shape.width), "");
  ir_.end_loop(turns_, LLVMBuildICmp(ir_.get(), LLVMIntULT, first_lane_, ir_.integer(shape.lanes()), ""));
}

Value Slots::of_group(Value rows) const { return first_lane_ == nullptr ? rows : ir_.offset(rows, first_lane_); }

Value& Slots::at(std::size_t index, std::size_t v) {
  Value& value = values_[v][index];
  if (value != nullptr) return value;
  const bool is_stored = is_parked_[index] || index < program_.kept;
  value = is_stored ? ir_.load(of_group(is_parked_[index] ? parked_ : state_), index, v)
                    : ir_.constant(program_.scratch[index - program_.kept]);
  return value;
}

void Slots::set(std::size_t index, std::size_t v, Value value) {
  values_[v][index] = value;
  written_.insert(index);
}

std::vector<Value*> Slots::hand_to_loop(const std::set<std::size_t>& written) {
  written_.insert(written.begin(), written.end());
  std::vector<Value*> variables;
  for (std::size_t v = 0; parked_ == nullptr && v < together(); ++v) {
    for (const std::size_t index : written) variables.push_back(&at(index, v));
  }
  return variables;
}

Value Slots::read_in_order(std::size_t index, std::size_t v) {
  Value value = at(index, v);
  if (is_parked_[index]) LLVMSetVolatile(value, 1);
  return value;
}

void Slots::write_in_order(std::size_t index, std::size_t v, Value value) {
  read_in_order(index, v);
  LLVMSetVolatile(ir_.store(value, of_group(parked_), index, v), 1);
}

}  // namespace contact
