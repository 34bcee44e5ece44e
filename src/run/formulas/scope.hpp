// Formulas that have been read against a plan, so that each of their symbols has a place in a run: in the record,
// among the parameters, or as a long sum that stays a loop.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "backend/execute/procedure_sites.hpp"
#include "backend/sums/summation.hpp"
#include "formula/loops.hpp"
#include "plan/choose/plan.hpp"

namespace contact {

// A tape, and where each of its inputs comes from.
struct BoundTape {
  // The time or log|c|, or else the place, the parameter, the sum or the element of a nest that has this index.
  struct Input {
    enum class From : std::uint8_t { time, conformal, place, parameter, sum, element } from;
    std::size_t index;
  };

  Tape tape;
  std::vector<Input> inputs;
};

// Its owner may build further expressions in its graph while it is being set up. After that, threads share it.
class Scope {
 public:
  // Formulas that are separated by ";", in the parameters of the plan, H and log_conformal. With none, the one root is
  // the sum of those parts of H that are formulas.
  Scope(std::optional<std::string_view> formulas, const Hamiltonian& hamiltonian, const Plan& plan);
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;

  const Vector& roots() const { return roots_; }
  const Sums& sums() const { return sums_; }
  bool has_loops() const { return staged_sums_.has_value(); }

  // Of all the symbols, those within sums too.
  Roles roles() const { return roles_; }

  const BoundTape::Input& source_of(Expr symbol) const { return sources_.at(symbol); }

  // For expressions in the symbols of the roots, or in those of the body of this nest.
  BoundTape bind(const Vector& expressions, const Nest* nest = nullptr) const;

 private:
  friend class ScopeEvaluator;

  // With no loops, the sums are written out.
  void read(std::optional<std::string_view> formulas, const Hamiltonian& hamiltonian, const Graph& names, Loops* loops);
  std::size_t add_sum(Expr symbol, const Graph& names, Loops& loops);

  std::unique_ptr<Graph> graph_;  // of the roots, unless that is the graph of the sums
  Vector roots_;
  ExprMap<BoundTape::Input> sources_;
  Roles roles_ = 0;
  std::size_t state_size_;
  Sums sums_;
  std::optional<StagedSums> staged_sums_;
  std::vector<StagedProcedure> procedures_;
};

// A state, with its time.
struct Point {
  double t;
  const double* record;
};

// One term of a nest of sums, or with no nest, the formula outside its sums.
struct Term {
  const Nest* nest = nullptr;
  const std::ptrdiff_t* starts = nullptr;  // of the elements, in the term's run of the innermost index
  std::ptrdiff_t count = 0;                // of the terms before it in that run

  std::size_t place_of(std::size_t element) const {
    return static_cast<std::size_t>(starts[element] + count * nest->elements[element].stride);
  }
};

template <class Visit>
void for_each_term(const Nest* nest, Visit visit) {
  if (nest == nullptr) return visit(Term{});
  for (std::size_t run = 0; run < nest->lengths.size(); ++run) {
    Term term{nest, nest->starts.data() + run * nest->elements.size(), 0};
    for (; term.count < static_cast<std::ptrdiff_t>(nest->lengths[run]); ++term.count) visit(term);
  }
}

// Runs the tapes of a scope, on one thread.
class ScopeEvaluator {
 public:
  // The scope must outlive it.
  explicit ScopeEvaluator(const Scope& scope);

  // Before the first run, and whenever the values or the member have changed. The values must outlive the runs.
  void load(const ParameterValues& parameters, std::size_t member);

  // `evaluator` is that of the tape, and has the outputs afterwards. Throws if a callback fails.
  void run(const BoundTape& bound, ScalarEvaluator<double>& evaluator, Point point, const Term& term = {});

 private:
  double element(const Term& term, std::size_t index, const double* record) const;

  const Scope* scope_;
  const ParameterValues* parameters_ = nullptr;
  std::size_t member_ = 0;
  std::optional<Summer> summer_;
  std::unique_ptr<Sites> sites_;  // if the formulas use H, and that has callbacks
};

}  // namespace contact
