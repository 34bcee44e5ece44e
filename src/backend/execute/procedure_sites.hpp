// The procedures of a program, ready to be called by one thread.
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
  // The inner functions are interpreted unless `code` is given. The procedures and the code must outlive the sites.
  Sites(const std::vector<StagedProcedure>& procedures, std::size_t lanes, const MachineCode* code);
  Sites(const Sites&) = delete;
  Sites& operator=(const Sites&) = delete;

  Site* table() { return table_.data(); }

  // Forgets all faults. Only the first `used` lanes hold members, and of those only the ones that have completed the
  // most steps are running: the user's code is called for no others.
  void begin(std::size_t used, const double* completed);

  const Fault& fault(std::size_t lane) const { return lanes_.faults[lane]; }

 private:
  struct Entry {
    AlignedDoubles arguments;
    AlignedDoubles results;
    AlignedDoubles inner_rows;  // of compiled code: its inputs, and then its outputs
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
