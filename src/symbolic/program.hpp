// A step program: what the planner hands to a back end. It holds arithmetic alone, and no geometry.
//
// The state is a row of slots. A routine gives every slot its next value, as an expression in the slots, the
// parameters, the time t and a duration τ. A step of size h from the time t0 is a fixed list of calls, each of which
// runs one routine with τ = weight·h and t = t0 + offset·h. The step has failed if a kept slot is not finite after it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

struct Routine {
  std::string name;  // for messages
  Vector next;       // one for each slot
};

// A routine may read a second duration σ = second_weight·h. This is the index of its symbol, and τ has the index 0.
inline constexpr std::size_t kSecondDuration = 1;

struct Call {
  std::size_t routine;
  long double weight;
  long double offset;
  long double second_weight = 0;

  long double weight_of(Expr duration) const { return duration.index() == kSecondDuration ? second_weight : weight; }
};

struct Program {
  std::shared_ptr<Graph> graph;  // read only from here on, so that threads may share it
  Vector slots;                  // symbols: first the kept slots, then the scratch slots
  std::vector<double> scratch;   // the value of each scratch slot at the start of every step
  std::vector<Routine> routines;
  std::vector<Call> calls;

  std::size_t kept() const { return slots.size() - scratch.size(); }

  ExprMap<std::size_t> slot_indices() const {
    ExprMap<std::size_t> indices;
    for (std::size_t i = 0; i < slots.size(); ++i) indices.emplace(slots[i], i);
    return indices;
  }
};

}  // namespace contact
