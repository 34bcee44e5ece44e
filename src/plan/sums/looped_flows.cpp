#include "plan/sums/looped_flows.hpp"

#include "symbolic/substitute.hpp"

namespace contact {
namespace {

// The slots among u and the tallies that a routine changes, with their next values, all in the model's symbols.
struct Changes {
  explicit Changes(const Routine& routine) {
    Graph& model = routine.next.front().graph();
    const std::size_t m = model.dimension();
    const auto add = [this](Expr slot, Expr value) {
      if (value == slot) return;
      slots.push_back(slot);
      next.push_back(value);
    };
    add(model.symbol(role::action), routine.next[m]);
    for (std::size_t i = 2 * m + 1; i < routine.next.size(); ++i) {
      add(model.symbol(role::tally, i - 2 * m - 1), routine.next[i]);
    }
  }

  Assignment assignment(StateReader& reader) const {
    Assignment assignment{{}, reader.values(next)};
    for (const Expr slot : reader.values(slots)) assignment.targets.push_back(slot.index());
    return assignment;
  }

  Vector slots;
  Vector next;
};

StateReader reader_of_state(const LoopWriter& writer, std::vector<Statement>& out) {
  return {writer, out, 0, writer.graph().symbol(role::time), writer.graph().constant(1)};
}

// p += growth·p. Unlike a product with 1 + growth, this keeps the digits of a small growth.
Combination growing(const LoopWriter& writer, Expr growth) {
  const std::size_t n = writer.atoms().n;
  return {n + 1, n, {n + 1, n + 1}, {growth, writer.graph().constant(1)}};
}

}  // namespace

std::vector<Statement> looped_flow(LoopWriter& writer, const Piece& piece, const Routine& routine) {
  const Jet& image = piece.image;
  Graph& model = image.u.graph();
  const Jet z = coordinates(model);
  const bool moves_p = !piece.hamiltonian->depends_on(role::momentum);
  const Vector origin(z.x.size(), model.constant(0));
  const Vector added = moves_p ? substitute(image.p, z.p, origin) : substitute(image.x, z.x, origin);
  const Expr growth = image.factor.is(1) ? expm1(image.log_factor) : image.factor * exp(image.log_factor) - 1;
  const Changes changes(routine);

  std::vector<Statement> out;
  StateReader reader = reader_of_state(writer, out);
  reader.will_need(joined(changes.next, {growth}));
  if (moves_p && !growth.is(0)) out.emplace_back(growing(writer, reader.value(growth)));
  for (std::size_t i = 0; i < writer.atoms().all.size(); ++i) {
    const Expr symbol = writer.atoms().all[i].symbol;
    if (symbol.roles() != (moves_p ? role::position : role::momentum) || added[symbol.index()].is(0)) continue;
    const Expr weight = reader.value(added[symbol.index()]);
    reader.push(i, {weight, weight, weight}, 0);
  }

  // The growth may depend on u, and the next u on p. So both are computed before either changes.
  Assignment assignment = changes.assignment(reader);
  const bool grows_last = !moves_p && !growth.is(0);
  const std::size_t held = writer.program().reserve(grows_last ? 1 : 0);
  if (grows_last) assignment.add(held, reader.value(growth));
  out.emplace_back(std::move(assignment));
  if (grows_last) out.emplace_back(growing(writer, writer.slot(held)));
  return out;
}

std::vector<Statement> looped_tallies(LoopWriter& writer, const Routine& routine) {
  std::vector<Statement> out;
  StateReader reader = reader_of_state(writer, out);
  Assignment assignment = Changes(routine).assignment(reader);
  out.emplace_back(std::move(assignment));
  return out;
}

}  // namespace contact
