// The two kinds of run. In both, the integrator has its events and its tracking, and stands at the first start.
#pragma once

#include "grid.hpp"
#include "study.hpp"
#include "writing/output.hpp"

namespace cli {

struct Job {
  const Arguments& arguments;
  const Study& study;
  const Table& table;
  contact::Integrator& integrator;
  Output& output;
  Console& console;
};

// One trajectory, whose rows are written as it goes.
void run_single(const Job& job);

// The members of a grid, in batches. Those that fail are counted in the tally of the output.
void run_sweep(const Job& job, Grid& grid);

}  // namespace cli
