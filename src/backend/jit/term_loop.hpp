// The compiled loop over the terms of a sum: what it is made from, and what it is called with.
//
// Take the forces of sum(i=1:n, sum(j=i+1:n, f(x[i], x[j]))). Along the run for one i, x[i] is fixed and x[j] moves.
// The loop holds x[i] and the force on it in registers. It loads x[j] for several j as one vector, and adds to the
// forces on them as one vector. So the values of a moving element must be neighbours in memory, which sums/batches.hpp
// sees to.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <tuple>
#include <vector>

#include "backend/tape/tape.hpp"

namespace contact {

// The loop works on whole vectors. So an array that it moves through must have this many spare places at its end. Their
// values do not matter.
inline constexpr std::size_t kSparePlaces = 8;

struct TermLoop {
  // How an operand or a push finds its places in its array, from the start that a run gives to its element.
  struct Access {
    enum class Kind : std::uint8_t {
      fixed,   // all the terms use the place at the start
      moving,  // term k uses the place k after the start
      index,   // an operand with no array, whose value is the start itself
    };

    std::size_t element;
    Kind kind;

    bool operator<(const Access& other) const { return std::tie(element, kind) < std::tie(other.element, other.kind); }
  };

  // Its inputs are the operands and then the common values. Its outputs are the totals and then the pushes.
  const Tape* tape;
  std::size_t elements;
  bool has_one_run;  // in every call
  std::vector<Access> operands;
  std::vector<Access> pushes;
};

struct TermArguments {
  const double* const* operands;  // the array of each operand
  const double* common;
  double* totals;                  // written: the sum of each over the terms of these runs
  double* const* pushes;           // the array to which each push is added
  const double* factors;           // for each push. The loop applies it to a fixed push, and the caller to a moving one
  const std::ptrdiff_t* runs;      // for each run its length, which is at least 1, and then the start of each element
  const std::ptrdiff_t* runs_end;  // there is at least one run
};

using TermFunction = void (*)(const TermArguments*);

struct TermCode {
  std::vector<TermFunction> functions;
  std::shared_ptr<void> memory;  // owns the code, which is freed with the last copy
};

}  // namespace contact
