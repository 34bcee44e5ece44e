// Parses formulas that are to be evaluated during a run, and finds where the value of each of their symbols comes from.
// In "m*x1 + t", for example, m is one of the run's parameters, x1 is a slot of its record, and t is its time.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "backend/execute/procedure_sites.hpp"
#include "backend/sums/summer.hpp"
#include "formula/loops.hpp"
#include "plan/choose/plan.hpp"

namespace contact {

// A tape, and where each of its inputs comes from.
struct BoundTape {
  // `index` tells which slot of the record (a place), which parameter, which looped sum, which element of a sum's
  // body or which tracked value is meant. The time and log|c| need no index.
  struct Input {
    enum class From : std::uint8_t { time, conformal, place, parameter, sum, element, tracked } from;
    std::size_t index;
  };

  Tape tape;
  std::vector<Input> inputs;
};

// The parsed formulas, which are called the roots, in an expression graph of their own. The owner of a scope may add
// expressions to that graph during its own construction. After that the scope must not change, since threads share it.
class Scope {
 public:
  // The formulas are separated by ";". They may use the state, t, the parameters of the plan, H and log_conformal. If
  // none are given, the only root is the sum of those parts of H that are formulas.
  Scope(std::optional<std::string_view> formulas, const Hamiltonian& hamiltonian, const Plan& plan);
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;

  const Vector& roots() const { return roots_; }
  const Sums& sums() const { return sums_; }
  bool has_loops() const { return staged_sums_.has_value(); }

  // The kinds of symbol that the formulas use, inside their sums too.
  Roles roles() const { return roles_; }

  // The highest k for which the formulas use jacobian[k], and lyapunov[k]. It is 0 if they use none.
  std::size_t highest_of_jacobian() const { return highest_of_jacobian_; }
  std::size_t highest_of_lyapunov() const { return highest_of_lyapunov_; }

  const BoundTape::Input& source_of(Expr symbol) const { return sources_.at(symbol); }

  // Turns expressions into a tape that ScopeEvaluator can run. They may use the symbols of the roots or, if a nest is
  // given, the symbols of its body.
  BoundTape bind(const Vector& expressions, const Nest* nest = nullptr) const;

 private:
  friend class ScopeEvaluator;

  // Parses the formulas. If `loops` is null, their sums are written out term by term.
  void read(std::optional<std::string_view> formulas, const Hamiltonian& hamiltonian, const Graph& names, Loops* loops);
  BoundTape::Input source_of_name(const std::string& name, const Graph& names);
  std::size_t add_sum(Expr symbol, const Graph& names, Loops& loops);

  std::unique_ptr<Graph> graph_;  // null if there are looped sums; the roots are then in the graph of sums_
  Vector roots_;
  ExprMap<BoundTape::Input> sources_;
  Roles roles_ = 0;
  std::size_t highest_of_jacobian_ = 0;
  std::size_t highest_of_lyapunov_ = 0;
  std::size_t state_size_;
  Sums sums_;
  std::optional<StagedSums> staged_sums_;
  std::vector<StagedProcedure> procedures_;
};

// A record with its time.
struct Point {
  double t;
  const double* record;
  const double* tracked = nullptr;  // the Jacobian or the Lyapunov exponents there, if the formulas use them
};

// One term of a looped sum. With a null nest, it stands for the part of the formula that is outside the sums. A run is
// one pass of the nest's innermost index (symbolic/sums.hpp).
struct Term {
  const Nest* nest = nullptr;
  const std::ptrdiff_t* starts = nullptr;  // the index of each element in the first term of the run
  std::ptrdiff_t count = 0;                // the number of terms before this one in the run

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

// Runs the tapes of a scope. It has scratch memory, so each thread needs an object of its own.
class ScopeEvaluator {
 public:
  // The scope must outlive this object.
  explicit ScopeEvaluator(const Scope& scope);

  // Call this before the first run, and whenever the parameters or the member have changed. `parameters` must outlive
  // the runs.
  void load(const ParameterValues& parameters, std::size_t member);

  // Runs the tape at this point. `evaluator` must have been made for the same tape, and holds the outputs afterwards.
  // Throws if a callback fails.
  void run(const BoundTape& bound, ScalarEvaluator<double>& evaluator, Point point, const Term& term = {});

 private:
  double element(const Term& term, std::size_t index, const double* record) const;

  const Scope* scope_;
  const ParameterValues* parameters_ = nullptr;
  std::size_t member_ = 0;
  std::optional<Summer> summer_;
  std::unique_ptr<Sites> sites_;  // set only if the formulas use H, and H has callbacks
};

}  // namespace contact
