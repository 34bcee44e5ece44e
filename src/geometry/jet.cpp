#include "geometry/jet.hpp"

#include "symbolic/substitute.hpp"

namespace contact {

Jet coordinates(Graph& graph) {
  Jet z;
  for (std::size_t i = 0; i < graph.dimension(); ++i) z.x.push_back(graph.symbol(role::position, i));
  z.u = graph.symbol(role::action);
  for (std::size_t i = 0; i < graph.dimension(); ++i) z.p.push_back(graph.symbol(role::momentum, i));
  z.log_factor = graph.constant(0);
  z.factor = graph.constant(1);
  z.poles = graph.constant(0);
  return z;
}

Vector as_state(const Jet& z) { return joined(as_base(z), z.p); }

Vector as_base(const Jet& z) { return joined(z.x, {z.u}); }

Jet with_state(Jet z, const Vector& row) {
  const std::size_t n = z.x.size();
  z.x = slice(row, 0, n);
  z.u = row[n];
  z.p = slice(row, n + 1, n);
  return z;
}

std::size_t place_of(Expr symbol) {
  const std::size_t n = symbol.graph().dimension();
  if (symbol.roles() == role::position) return symbol.index();
  return symbol.roles() == role::action ? n : n + 1 + symbol.index();
}

Jet substituted(const Jet& image, const Vector& symbols, const Vector& values) {
  const Vector row =
      substitute(joined(as_state(image), {image.log_factor, image.factor, image.poles}), symbols, values);
  Jet result = with_state(image, row);
  result.log_factor = row[row.size() - 3];
  result.factor = row[row.size() - 2];
  result.poles = row.back();
  return result;
}

Jet followed_by(const Jet& first, const Jet& second) {
  Jet both = substituted(second, as_state(coordinates(first.u.graph())), as_state(first));
  both.log_factor = first.log_factor + both.log_factor;
  both.factor = first.factor * both.factor;
  both.poles = first.poles + both.poles;
  return both;
}

Jet counting_pole(Jet image, Expr tau) {
  Graph& graph = tau.graph();
  image.poles = select(image.factor, graph.constant(0), select(tau, graph.constant(1), graph.constant(-1)));
  return image;
}

}  // namespace contact
