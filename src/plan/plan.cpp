#include "plan/plan.hpp"

#include <algorithm>
#include <set>

#include "error/error.hpp"
#include "formula/formula.hpp"
#include "plan/choice.hpp"
#include "symbolic/print.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxPieces = 1000;

// Names the first of the user's terms that has a part in the rest.
Error no_flow_for(Graph& graph, const Polynomial& rest, const std::vector<Formula::Term>& written) {
  constexpr std::string_view kFamilies =
      "The terms with exact flows are T(p), a(x), b(x)*u, g(u)*p, u*T(p) with T homogeneous, and powers of a + b*u";
  std::set<Monomial> offenders;
  for (const auto& term : rest) offenders.insert(term.first);
  for (const auto& [value, text] : written) {
    const Polynomial own_rest = sort_terms(value).rest;
    for (const auto& [monomial, number] : own_rest) {
      if (offenders.count(monomial) == 0) continue;
      const bool is_whole_term = own_rest.size() == 1 && expand(value).size() == 1;
      const std::string part = to_text(number * to_expression(graph, monomial));
      return {CONTACT_ERROR_UNSUPPORTED, "no exact flow is known for the term \"{}\"{}. {}", text,
              is_whole_term ? "" : fmt::format(", which holds \"{}\"", part), kFamilies};
    }
  }
  return {CONTACT_ERROR_UNSUPPORTED, "no exact flow is known for the term \"{}\". {}",
          to_text(to_expression(graph, rest)), kFamilies};
}

std::vector<Piece> split(const Jet& z, const Formula& formula) {
  Terms terms = sort_terms(formula.value);
  if (!terms.rest.empty()) throw no_flow_for(z.u.graph(), terms.rest, formula.terms);
  return group_into_pieces(z, std::move(terms));
}

std::vector<Piece> split_automatically(const Jet& z, const Hamiltonian& hamiltonian) {
  Formula whole;
  Vector values;
  for (const std::string& text : hamiltonian.formulas()) {
    const Formula formula = parse_formula(z.u.graph(), text);
    values.push_back(formula.value);
    whole.terms.insert(whole.terms.end(), formula.terms.begin(), formula.terms.end());
  }
  whole.value = sum(z.u.graph(), values);
  return split(z, whole);
}

std::vector<Piece> split_as_given(const Jet& z, const Hamiltonian& hamiltonian) {
  std::vector<Piece> pieces;
  for (const std::string& text : hamiltonian.formulas()) {
    const std::vector<Piece> parts = split(z, parse_formula(z.u.graph(), text));
    if (parts.size() > 1) {
      std::vector<std::string> texts;
      texts.reserve(parts.size());
      for (const Piece& part : parts) texts.push_back(to_text(part.hamiltonian, 60));
      throw Error(CONTACT_ERROR_UNSUPPORTED,
                  "with split=given each piece needs an exact flow, and none is known for \"{}\"; use split=auto, or "
                  "add it as the pieces \"{}\"",
                  excerpt(text), fmt::join(texts, "\", \""));
    }
    pieces.push_back(parts.front());
  }
  return pieces;
}

}  // namespace

Plan make_plan(const Hamiltonian& hamiltonian, const Options& options) {
  const SchemeRequest request(options);
  Plan plan;
  plan.split_as_given = options.choice("split", {"auto", "given"}) == "given";
  if (hamiltonian.formulas().empty()) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the Hamiltonian is empty; add a formula to it first");
  }

  auto graph = std::make_shared<Graph>(hamiltonian.dimension());
  const Jet z = coordinates(*graph);
  plan.pieces = plan.split_as_given ? split_as_given(z, hamiltonian) : split_automatically(z, hamiltonian);
  if (plan.pieces.size() > kMaxPieces) {
    throw Error(CONTACT_ERROR_LIMIT, "the plan has {} pieces, and the limit is {}", plan.pieces.size(), kMaxPieces);
  }
  plan.scheme = &choose_scheme(request, plan.pieces, plan.split_as_given);

  // An RKN scheme keeps its order only with the clock on the drift. Where the kick comes first and is free of t too,
  // nothing reads the clock.
  plan.clock_carrier = clock_carrier(plan.pieces);
  plan.program = make_step(std::move(graph), plan.pieces, *plan.scheme, plan.clock_carrier);
  return plan;
}

std::string describe(const Plan& plan) {
  std::vector<std::size_t> runs(plan.program.routines.size());
  for (const Call& call : plan.program.calls) ++runs[call.routine];
  const bool timed = std::any_of(plan.pieces.begin(), plan.pieces.end(),
                                 [](const Piece& piece) { return piece.hamiltonian.depends_on(role::time); });

  std::string text = fmt::format("n: {}\n", plan.graph().dimension());
  text += fmt::format("pieces: {}, outermost first (split={})\n", plan.pieces.size(),
                      plan.split_as_given ? "given" : "auto");
  for (std::size_t i = 0; i < plan.pieces.size(); ++i) {
    text += fmt::format("  {}. {}: {}  (exact flow, {} a step)\n", i + 1, plan.pieces[i].flow,
                        plan.program.routines[i].name, runs[i] == 1 ? "once" : fmt::format("{} times", runs[i]));
  }
  if (timed && plan.clock_carrier) text += fmt::format("clock: carried by piece {}\n", *plan.clock_carrier + 1);
  if (timed && !plan.clock_carrier) text += "clock: a piece of its own\n";
  text += fmt::format("scheme: {} ({}{})\n", plan.scheme->name, plan.scheme->structure == Structure::any ? "" : "RKN, ",
                      plan.scheme->citation);
  text += fmt::format("order: {}{}\n", plan.scheme->order,
                      plan.pieces.size() == 1 && !timed ? " (with one piece, a step of any size is exact)" : "");
  return text;
}

}  // namespace contact
