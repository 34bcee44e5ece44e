#include "plan/control/stage_algebra.hpp"

#include <algorithm>
#include <set>

namespace contact {

StageAlgebra::StageAlgebra(CollocationProgram& program, const Program& written_out, std::size_t stages,
                           bool chooses_steps)
    : program_(program), graph_(*written_out.graph) {
  program.written_out = written_out;
  program.stages = stages;
  program.kept = slice(written_out.slots, 0, written_out.kept());
  for (std::size_t i = 0; i < graph_.parameters().size(); ++i) {
    program.parameters.push_back(graph_.symbol(role::parameter, i));
  }
  program.routines.resize(chooses_steps ? static_cast<std::size_t>(Job::judge) + 1 : kJobsOfFixedSteps);
  for (Expr& port : program.ports) port = variable();
  program.ports[static_cast<std::size_t>(Port::h)] = graph_.symbol(role::duration);
  program.ports[static_cast<std::size_t>(Port::t)] = graph_.symbol(role::time);
}

Expr StageAlgebra::table(const Weights& values) {
  // The duration with the index 0 is h.
  return program_.tables.emplace_back(graph_.symbol(role::duration, program_.tables.size() + 1), values).first;
}

Expr StageAlgebra::mix(const Weights& matrix, Expr base, Expr of) {
  return of.is(0) ? base : cross(Crossing::Kind::mix, matrix, base, of);
}

Expr StageAlgebra::total(const Weights& weights, Expr of) {
  return of.is(0) ? of : cross(Crossing::Kind::total, weights, constant(0), of);
}

Expr StageAlgebra::cross(Crossing::Kind kind, const Weights& weights, Expr base, Expr of) {
  std::vector<Weights>& known = program_.weights;
  const auto index = static_cast<std::size_t>(std::find(known.begin(), known.end(), weights) - known.begin());
  if (index == known.size()) known.push_back(weights);
  const auto [entry, is_new] = results_.try_emplace({kind, index, base, of});
  if (is_new) program_.crossings.emplace(entry->second = variable(), {kind, index, of, base});
  return entry->second;
}

void StageAlgebra::compute_ahead(Job early, const std::vector<Job>& later, Roles changing) const {
  StageRoutine& first = routine(early);
  std::set<Expr> computed(first.targets.begin(), first.targets.end());
  for (const Job job : later) {
    StageRoutine& user = routine(job);
    const std::set<Expr> given(user.given.begin(), user.given.end());
    const auto is_leaf = [&](Expr e) { return !e.depends_on(changing) || given.count(e) != 0; };
    std::set<Expr> seen;
    for (Vector roots = user.values; !roots.empty();) {
      const Vector nodes = nodes_below(std::exchange(roots, {}), is_leaf);
      for (const Expr e : nodes) {
        if (!seen.insert(e).second) continue;
        if (const auto* found = program_.crossings.find(e); found != program_.crossings.end()) {
          roots.insert(roots.end(), {found->second.of, found->second.base});
        }
        if (e.depends_on(changing) || e.arity() == 0) continue;
        if (given.count(e) == 0) user.given.push_back(e);
        if (computed.insert(e).second) first.assign(e, e);
      }
    }
  }
}

}  // namespace contact
