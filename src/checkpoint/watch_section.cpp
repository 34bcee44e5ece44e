#include "checkpoint/watch_section.hpp"

#include <array>

#include <algorithm>

namespace contact {
namespace {

EventMark read_mark(CheckpointReader& file) {
  const std::uint64_t mark = file.integer();
  constexpr std::array kMarks{EventMark::none, EventMark::logged, EventMark::ignored};
  file.expect(mark < kMarks.size(), "event");
  return kMarks.at(mark);
}

// Reads the packed variations of so many runs.
std::vector<double> read_packed(CheckpointReader& file, const Variations& variations, std::size_t runs) {
  const std::size_t size = variations.packed_size();
  std::vector<double> rows = file.finite_numbers(runs * size, "Jacobian");
  for (std::size_t end = size; size > 0 && end <= rows.size(); end += size) {
    const auto is = [&](Variations::Stage stage) { return rows[end - 1] == static_cast<double>(stage); };
    file.expect(is(Variations::Stage::summing) || (is(Variations::Stage::waiting) && variations.after) ||
                    (is(Variations::Stage::unweighted) && variations.is_physical),
                "frame");
  }
  return rows;
}

}  // namespace

bool are_plain(const std::vector<Event>& events) {
  return std::all_of(events.begin(), events.end(), [](const Event& event) { return event.has_plain_options(); });
}

void write_events(CheckpointWriter& file, const std::vector<Event>& events, const std::deque<Zero>& zeros) {
  file.integer(events.size());
  for (const Event& event : events) {
    file.text(event.formula);
    file.text(event.options);
    file.number(event.value);
    file.integer(static_cast<std::uint64_t>(event.mark));
  }
  file.integer(zeros.size());
  for (const Zero& zero : zeros) {
    file.integer(zero.event);
    file.number(zero.t);
    file.numbers(zero.z);
  }
}

void read_events(CheckpointReader& file, const Method& method, std::vector<Event>& events, std::deque<Zero>& zeros) {
  std::vector<std::size_t> logged;
  events.resize(file.count(4 * kWord));
  for (Event& event : events) {
    event.formula = file.text();
    event.options = file.text();
    event.value = file.number();
    event.mark = read_mark(file);
    logged.push_back(method.observer(Options(event.options, OptionsOf::event).find<std::string>("log")).size());
  }
  zeros.resize(file.count(3 * kWord));
  for (Zero& zero : zeros) {
    zero.event = file.integer();
    file.expect(zero.event < events.size(), "log of events");
    zero.t = file.number();
    zero.z = file.numbers(logged[zero.event]);
  }
}

// A frame with options has them after its kind, and is written as it is packed.
void write_variations(CheckpointWriter& file, const Variations& variations, const Graph& graph) {
  const std::string kind(tracking_names()[static_cast<std::size_t>(variations.kind)]);
  const std::string options = variations.options_of_frame();
  file.text(options.empty() ? kind : kind + " " + options);
  if (variations.kind == Tracking::none) return;
  if (!options.empty()) {
    std::vector<double> row(variations.packed_size());
    variations.pack(row.data());
    return file.numbers(row);
  }
  file.integer(variations.varied.size());
  for (const std::size_t parameter : variations.varied) file.text(graph.parameters()[parameter]);
  file.number(variations.since);
  file.numbers(variations.columns);
  file.numbers(variations.stretches);
}

Variations read_variations(CheckpointReader& file, const Method& method, const Parameters& parameters) {
  const std::string text = file.text();
  const std::size_t space = std::min(text.find(' '), text.size());
  Variations variations(text.substr(0, space), text.substr(space), method, parameters);
  if (variations.kind == Tracking::none) return variations;
  if (space < text.size()) {
    variations.restart(0);
    variations.unpack(read_packed(file, variations, 1).data());
    return variations;
  }
  variations.varied.resize(file.count(kWord));
  file.expect(variations.kind == Tracking::jacobian || variations.varied.empty(), "frame");
  for (std::size_t& parameter : variations.varied) parameter = parameters.index_of(file.text());
  variations.since = file.finite_numbers(1, "Jacobian").front();
  variations.columns = file.finite_numbers(variations.rows * variations.column_count(), "Jacobian");
  variations.stretches = file.finite_numbers(variations.exponents, "frame");
  return variations;
}

// The zeros are sorted, so that the file does not depend on the threads.
void write_study(CheckpointWriter& file, const Study& study, const Members& members, const Graph& graph) {
  std::deque<Zero> zeros = members.zeros;
  sort_by_member(zeros);
  write_events(file, study.events, zeros);
  for (const Zero& zero : zeros) file.integer(zero.member);
  for (const EventMark mark : members.marks) file.integer(static_cast<std::uint64_t>(mark));
  write_variations(file, study.variations, graph);
  file.numbers(members.variations);
}

Study read_study(CheckpointReader& file, const Method& method, const Parameters& parameters, Members& members) {
  Study study;
  read_events(file, method, study.events, members.zeros);
  for (Zero& zero : members.zeros) {
    zero.member = file.integer();
    file.expect(zero.member < members.count(), "log of events");
  }
  members.events = study.events.size();
  while (members.marks.size() < members.count() * members.events) members.marks.push_back(read_mark(file));
  study.variations = read_variations(file, method, parameters);
  members.packed_size = study.variations.packed_size();
  members.variations = read_packed(file, study.variations, members.count());
  return study;
}

}  // namespace contact
