#include "plan/compose/compensation.hpp"

#include <optional>

namespace contact {
namespace {

// If `next` is the slot plus something, returns that increment. The slot is looked for only `depth` additions deep. The
// other terms keep their order.
std::optional<Expr> increment_of(Expr next, Expr slot, int depth = 4) {
  if (next == slot) return slot.graph().constant(0);
  if (next.op() != Op::add || depth == 0) return std::nullopt;
  for (std::size_t i = 0; i < 2; ++i) {
    if (const std::optional<Expr> part = increment_of(next[i], slot, depth - 1)) return *part + next[1 - i];
  }
  return std::nullopt;
}

}  // namespace

CompensatedSum plus_compensated(CompensatedSum before, Expr increment) {
  const Expr addend = increment + before.dropped;
  const Expr sum = before.sum + addend;
  return {sum, addend - (sum - before.sum)};
}

void compensate(Program& program, std::size_t count) {
  const std::size_t first = program.slots.size();
  for (std::size_t i = 0; i < count; ++i) {
    const Expr slot = program.slots[i];
    const Expr dropped = program.graph->symbol(role::tally, first + i);
    program.slots.push_back(dropped);
    program.scratch.push_back(0);
    for (Routine& routine : program.routines) {
      routine.next.push_back(dropped);
      const std::optional<Expr> increment = increment_of(routine.next[i], slot);
      if (!increment || increment->is(0)) continue;
      const CompensatedSum after = plus_compensated({slot, dropped}, *increment);
      routine.next[i] = after.sum;
      routine.next.back() = after.dropped;
    }
  }
}

}  // namespace contact
