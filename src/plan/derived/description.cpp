#include "plan/derived/description.hpp"

#include <fmt/ranges.h>

#include "error/error.hpp"
#include "plan/compose/schedule.hpp"

namespace contact {

std::string to_text(const Box& box, const Vocabulary& vocabulary) {
  std::vector<std::string> ranges;
  for (const auto& [place, range] : box) {
    ranges.push_back(fmt::format("{} <= {} <= {}", range.low, vocabulary.variable(place), range.high));
  }
  return fmt::format("{}", fmt::join(ranges, ", "));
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
  for (const std::string& reason : plan.reasons) text += fmt::format("why: {}\n", reason);
  for (const std::string& line : plan.surrogates) text += fmt::format("surrogate: {}\n", line);
  if (!plan.box.empty()) text += fmt::format("box: {}\n", to_text(plan.box, plan.graph().vocabulary()));
  if (reads_shared_clock(pieces)) {
    const std::optional<std::size_t> carrier = clock_carrier(pieces);
    text += carrier ? fmt::format("clock: carried by piece {}\n", *carrier + 1) : "clock: a piece of its own\n";
  }
  text += fmt::format("scheme: {} ({}{})\n", plan.scheme->name, plan.scheme->structure == Structure::any ? "" : "RKN, ",
                      plan.scheme->citation);

  const double order = order_reached(*plan.scheme, pieces);
  std::string_view remark = order < plan.scheme->order ? " (limited by the method of a piece)" : "";
  if (pieces.size() == 1 && runs[0] == pieces[0].substeps && !reads_shared_clock(pieces)) {
    remark = pieces[0].order == Piece::kExact ? " (with one piece, a step of any size is exact)"
                                              : " (with one piece, a step is that of its own method)";
  }
  return text + fmt::format("order: {}{}\n", order, remark);
}

}  // namespace contact
