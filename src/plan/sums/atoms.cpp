#include "plan/sums/atoms.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "plan/compose/step.hpp"
#include "symbolic/substitute.hpp"

namespace contact {

LoopWriter::LoopWriter(const Atoms& atoms, const Program& model) : atoms_(&atoms) {
  program_.graph = std::make_shared<Graph>(atoms.n);
  program_.arrays = atoms.sums.arrays;
  program_.kept = 2 * atoms.n + 1 + kKeptTallies;
  program_.scratch = model.scratch;
  program_.size = program_.kept + program_.scratch.size();
  program_.calls = model.calls;
  factor_ = program_.reserve(1);
  for (const Atoms::Atom& atom : atoms.all) {
    if (atom.nest) program_.runs.push_back(atom.nest);
    slots_.push_back({program_.reserve(1), program_.reserve(1), program_.reserve(3)});
  }
}

StateReader::StateReader(const LoopWriter& writer, std::vector<Statement>& out, std::size_t base, Expr time, Expr scale)
    : writer_(&writer), out_(&out), base_(base), time_(time), scale_(scale) {}

void StateReader::will_need(const Vector& of_model) {
  for (const Expr symbol : symbols_in(of_model, role::any)) needed_.insert(symbol);
}

Vector StateReader::values(const Vector& of_model) {
  const std::vector<Atoms::Atom>& atoms = writer_->atoms().all;
  const Vector used = symbols_in(of_model, role::any);
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    const bool is_used = std::binary_search(used.begin(), used.end(), atoms[i].symbol);
    if (!is_used || !atoms[i].nest || !known_.insert(atoms[i].symbol).second) continue;
    auto [pass, body] = pass_for(*atoms[i].nest);
    pass.totals.add(writer_->slots_[i].value, body.front());
    out_->emplace_back(std::move(pass));
  }
  return transplant(of_model, writer_->graph(), [this](Expr symbol) { return meaning_of(symbol); });
}

Expr StateReader::meaning_of(Expr symbol) const {
  const Atoms& atoms = writer_->atoms();
  for (std::size_t i = 0; i < atoms.all.size(); ++i) {
    const Atoms::Atom& atom = atoms.all[i];
    if (atom.symbol != symbol) continue;
    if (atom.nest) return writer_->slot(writer_->slots_[i].value);
    return atom.place > atoms.n ? scale_ * writer_->slot(base_ + atom.place) : writer_->slot(base_ + atom.place);
  }
  switch (symbol.roles()) {
    case role::action: return writer_->slot(base_ + atoms.n);
    case role::tally: return writer_->slot(2 * atoms.n + 1 + symbol.index());
    case role::local: return writer_->slot(writer_->factor_address());
    case role::time: return time_;
    case role::parameter: return writer_->graph().symbol(role::parameter, atoms.parameters.at(symbol));
    default: return writer_->graph().symbol(role::duration);
  }
}

std::pair<Pass, Vector> StateReader::pass_for(const Nest& nest) const {
  Graph& graph = writer_->graph();
  Pass pass = pass_over(nest, base_, graph);
  Vector symbols{graph.symbol(role::time)};
  Vector meanings{time_};
  for (const Pass::Operand& operand : pass.operands) {
    if (nest.elements[operand.element].symbol.roles() != role::momentum) continue;
    symbols.push_back(operand.symbol);
    meanings.push_back(scale_ * operand.symbol);
  }
  const Vector body = in_operands(joined({nest.body}, nest.slopes), nest, writer_->atoms().sums, graph);
  return {std::move(pass), substitute(body, symbols, meanings)};
}

Expr StateReader::push(std::size_t atom, Weights weights, std::size_t target, bool with_euler) {
  const Atoms::Atom& pushed = writer_->atoms().all[atom];
  const LoopWriter::Slots& slots = writer_->slots_[atom];
  const std::size_t beyond = writer_->atoms().n + 1;
  const Expr zero = writer_->graph().constant(0);
  if (!pushed.nest) {
    const bool is_momentum = pushed.symbol.roles() == role::momentum;
    const std::size_t address = is_momentum ? target + pushed.place - beyond : target + pushed.place + beyond;
    out_->emplace_back(Assignment{{address}, {writer_->slot(address) + (is_momentum ? weights.p : weights.x)}});
    return with_euler && is_momentum ? meaning_of(pushed.symbol) : zero;
  }

  // A weight that reads the memory goes to a fixed slot, so that the body is the same wherever the state lies.
  Assignment held;
  const auto weight_for = [&](Roles role) {
    const std::size_t which =
        std::map<Roles, std::size_t>{{role::position, 0}, {role::action, 1}, {role::momentum, 2}}.at(role);
    const Expr weight = std::array{weights.x, weights.u, weights.p}[which];
    if (!weight.depends_on(role::tally)) return weight;
    if (std::count(held.targets.begin(), held.targets.end(), slots.weights + which) == 0) {
      held.add(slots.weights + which, weight);
    }
    return writer_->slot(slots.weights + which);
  };
  auto [pass, body] = pass_for(*pushed.nest);
  const auto shift = static_cast<std::ptrdiff_t>(beyond);
  Expr euler = zero;
  for (std::size_t i = 0; i < pushed.nest->slopes.size(); ++i) {
    const Roles role = pushed.nest->elements[i].symbol.roles();
    pass.pushes.push_back({weight_for(role) * body[1 + i], i, target, role == role::momentum ? -shift : shift});
    if (with_euler && role == role::momentum) euler = euler + scale_ * pass.operands[i].symbol * body[1 + i];
  }
  if (needed_.count(pushed.symbol) != 0 && known_.insert(pushed.symbol).second) pass.totals.add(slots.value, body[0]);
  if (!euler.is(0)) pass.totals.add(slots.euler, euler);
  if (!held.targets.empty()) out_->emplace_back(std::move(held));
  if (!pass.pushes.empty() || !pass.totals.targets.empty()) out_->emplace_back(std::move(pass));
  return euler.is(0) ? zero : writer_->slot(slots.euler);
}

}  // namespace contact
