#include "plan/derived/looped_variation.hpp"

#include <algorithm>
#include <map>

#include "plan/sums/looped_solve.hpp"
#include "symbolic/substitute.hpp"
#include "symbolic/tangent.hpp"

namespace contact {
namespace {

// Every value of the old memory gets a variation. The new memory holds the state, its variation, the rest of the old
// memory, and the variation of that rest, in this order.
class Differentiator {
 public:
  Differentiator(const Plan& plan, const std::vector<std::size_t>& varied)
      : old_(*plan.loops), graph_(*old_.graph), state_size_(plan.state_size()) {
    program_.graph = old_.graph;
    program_.runs = old_.runs;
    program_.arrays = old_.arrays;
    program_.kept = 2 * state_size_;
    program_.size = 2 * old_.size;
    for (std::size_t i = 0; i < varied.size(); ++i) variation_of_[varied[i]] = plan.graph().parameters().size() + i;
    for (std::size_t array = 0; array < old_.arrays.size(); ++array) vary_array(array);

    // The tallies play no part, so the routine that ends a step is left out, and the others start from zeros.
    program_.scratch.resize(old_.kept + old_.scratch.size() - state_size_);
    for (std::size_t i = 0; i < plan.pieces.size(); ++i) program_.routines.push_back(routine_for(old_.routines[i]));
    program_.calls = plan.calls_of_pieces();
  }

  LoopProgram take() { return std::move(program_); }

 private:
  std::size_t moved(std::size_t address) const { return address < state_size_ ? address : address + state_size_; }
  std::size_t varied(std::size_t address) const { return address + (address < state_size_ ? state_size_ : old_.size); }

  // An array that holds a varied parameter gets a second array, of the variations.
  void vary_array(std::size_t array) {
    std::vector<std::size_t> variations(old_.arrays[array].size(), Sums::kUnused);
    bool is_varied = false;
    for (std::size_t i = 0; i < variations.size(); ++i) {
      const auto found = variation_of_.find(old_.arrays[array][i]);
      if (found == variation_of_.end()) continue;
      variations[i] = found->second;
      is_varied = true;
    }
    if (!is_varied) return;
    varied_arrays_[array] = program_.arrays.size();
    program_.arrays.push_back(std::move(variations));
  }

  // The expressions with their slots at the new addresses.
  Vector moved(const Vector& expressions) const {
    const Vector symbols = symbols_in(expressions, role::tally);
    Vector values;
    for (const Expr slot : symbols) values.push_back(slot_at(graph_, moved(slot.index())));
    return substitute(expressions, symbols, values);
  }

  // The variations of the expressions, in the new addresses. `seeds` and `variations` may start with operands.
  Vector varied(const Vector& expressions, Vector seeds = {}, Vector variations = {}) const {
    for (const Expr symbol : symbols_in(expressions, role::tally | role::parameter)) {
      if (symbol.roles() == role::tally) {
        seeds.push_back(slot_at(graph_, moved(symbol.index())));
        variations.push_back(slot_at(graph_, varied(symbol.index())));
      } else if (const auto found = variation_of_.find(symbol.index()); found != variation_of_.end()) {
        seeds.push_back(symbol);
        variations.push_back(graph_.symbol(role::parameter, found->second));
      }
    }
    return tangents(moved(expressions), seeds, variations);
  }

  Assignment moved(Assignment assignment) const {
    for (std::size_t& target : assignment.targets) target = moved(target);
    assignment.values = moved(assignment.values);
    return assignment;
  }

  Combination moved(Combination combination) const {
    combination.target = moved(combination.target);
    for (std::size_t& source : combination.sources) source = moved(source);
    combination.weights = moved(combination.weights);
    return combination;
  }

  Pass moved(Pass pass) const {
    for (Pass::Operand& operand : pass.operands) {
      if (pass.runs->elements[operand.element].of == Element::Of::state) operand.source = moved(operand.source);
    }
    pass.totals = moved(pass.totals);
    for (Pass::Push& push : pass.pushes) {
      push.value = moved(Vector{push.value}).front();
      push.base = moved(push.base);
    }
    return pass;
  }

