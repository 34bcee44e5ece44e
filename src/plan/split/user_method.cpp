#include "plan/split/user_method.hpp"

#include "error/error.hpp"
#include "plan/split/lift_options.hpp"

namespace contact {

std::vector<std::string_view> MethodTraits::keys() { return {"order", "symmetric", "substeps", "prolonged"}; }

MethodTraits::MethodTraits(const Options& options, Callback::Kind kind) {
  if (kind == Callback::Kind::flow) {
    for (const char* key : {"order", "symmetric", "substeps"}) options.forbid(key, "is not for a flow, which is exact");
    prolonged = options.flag("prolonged");
    return;
  }
  options.forbid("prolonged", "is for a flow alone");
  const std::optional<std::int64_t> stated = options.integer("order", 1, 100);
  if (!stated) throw Error(CONTACT_ERROR_OPTION, "the order of a method cannot be guessed; give it as order=N");
  order = static_cast<double>(*stated);
  symmetric = options.flag("symmetric");
  if (symmetric && *stated % 2 == 1) {
    throw Error(CONTACT_ERROR_OPTION, "a symmetric method has an even order, not order={}", order);
  }
  prolonged = kind == Callback::Kind::base_map;
  substeps = read_substeps(options);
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
