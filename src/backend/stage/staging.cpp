#include "backend/stage/staging.hpp"

#include <set>

#include "symbolic/procedure.hpp"

namespace contact {
namespace {

// Decides for each node below the roots where its value is kept.
ExprMap<Store> stores_of(const Vector& roots, const std::vector<bool>& varying) {
  ExprMap<Store> stores;
  for (const Expr e : nodes_below(roots)) {
    bool varies = e.op() == Op::symbol && e.roles() == role::parameter && varying[e.index()];
    const auto include = [&](Expr operand) {
      varies = varies || stores.at(operand) == kMember || stores.at(operand) == kSlots;
    };
    for (std::size_t i = 0; i < e.arity(); ++i) include(e[i]);
    // The arguments, the call and the results of a procedure must all be in one store. So the first argument, on which
    // the others depend, is treated as if it had all the arguments as operands.
    if (e.op() == Op::argument && e.position() == 0) {
      for (const Expr argument : e.graph().site_of(e).arguments) include(argument);
    }
    if (e.depends_on(role::state) || (varies && e.depends_on(role::time))) {
      stores.emplace(e, kSlots);
    } else if (e.depends_on(role::time)) {
      stores.emplace(e, kTimed);
    } else {
      stores.emplace(e, varies ? kMember : kShared);
    }
  }
  return stores;
}

StagedRoutine stage_routine(const Program& program, const Routine& routine, const ExprMap<std::size_t>& slot_of,
                            const std::vector<bool>& varying, Aim aim) {
  StagedRoutine staged;
  Vector roots;
  for (std::size_t slot = 0; slot < program.slots.size(); ++slot) {
    if (routine.next[slot] == program.slots[slot]) continue;
    staged.written.push_back(slot);
    roots.push_back(routine.next[slot]);
  }

  const ExprMap<Store> stores = stores_of(roots, varying);
  std::array<Vector, kTables> entries;
  staged.body = lower(
      roots, [&](Expr e) { return stores.at(e) != kSlots; }, aim);
  for (const Expr input : staged.body.inputs) {
    const Store store = stores.at(input);
    staged.sources.push_back({store, store == kSlots ? slot_of.at(input) : entries[store].size()});
    if (store == kShared) staged.shared_entries.emplace(input, entries[kShared].size());
    if (store != kSlots) entries[store].push_back(input);
  }

  staged.tables[kTimed] = lower(entries[kTimed], [&](Expr e) { return stores.at(e) == kShared; });
  for (const Expr input : staged.tables[kTimed].inputs) {
    if (stores.at(input) == kShared && staged.shared_entries.emplace(input, entries[kShared].size()).second) {
      entries[kShared].push_back(input);
    }
  }
  staged.tables[kShared] = lower(entries[kShared]);
  staged.tables[kMember] = lower(entries[kMember]);
  return staged;
}

}  // namespace

std::vector<StagedProcedure> stage_procedures(const Graph& graph) {
  std::vector<StagedProcedure> staged;
  for (const auto& procedure : graph.procedures()) {
    const InnerFunction& inner = procedure->inner();
    staged.push_back({procedure.get(), lower_from(joined(inner.variables, inner.captured), inner.outputs)});
  }
  return staged;
}

StagedProgram stage(const Program& program, const std::vector<bool>& varying, Aim aim) {
  StagedProgram staged;
  staged.procedures = stage_procedures(*program.graph);
  staged.kept = program.kept();
  staged.scratch = program.scratch;

  const ExprMap<std::size_t> slot_of = program.slot_indices();
  std::set<std::size_t> written;
  for (const Routine& routine : program.routines) {
    const StagedRoutine& added = staged.routines.emplace_back(stage_routine(program, routine, slot_of, varying, aim));
    written.insert(added.written.begin(), added.written.end());
  }
  staged.changed.assign(written.begin(), written.lower_bound(staged.kept));

  for (const Call& call : program.calls) {
    StagedRoutine& routine = staged.routines[call.routine];
    routine.calls.push_back(staged.calls.size());
    staged.calls.push_back({call.routine,
                            {static_cast<double>(call.weight), static_cast<double>(call.second_weight)},
                            static_cast<double>(call.offset),
                            staged.entries});
    for (std::size_t table = 0; table < kTables; ++table) staged.entries[table] += routine.tables[table].outputs.size();
  }
  return staged;
}

}  // namespace contact
