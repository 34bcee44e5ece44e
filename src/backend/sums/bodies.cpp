#include "backend/sums/bodies.hpp"

namespace contact {

void Bodies::add(const Pass& pass) {
  const Vector outputs = pass.outputs();
  if (bodies_.count(outputs) != 0) return;
  InnerFunction function(symbols_in(outputs, role::local), outputs);
  Tape tape = lower_from(joined(function.variables, function.captured), outputs);
  bodies_.emplace(outputs, PassBody{std::move(function.variables), std::move(function.captured), std::move(tape)});
}

const PassBody& Bodies::of(const Pass& pass) const { return bodies_.at(pass.outputs()); }

std::size_t Bodies::size() const {
  std::size_t operations = 0;
  for (const auto& entry : bodies_) operations += entry.second.tape.instructions.size();
  return operations;
}

void Bodies::compile() {
  std::vector<const Tape*> tapes;
  tapes.reserve(bodies_.size());
  for (const auto& entry : bodies_) tapes.push_back(&entry.second.tape);
  const Isa isa = host_isa();
  const MachineCode code = compile_bodies(tapes, {isa, width_of(isa), kMaxLanes / width_of(isa)});
  auto inner = code.inner.begin();
  for (auto& entry : bodies_) entry.second.code = *inner++;
  code_ = code.memory;
}

}  // namespace contact
