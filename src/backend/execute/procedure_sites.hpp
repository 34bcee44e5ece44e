// The memory through which a running tape calls procedures, such as the user's callbacks and the implicit solvers.
//
// Each procedure has a Site (tape/block.hpp). A tape stores the arguments there, calls Site::invoke and loads the
// results. This class owns the sites of one thread, chooses the lanes for which each procedure runs, and records why it
// failed.
#pragma once

#include <deque>
#include <optional>
#include <variant>
#include <vector>

#include "backend/jit/machine_code.hpp"
#include "backend/tape/evaluator.hpp"
#include "symbolic/procedure.hpp"

namespace contact {

class Sites {
 public:
  // The inner functions of the procedures are interpreted unless `code` is given. The procedures and the code must
  // outlive this object.
  Sites(const std::vector<StagedProcedure>& procedures, std::size_t lanes, const MachineCode* code);
  Sites(const Sites&) = delete;
  Sites& operator=(const Sites&) = delete;

  // The sites, in the order of the procedures.
  Site* table() { return table_.data(); }

  // Call this before each run. It forgets all faults. Only the first `used` lanes hold members. `completed` is the
  // array in which the run counts each lane's steps: a lane that has fallen behind the others has failed. The user's
  // code is never called for a spare lane or a failed one.
  void begin(std::size_t used, const double* completed);

  const Fault& fault(std::size_t lane) const { return lanes_.faults[lane]; }

 private:
  // What one procedure needs in order to run.
  struct Entry {
    AlignedDoubles arguments;
    AlignedDoubles results;
    AlignedDoubles inner_rows;  // for a compiled inner function: its inputs, and then its outputs
    std::variant<std::monostate, ScalarEvaluator<double>, LaneEvaluator> evaluator;
    Frame frame;
    Procedure::Worker worker;
  };

  void connect_inner(Entry& entry, const Tape& tape, InnerCode code);
  static void invoke(Site* site) noexcept;
  void run(Entry& entry);

  Lanes lanes_;
  const double* completed_ = nullptr;
  std::deque<Entry> entries_;
  std::vector<Site> table_;
};

}  // namespace contact