  void add_with_variation(const Assignment& old, std::vector<Statement>& out) const {
    Assignment both = moved(old);
    const Vector variations = varied(old.values);
    for (std::size_t i = 0; i < variations.size(); ++i) both.add(varied(old.targets[i]), variations[i]);
    out.emplace_back(std::move(both));
  }

  // The variation comes first, since it reads the sources, and the target may be one of them.
  void add_with_variation(const Combination& old, std::vector<Statement>& out) const {
    const Combination value = moved(old);
    Combination variation{varied(old.target), old.count, {}, {}};
    const Vector of_weights = varied(old.weights);
    for (std::size_t k = 0; k < old.sources.size(); ++k) {
      variation.add(of_weights[k], value.sources[k]);
      variation.add(value.weights[k], varied(old.sources[k]));
    }
    out.emplace_back(std::move(variation));
    out.emplace_back(value);
  }

  void add_with_variation(const Pass& old, std::vector<Statement>& out) const {
    Pass both = moved(old);
    Vector seeds;
    Vector variations;
    for (const Pass::Operand& operand : old.operands) {
      const Element::Of of = old.runs->elements[operand.element].of;
      if (of == Element::Of::index || (of == Element::Of::parameters && varied_arrays_.count(operand.source) == 0)) {
        continue;
      }
      seeds.push_back(operand.symbol);
      variations.push_back(graph_.symbol(role::local, both.operands.size()));
      const std::size_t source = of == Element::Of::state ? varied(operand.source) : varied_arrays_.at(operand.source);
      both.operands.push_back({variations.back(), operand.element, source});
    }
    const Vector of_totals = varied(old.totals.values, seeds, variations);
    for (std::size_t i = 0; i < of_totals.size(); ++i) both.totals.add(varied(old.totals.targets[i]), of_totals[i]);
    for (const Pass::Push& push : old.pushes) {
      const Expr variation = varied({push.value}, seeds, variations).front();
      if (!variation.is(0)) both.pushes.push_back({variation, push.element, varied(push.base), push.shift});
    }
    out.emplace_back(std::move(both));
  }

  void add_with_variation(const Statement& old, std::vector<Statement>& out) const {
    std::visit([this, &out](const auto& statement) { this->add_with_variation(statement, out); }, old);
  }

  // y = Φ(y) gives δy = Φ'(y)δy + δΦ. That is a second fixed point, which is solved once y is known.
  void add_solves(const Solve& old, LoopRoutine& routine) {
    Solve value{old.solver, moved(old.guess), moved(old.unknowns), moved(old.next), {}, old.first_check, old.outputs};
    for (const Statement& statement : old.body) {
      value.body.push_back(std::visit([this](const auto& one) { return Statement(this->moved(one)); }, statement));
    }
    routine.emplace_back(std::move(value));

    Solve variation{nullptr, varied(old.guess), varied(old.unknowns), varied(old.next), {}};
    for (std::size_t i = 0; i < old.first_check; ++i) add_with_variation(old.body[i], variation.body);
    finish_solve(variation, program_, old.solver->name(), 1, {{old.solver->results(), graph_.constant(0)}});
    routine.emplace_back(std::move(variation));
  }

  LoopRoutine routine_for(const LoopRoutine& old) {
    LoopRoutine routine;
    for (const auto& item : old) {
      if (const auto* solve = std::get_if<Solve>(&item)) {
        add_solves(*solve, routine);
      } else {
        std::vector<Statement> statements;
        add_with_variation(std::get<Statement>(item), statements);
        routine.insert(routine.end(), statements.begin(), statements.end());
      }
    }
    return routine;
  }

  const LoopProgram& old_;
  Graph& graph_;
  std::size_t state_size_;
  LoopProgram program_;
  std::map<std::size_t, std::size_t> variation_of_;   // for each varied parameter, the parameter that is its variation
  std::map<std::size_t, std::size_t> varied_arrays_;  // the same for the arrays
};

}  // namespace

LoopProgram looped_variational_program(const Plan& plan, const std::vector<std::size_t>& varied) {
  return Differentiator(plan, varied).take();
}

}  // namespace contact
