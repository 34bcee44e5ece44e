// A step program, parted by how often each value changes. The body of a routine holds only what depends on the state.
// It reads the rest from three tables, in which each call of a step has its own entries:
//
//   shared   depends on h and on parameters that all members share; filled when those change
//   member   depends on a parameter that differs between members; filled for each block of members
//   timed    depends on time; filled for each step, and read by all members
//
// What depends both on time and on a member's own parameter stays in the body.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "backend/tape/tape.hpp"
#include "symbolic/program.hpp"

namespace contact {

enum Store : std::uint8_t { kShared, kMember, kTimed, kSlots };
inline constexpr std::size_t kTables = 3;

// Where an input comes from: a slot, or an entry among those of the call.
struct Source {
  Store store;
  std::size_t index;
};

struct StagedRoutine {
  Tape body;
  std::vector<Source> sources;       // of the inputs of the body
  std::vector<std::size_t> written;  // the slot of each output of the body
  std::array<Tape, kTables> tables;  // their inputs are symbols, and for `timed` also shared entries
  ExprMap<std::size_t> shared_entries;
  std::vector<std::size_t> calls;  // its places in the step
};

struct StagedCall {
  std::size_t routine;
  double weight;
  double offset;
  std::array<std::size_t, kTables> first_entry;
};

struct StagedProcedure {
  const Procedure* procedure;
  Tape inner;  // its inputs are the variables, and then what is captured
};

// All those of the graph, by index.
std::vector<StagedProcedure> stage_procedures(const Graph& graph);

struct StagedProgram {
  std::vector<StagedProcedure> procedures;
  std::vector<StagedRoutine> routines;
  std::vector<StagedCall> calls;
  std::array<std::size_t, kTables> entries{};  // in one step
  std::size_t kept = 0;
  std::vector<double> scratch;
  std::vector<std::size_t> changed;  // the kept slots that a step writes

  std::size_t slots() const { return kept + scratch.size(); }
};

// `varying` tells for each parameter whether it differs between members.
StagedProgram stage(const Program& program, const std::vector<bool>& varying, Aim aim = Aim::throughput);

}  // namespace contact
