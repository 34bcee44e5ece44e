#include "plan/plan.hpp"

#include "error/error.hpp"
#include "plan/choice.hpp"
#include "plan/pieces.hpp"
#include "plan/schedule.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxPieces = 1000;

// The pieces with exact flows, and then one lifted piece for what is left.
std::vector<Piece> split(const Jet& z, Expr hamiltonian) {
  Terms terms = sort_terms(hamiltonian);
  const Expr rest = to_expression(z.u.graph(), terms.rest);
  std::vector<Piece> pieces = group_into_pieces(z, std::move(terms));
  if (!rest.is(0)) pieces.push_back(lifted_piece(z, rest));
  return pieces;
}

Piece as_one_piece(const Jet& z, const Hamiltonian::Part& part) {
  if (part.is_method()) return method_piece(z, *part.callback, part.traits);
  const Expr value = part.value(z);
  if (part.lift) return lifted_piece(z, value, *part.lift);
  std::vector<Piece> pieces = split(z, value);
  return pieces.size() == 1 ? std::move(pieces.front()) : lifted_piece(z, value);
}

// The parts that are regrouped come first, and the others follow in their order.
std::vector<Piece> pieces_of(const Jet& z, const Hamiltonian& hamiltonian, bool as_given) {
  Vector regrouped;
  std::vector<Piece> kept;
  for (const Hamiltonian::Part& part : hamiltonian.parts()) {
    if (as_given || part.lift || part.is_method()) {
      kept.push_back(as_one_piece(z, part));
    } else {
      regrouped.push_back(part.value(z));
    }
  }
  if (regrouped.empty()) return kept;
  std::vector<Piece> pieces = split(z, sum(z.u.graph(), regrouped));
  pieces.insert(pieces.end(), kept.begin(), kept.end());
  return pieces;
}

}  // namespace

Plan make_plan(const Hamiltonian& hamiltonian, const Options& options) {
  const SchemeRequest request(options);
  Plan plan;
  plan.split_as_given = options.choice("split", {"auto", "given"}) == "given";
  if (hamiltonian.parts().empty()) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the Hamiltonian is empty; add a piece to it first");
  }
  for (const Hamiltonian::Part& part : hamiltonian.parts()) {
    if (part.callback && !part.callback->thread_safe) plan.thread_bound = part.callback->name;
  }

  auto graph = std::make_shared<Graph>(hamiltonian.dimension());
  plan.pieces = pieces_of(coordinates(*graph), hamiltonian, plan.split_as_given);
  if (plan.pieces.size() > kMaxPieces) {
    throw Error(CONTACT_ERROR_LIMIT, "the plan has {} pieces, and the limit is {}", plan.pieces.size(), kMaxPieces);
  }
  plan.scheme = &choose_scheme(request, plan.pieces, plan.split_as_given);
  for (Piece& piece : plan.pieces) {
    if (piece.at_order) piece = piece.at_order(plan.scheme->order);
  }
  plan.program = make_step(std::move(graph), plan.pieces, schedule(*plan.scheme, plan.pieces));
  return plan;
}

std::string describe(const Plan& plan) {
  const std::vector<Piece>& pieces = plan.pieces;
  std::vector<std::size_t> runs(plan.program.routines.size());
  for (const Call& call : plan.program.calls) ++runs[call.routine];

  std::string text = fmt::format("n: {}\n", plan.graph().dimension());
  text +=
      fmt::format("pieces: {}, outermost first (split={})\n", pieces.size(), plan.split_as_given ? "given" : "auto");
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    text += fmt::format("  {}. {}: {}  ({}, {} a step)\n", i + 1, pieces[i].flow, pieces[i].text,
                        pieces[i].order == Piece::kExact ? "exact flow" : fmt::format("order {}", pieces[i].order),
                        runs[i] == 1 ? "once" : fmt::format("{} times", runs[i]));
  }
  if (reads_shared_clock(pieces)) {
    const std::optional<std::size_t> carrier = clock_carrier(pieces);
    text += carrier ? fmt::format("clock: carried by piece {}\n", *carrier + 1) : "clock: a piece of its own\n";
  }
  text += fmt::format("scheme: {} ({}{})\n", plan.scheme->name, plan.scheme->structure == Structure::any ? "" : "RKN, ",
                      plan.scheme->citation);

  const int order = order_reached(*plan.scheme, pieces);
  std::string_view remark = order < plan.scheme->order ? " (limited by the method of a piece)" : "";
  if (pieces.size() == 1 && runs[0] == pieces[0].substeps && !reads_shared_clock(pieces)) {
    remark = pieces[0].order == Piece::kExact ? " (with one piece, a step of any size is exact)"
                                              : " (with one piece, a step is that of its own method)";
  }
  return text + fmt::format("order: {}{}\n", order, remark);
}

}  // namespace contact
