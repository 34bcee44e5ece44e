#include "plan/compose/carried.hpp"

#include <tuple>

namespace contact {

Expr CarriedVariations::weight_in(const Vector& slots, std::size_t row) const {
  return has_weights ? slots[(rows + 1) * columns + row] : slots.front().graph().constant(1);
}

// The method of Gram and Schmidt is accurate to round-off when it is done twice.
Vector CarriedVariations::slots_after(const Vector& slots, Vector moved) const {
  Vector next = slots;
  const auto weighted = [&](std::size_t column) {
    Vector entries;
    entries.reserve(places.size());
    for (const std::size_t i : places) entries.push_back(weight_in(slots, i) * moved[column * rows + i]);
    return entries;
  };
  for (std::size_t j = 0; j < columns && is_frame; ++j) {
    for (std::size_t k = 0; k < 2 * j; ++k) {
      const Expr share = dot(weighted(j), weighted(k % j));
      for (const std::size_t i : places) moved[j * rows + i] = moved[j * rows + i] - share * moved[k % j * rows + i];
    }
    const Expr square = dot(weighted(j), weighted(j));
    for (const std::size_t i : places) moved[j * rows + i] = pow(square, -0.5) * moved[j * rows + i];
    next[rows * columns + j] = slots[rows * columns + j] + 0.5 * log(square);
  }
  for (std::size_t j = 0; j < columns; ++j) {
    for (const std::size_t i : places) next[j * rows + i] = moved[j * rows + i];
  }
  return next;
}

Vector CarriedVariations::parameter_of(std::size_t column, Graph& graph) const {
  const std::size_t first = columns - varied.size();
  return column < first ? Vector() : Vector{graph.symbol(role::parameter, varied[column - first])};
}

bool CarriedVariations::operator==(const CarriedVariations& other) const {
  const auto fields = [](const CarriedVariations& of) {
    return std::tie(of.rows, of.places, of.columns, of.varied, of.is_frame, of.has_weights);
  };
  return fields(*this) == fields(other);
}

}  // namespace contact
