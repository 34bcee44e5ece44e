// Staging is the back end's first stage. It sorts the values of a step program by how often they change, so that each
// is computed no more often than it must be.
//
// The body of a routine keeps what depends on the state. It reads all other values from three tables, in which each
// call of a step has entries of its own:
//
//   shared   depends on h and on parameters that all members share; filled when those change
//   member   depends on a parameter that differs between members; filled for each block of members
//   timed    depends on time; filled for each step, and read by all members
//
// For example, in the kick p − τkx + τA·cos ωt, the coefficient τk is a shared entry, or a member entry in a sweep of
// k. τA·cos ωt is a timed entry. A value that depends both on time and on a member's own parameter stays in the body.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "backend/tape/tape.hpp"
#include "symbolic/program.hpp"

namespace contact {

// Where a value is kept: in one of the three tables, or with the slots, in which case the body computes it.
enum Store : std::uint8_t { kShared, kMember, kTimed, kSlots };
inline constexpr std::size_t kTables = 3;

// Where an input of a body comes from. The index is that of a slot, or of a table's entry counted from the call's
// first.
struct Source {
  Store store;
  std::size_t index;
};

struct StagedRoutine {
  Tape body;
  std::vector<Source> sources;       // for each input of the body
  std::vector<std::size_t> written;  // for each output of the body, the slot that it goes to

  // For each table, the tape that computes the entries of one call. The inputs of these tapes are symbols. The timed
  // tape also reads shared entries, so that τA, say, is not computed again for every step.
  std::array<Tape, kTables> tables;
  ExprMap<std::size_t> shared_entries;  // the index of each expression among the shared entries of a call
  std::vector<std::size_t> calls;       // the indices in StagedProgram::calls of the calls of this routine
};

// A call runs its routine with the durations weights·h, at the time t + offset·h.
struct StagedCall {
  std::size_t routine;
  std::array<double, 2> weights;  // of τ and σ, by the index of the symbol
  double offset;
  std::array<std::size_t, kTables> first_entry;  // where the entries of this call begin in each table
};

struct StagedProcedure {
  const Procedure* procedure;
  Tape inner;  // the inner function; its inputs are its variables, and then the values that it captures
};

// Stages every procedure of the graph. The results are in the order of the procedures' indices.
std::vector<StagedProcedure> stage_procedures(const Graph& graph);

struct StagedProgram {
  std::vector<StagedProcedure> procedures;
  std::vector<StagedRoutine> routines;
  std::vector<StagedCall> calls;
  std::array<std::size_t, kTables> entries{};  // the number of entries that one step has in each table
  std::size_t kept = 0;                        // the number of slots that last from one step to the next
  std::vector<double> scratch;                 // the value of each other slot at the start of a step
  std::vector<std::size_t> changed;            // the indices of the kept slots that a step writes

  std::size_t slots() const { return kept + scratch.size(); }
};

// `varying` tells for each parameter whether it differs between members.
StagedProgram stage(const Program& program, const std::vector<bool>& varying, Aim aim = Aim::throughput);

}  // namespace contact
