#include "backend/stage/repeats.hpp"

namespace contact {

std::vector<Loop> find_loops(const StagedProgram& program) {
  const std::vector<StagedCall>& calls = program.calls;
  const std::size_t longest_period = 2 * program.routines.size();  // there and back through all pieces
  std::vector<Loop> loops;
  for (std::size_t first = 0; first < calls.size();) {
    Loop best{first, 1, 1};
    for (std::size_t period = 1; period <= longest_period && first + period < calls.size(); ++period) {
      std::size_t end = first + period;
      while (end < calls.size() && calls[end].routine == calls[end - period].routine) ++end;
      const std::size_t repeats = (end - first) / period;
      // The best loop saves the most calls.
      if (period * (repeats - 1) > best.period * (best.repeats - 1)) best = {first, period, repeats};
    }
    loops.push_back(best);
    first += best.period * best.repeats;
  }
  return loops;
}

std::size_t kernel_size(const StagedProgram& program) {
  std::size_t size = 0;
  for (const StagedProcedure& procedure : program.procedures) size += procedure.inner.instructions.size();
  for (const Loop& loop : find_loops(program)) {
    for (std::size_t i = loop.first; i < loop.first + loop.period; ++i) {
      size += program.routines[program.calls[i].routine].body.instructions.size();
    }
  }
  return size;
}

}  // namespace contact
