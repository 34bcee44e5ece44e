#include "plan/split/user_method.hpp"

#include "error/error.hpp"

namespace contact {

MethodTraits::MethodTraits(const Options& options, Callback::Kind kind) {
  if (kind == Callback::Kind::flow) {
    prolonged = options.get<bool>("prolonged");
    return;
  }
  const auto stated = options.find<std::size_t>("order");
  if (!stated) throw Error(CONTACT_ERROR_OPTION, "the order of a method cannot be guessed; give it as order=N");
  order = static_cast<double>(*stated);
  symmetric = options.get<bool>("symmetric");
  if (symmetric && *stated % 2 == 1) {
    throw Error(CONTACT_ERROR_OPTION, "a symmetric method has an even order, not order={}", order);
  }
  prolonged = kind == Callback::Kind::base_map;
  substeps = options.get<std::size_t>("substeps");
}

Piece method_piece(const Jet& z, const Callback& method, const MethodTraits& traits) {
  Piece piece;
  piece.flow = "your own method";
  piece.text = method.name;
  piece.image = image_of(z, method, z.u.graph().symbol(role::duration));
  piece.prolonged = traits.prolonged;
  piece.order = traits.order;
  piece.symmetric = traits.symmetric;
  piece.substeps = traits.substeps;
  return piece;
}

}  // namespace contact
