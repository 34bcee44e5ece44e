// Cuts the tape of a sum's term in two, so that a loop can begin the divisions and roots of the next terms while it
// finishes the present ones.
//
// Most of a pair force waits for 1/r², and the processor cannot hold enough waiting operations to overlap the terms by
// itself. The early tape computes 1/r², and the late tape computes the rest from that. Both compute the differences of
// the coordinates, which costs less than to keep them in registers.
#pragma once

#include "backend/tape/tape.hpp"

namespace contact {

struct LookAhead {
  Tape early;  // has no outputs where looking ahead would not pay
  Tape late;   // has the outputs of the whole. Its input inputs.size() + k is output k of the early tape
};

LookAhead look_ahead(const Tape& tape);

}  // namespace contact
