#include "plan/sums/looped_solve.hpp"

#include "lifts/implicit.hpp"

namespace contact {
namespace {

// One run over `count` neighbouring places.
const Runs& plain_run(LoopProgram& program, std::size_t count) {
  return *program.runs.emplace_back(
      std::make_shared<Runs>(Runs{{{{}, Element::Of::state, 0, 1}}, {count}, {0}, count}));
}

}  // namespace

std::size_t room_for_checks() { return kMaxGroups + 2; }

void finish_solve(Solve& solve, LoopProgram& program, const std::string& name, std::size_t stages,
                  const std::vector<UnknownGroup>& groups) {
  Graph& graph = *program.graph;
  std::vector<std::size_t> kinds;
  for (std::size_t group = 0; group < groups.size(); ++group) kinds.insert(kinds.end(), groups[group].count, group);
  const std::size_t width = kinds.size();
  const std::size_t checks = solve.next + stages * width;
  solve.solver = fixed_point_solver(name, kinds, stages);
  solve.first_check = solve.body.size();
  solve.outputs = stages * width + groups.size() + 2;

  Vector of_coordinates;
  Vector of_groups;
  for (std::size_t group = 0, first = 0; group < groups.size(); first += groups[group++].count) {
    Pass pass;
    pass.runs = &plain_run(program, groups[group].count);
    const auto at_stages = [&](std::size_t address) {
      Vector symbols;
      for (std::size_t stage = 0; stage < stages; ++stage) {
        symbols.push_back(graph.symbol(role::local, pass.operands.size()));
        pass.operands.push_back({symbols.back(), 0, address + stage * width + first});
      }
      return symbols;
    };
    const Vector guess = at_stages(solve.guess);
    const Vector y = at_stages(solve.unknowns);
    const Change change = change_of(guess, y, at_stages(solve.next));
    const Expr size = change.size + groups[group].least_size;
    const std::size_t totals = program.reserve(2);
    pass.totals = {{checks + group, totals, totals + 1}, {change.norm, size, change.norm / size}};
    solve.body.emplace_back(std::move(pass));
    of_groups.push_back(slot_at(graph, checks + group) / slot_at(graph, totals));
    of_coordinates.push_back(slot_at(graph, totals + 1));
  }
  const std::size_t ratios = checks + groups.size();
  solve.body.emplace_back(Assignment{{ratios, ratios + 1}, {sum(graph, of_coordinates), sum(graph, of_groups)}});
}

}  // namespace contact
