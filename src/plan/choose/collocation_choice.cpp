#include "plan/choose/collocation_choice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "error/text.hpp"
#include "plan/split/lifted_pieces.hpp"
#include "plan/split/splitter.hpp"
#include "symbolic/narrow_features.hpp"

namespace contact {

std::string collocation_obstacle(const Hamiltonian& hamiltonian, bool split_as_given) {
  if (split_as_given && hamiltonian.parts().size() > 1) return "split=given keeps its pieces apart";
  for (const Hamiltonian::Part& part : hamiltonian.parts()) {
    const bool asks_for_gauss = part.lift && part.lift->method == LiftMethod::gauss && part.lift->substeps == 1;
    if (part.is_method()) return fmt::format("the Hamiltonian of {} is not known", part.callback->name);
    if (part.surrogate || part.gadget || (part.lift && !asks_for_gauss)) {
      return fmt::format("a piece has the options \"{}\"", excerpt(part.options));
    }
  }
  return "";
}

bool suits_collocation(const Hamiltonian& hamiltonian, bool split_as_given) {
  const std::vector<Hamiltonian::Part>& parts = hamiltonian.parts();
  const auto is_plain = [](const Hamiltonian::Part& part) { return !part.callback && !part.stays_apart(); };
  return !split_as_given && !parts.empty() && std::all_of(parts.begin(), parts.end(), is_plain);
}

// Each position, with its momentum, adds about as much code to the kernel as ten operations of H do.
bool is_quick_to_compile(const Hamiltonian& hamiltonian) {
  constexpr std::size_t kMostOperations = 1500;
  Graph graph(hamiltonian.vocabulary());
  const Expr h = hamiltonian.value(coordinates(graph));
  const std::size_t operations =
      nodes_below({h}, [](Expr e) { return !e.depends_on(role::state | role::time); }).size();
  return operations + 10 * h.graph().dimension() <= kMostOperations;
}

bool has_explicit_method(const Piece& whole) {
  const Expr h = *whole.hamiltonian;
  const std::vector<FeatureInFormula> functions = narrow_features_in({h});
  const auto is_of_state = [](const FeatureInFormula& function) { return function.argument.depends_on(role::state); };
  return (whole.prolonged && h.graph().dimension() <= kMaxAutomaticProlongedDimension) ||
         std::none_of(functions.begin(), functions.end(), is_of_state);
}

bool has_kink_of_state(const Piece& whole) {
  const std::vector<FeatureInFormula> functions = narrow_features_in({*whole.hamiltonian});
  return std::any_of(functions.begin(), functions.end(), [](const FeatureInFormula& function) {
    const bool is_kink = function.kind == NarrowFeature::Kind::kink || function.kind == NarrowFeature::Kind::jump;
    return is_kink && function.argument.depends_on(role::state);
  });
}

bool has_exact_step(const Hamiltonian& hamiltonian) {
  Graph graph(hamiltonian.vocabulary());
  const Jet z = coordinates(graph);
  const Expr h = hamiltonian.value(z);
  return !h.depends_on(role::time) && exact_piece(z, h).has_value();
}

}  // namespace contact
