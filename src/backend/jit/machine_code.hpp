// The compiled back end, as the rest of the library sees it: with no LLVM type in sight.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "backend/stage/staging.hpp"
#include "backend/tape/block.hpp"
#include "backend/tape/instruction_set.hpp"

namespace contact {

// How a kernel lays out its block: `vectors` vectors side by side, each of `width` lanes. One step is a long chain of
// dependent operations, and it takes several chains to keep the CPU busy.
struct Shape {
  Isa isa;
  std::size_t width;  // 1, or that of the instruction set
  std::size_t vectors;
  std::size_t groups =
      1;  // of equally many vectors, which take turns in the registers; 1 where a step calls procedures

  std::size_t lanes() const { return width * vectors; }
};

// The inner function of a procedure, on the rows of its inputs and then its outputs.
using InnerCode = void (*)(double* rows, Site* sites);

struct MachineCode {
  void (*run)(const Block*);
  std::vector<InnerCode> inner;  // for each procedure; null for one that has none
  std::shared_ptr<void> memory;  // holds the code
};

// The name of the compiler, such as "LLVM 14", or "" in a build without one.
std::string compiler_name();

// Throws CONTACT_ERROR_BACKEND where machine code cannot be had.
MachineCode compile(const StagedProgram& program, Shape shape);

// Inner functions alone, one for each tape. They call no procedure.
MachineCode compile_bodies(const std::vector<const Tape*>& tapes, Shape shape);

// The code of a kernel, for people to read.
std::string assembly(const StagedProgram& program, Shape shape);

}  // namespace contact
