#include "plan/choose/candidate.hpp"

#include <algorithm>

#include "error/error.hpp"
#include "plan/compose/schedule.hpp"
#include "symbolic/print.hpp"

namespace contact {
namespace {

// The state must stay inside the box of every surrogate, so the plan keeps the intersection of those boxes.
void add_box(Plan& plan, const Box& box) {
  for (const auto& [place, range] : box) {
    Interval& common = plan.box.emplace(place, range).first->second;
    common = {std::max(common.low, range.low), std::min(common.high, range.high)};
    if (common.low >= common.high) {
      throw Error(CONTACT_ERROR_OPTION, "the boxes of the surrogates have no values of {} in common",
                  plan.graph().vocabulary().variable(place));
    }
  }
}

// The pieces of a part that is not regrouped with other parts.
std::vector<Piece> pieces_of(const Jet& z, const Hamiltonian::Part& part, Splitter& splitter, Plan& plan) {
  if (part.is_method()) return {method_piece(z, *part.callback, part.traits)};
  const Surrogate value = part.approximation(z);
  add_box(plan, value.box);
  plan.surrogates.insert(plan.surrogates.end(), value.report.begin(), value.report.end());
  const Expr h = value.hamiltonian;
  if (part.lift) return {lifted_piece(z, h, *part.lift)};
  if (part.gadget) {
    plan.reasons.push_back(fmt::format("the part \"{}\" asks for a gadget, so it runs in its depth-one form",
                                       part.model_options ? to_text(h) : excerpt(part.formula)));
    return gadget_pieces(z, value, *part.gadget, splitter);
  }
  if (std::optional<Piece> exact = exact_piece(z, h)) return {std::move(*exact)};
  if (part.surrogate) return splitter.split(h);
  plan.reasons.push_back(fmt::format("the part \"{}\" has no exact flow as a whole, so it is lifted", to_text(h)));
  return {lifted_piece(z, h)};
}

}  // namespace

// The pieces of the regrouped parts come first. Those of the other parts follow, in the order in which they were added.
Candidate::Candidate(const Hamiltonian& hamiltonian, bool as_given, Strategy strategy) {
  plan.split_as_given = as_given;
  plan.strategy = strategy;
  if (keeps_loops(strategy)) {
    split_model(hamiltonian);
    return;
  }
  plan.program.graph = std::make_shared<Graph>(hamiltonian.vocabulary());
  const Jet z = coordinates(*plan.program.graph);
  Splitter splitter(z, strategy);
  Vector regrouped;
  std::vector<Piece> kept;
  for (const Hamiltonian::Part& part : hamiltonian.parts()) {
    if (part.callback && !part.callback->thread_safe) plan.thread_bound = part.callback->name;
    if (strategy != Strategy::collocation && (as_given || part.stays_apart())) {
      append(kept, pieces_of(z, part, splitter, plan));
    } else {
      regrouped.push_back(part.value(z));
    }
  }
  if (!regrouped.empty()) plan.pieces = splitter.split(sum(z.u.graph(), regrouped));
  append(plan.pieces, kept);
  findings = splitter.findings();
}

// The pieces come in the same order as when the sums are written out.
void Candidate::split_model(const Hamiltonian& hamiltonian) {
  const std::vector<Hamiltonian::Part>& parts = hamiltonian.parts();
  std::vector<ReducedModel::Formula> formulas;
  for (const Hamiltonian::Part& part : parts) {
    if (part.callback || part.gadget || part.surrogate) {
      throw Error(CONTACT_ERROR_UNSUPPORTED, "a piece is a callback, or asks for a gadget or a surrogate");
    }
    formulas.push_back({part.term(), part.lift || lifts_all(plan.strategy)});
  }
  model = std::make_shared<ReducedModel>(formulas, hamiltonian.vocabulary());
  plan.program.graph = model->graph();
  plan.names = model->names();
  Vector regrouped;
  std::vector<Piece> kept;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Expr h = model->values()[i];
    if (parts[i].lift) {
      kept.push_back(model->lifted(h, *parts[i].lift));
    } else if (plan.split_as_given) {
      const std::vector<Piece> pieces = model->split(h);
      kept.push_back(pieces.size() == 1 ? pieces.front() : model->lifted(h));
    } else {
      regrouped.push_back(h);
    }
  }
  if (!regrouped.empty()) {
    const Expr h = sum(*model->graph(), regrouped);
    findings.has_split = true;
    plan.pieces = lifts_all(plan.strategy) ? std::vector{model->lifted(h)} : model->split(h);
  }
  if (!plan.pieces.empty() && plan.pieces.back().is_looped_lift) {
    findings.obstacle = fmt::format("\"{}\" has no exact flow", excerpt(plan.pieces.back().text));
    findings.is_scattered = plan.pieces.size() > 1;
  }
  append(plan.pieces, kept);
}

void Candidate::complete(const SchemeRequest& request) {
  if (plan.pieces.size() > kMaxPieces) {
    throw Error(CONTACT_ERROR_LIMIT, "the plan has {} pieces, and the limit is {}", plan.pieces.size(), kMaxPieces);
  }
  const bool picks_collocation = plan.strategy == Strategy::collocation && request.scheme == nullptr;
  plan.scheme = picks_collocation ? &collocation_scheme(request.order.value_or(kDefaultOrder))
                                  : &choose_scheme(request, plan.pieces, plan.split_as_given);
  for (Piece& piece : plan.pieces) {
    if (piece.at_order) piece = piece.at_order(plan.scheme->order);
  }
  plan.program = make_step(plan.program.graph, plan.pieces, schedule(*plan.scheme, plan.pieces), plan.box);
  if (model) plan.loops = std::make_shared<LoopProgram>(model->pull_back(plan.pieces, plan.program));
}

}  // namespace contact
