#include "checkpoint/checkpoint.hpp"

#include <algorithm>
#include <cmath>

#include "checkpoint/method_section.hpp"
#include "checkpoint/watch_section.hpp"

namespace contact {
namespace {

std::vector<double> read_records(CheckpointReader& file, const Plan& plan, std::size_t members) {
  const std::size_t size = plan.record_size();
  std::vector<double> records = file.finite_numbers(members * size, "state");
  for (std::size_t i = plan.state_size() + kPoles; i < records.size(); i += size) {
    file.expect(std::abs(records[i]) < 1e18, "count of poles");
  }
  return records;
}

void write_parameters(CheckpointWriter& file, const Parameters& parameters, const Graph& graph) {
  const ParameterValues& values = parameters.values();
  file.integer(values.shared.size());
  for (std::size_t i = 0; i < values.shared.size(); ++i) {
    file.text(graph.parameters()[i]);
    if (values.each[i].empty()) {
      file.integer(std::isnan(values.shared[i]) ? 0 : 1);
      if (!std::isnan(values.shared[i])) file.number(values.shared[i]);
    } else {
      file.integer(values.each[i].size());
      file.numbers(values.each[i]);
    }
  }
}

Parameters read_parameters(CheckpointReader& file, const Graph& graph, std::size_t members) {
  Parameters parameters(graph);
  for (std::size_t left = file.count(2 * kWord); left > 0; --left) {
    const std::string name = file.text();
    const std::vector<double> values = file.finite_numbers(file.count(kWord), "parameter");
    file.expect(values.size() <= 1 || values.size() == members, "parameter");
    if (!values.empty()) parameters.set(name, values.data(), values.size());
  }
  return parameters;
}

void write_clock(CheckpointWriter& file, const std::optional<Clock>& clock) {
  file.integer(clock ? 1 : 0);
  if (!clock) return;
  file.numbers({clock->now(), clock->origin, clock->rest, clock->h});
  file.integer(clock->steps);
}

std::optional<Clock> read_clock(CheckpointReader& file) {
  if (file.integer() == 0) return std::nullopt;
  const std::vector<double> numbers = file.finite_numbers(4, "clock");
  Clock clock(numbers[1]);
  clock.reading = numbers[0];
  clock.rest = numbers[2];
  clock.h = numbers[3];
  clock.steps = file.integer();
  file.expect(clock.steps <= Clock::kMaxSteps && (clock.steps == 0 || clock.h != 0) && std::isfinite(clock.after(0)),
              "clock");
  return clock;
}

// Format 1 knows no model, no table, no tolerance, no collocation and no force gradients, and neither a lift nor
// tracking with sums that are loops. Any other method is written in it, and so stays readable for an older libcontact.
std::uint64_t format_for(const Method& method, bool is_tracking = false) {
  const Plan& plan = method.plan();
  const auto is_looped_lift = [](const Piece& piece) { return piece.is_looped_lift; };
  const bool has_looped_lift = std::any_of(plan.pieces.begin(), plan.pieces.end(), is_looped_lift);
  const bool has_new_scheme = plan.scheme->is_collocation || !plan.scheme->gradients.empty();
  if (plan.graph().vocabulary().model || !method.request().hamiltonian->vocabulary()->tables.empty()) return 2;
  return method.tolerance() || has_new_scheme || has_looped_lift || (is_tracking && plan.loops) ? 2 : 1;
}

// Nor does it know the newer options of events and tracking, or an ensemble that has either.
std::uint64_t format_for(const Method& method, const RunState& state) {
  const bool is_plain = are_plain(state.events) && state.variations.options_of_frame().empty();
  return is_plain ? format_for(method, state.variations.kind != Tracking::none) : 2;
}

std::uint64_t format_for(const Method& method, const Study& study) { return study.empty() ? format_for(method) : 2; }

void write_pace(CheckpointWriter& file, const Pace& pace) {
  file.numbers({pace.next, pace.ideal, pace.longest, pace.scale, pace.most_energy, pace.crawl_step});
  file.integer(pace.crawls);
}

Pace read_pace(CheckpointReader& file) {
  const std::vector<double> sizes = file.finite_numbers(6, "step control");
  file.expect(*std::min_element(sizes.begin(), sizes.end()) >= 0, "step control");
  return {sizes[0], sizes[1], sizes[2], sizes[3], sizes[4], sizes[5], file.integer()};
}

std::vector<OwnTime> read_own_times(CheckpointReader& file, std::size_t members) {
  std::vector<OwnTime> times;
  while (times.size() < members) {
    const std::optional<Clock> clock = read_clock(file);
    file.expect(clock.has_value(), "clock");
    times.push_back({*clock, read_pace(file)});
  }
  return times;
}

void read_failures(CheckpointReader& file, Members& members) {
  for (std::size_t left = file.count(3 * kWord); left > 0; --left) {
    const std::uint64_t member = file.integer();
    const auto status = static_cast<contact_status>(file.integer());
    file.expect(member < members.count() && status != CONTACT_OK && status != Members::kUnexamined, "list of failures");
    members.status[member] = status;
    members.stopped_at[member] = file.number();
  }
}

// What this version cannot read in a sound file, such as a formula or an option, is a fault of the file.
template <class Read>
auto load(CheckpointReader& file, std::string_view kind, Read read) {
  const std::string found = file.text();
  if (found != kind) throw file.refusal(fmt::format("it holds an {0}; load it with contact_{0}_load", excerpt(found)));
  try {
    return read(file);
  } catch (const Error& error) {
    const contact_status status = error.status();
    if (status != CONTACT_ERROR_FORMULA && status != CONTACT_ERROR_OPTION && status != CONTACT_ERROR_PARAMETER) throw;
    throw file.refusal(fmt::format("it is damaged, or needs a newer libcontact: {}", error.what()));
  }
}

}  // namespace

void save(const Integrator& integrator, CheckpointWriter& file) {
  const Graph& graph = integrator.method()->plan().graph();
  const RunState state = integrator.run_state();
  file.text("integrator");
  write_method(file, *integrator.method());
  write_parameters(file, integrator.parameters(), graph);
  write_clock(file, state.clock);
  if (state.clock) file.numbers(state.record);
  write_events(file, state.events, state.zeros);
  write_variations(file, state.variations, graph);
  if (integrator.method()->tolerance()) write_pace(file, state.pace);
  file.commit(format_for(*integrator.method(), state));
}

Integrator load_integrator(CheckpointReader source, const Hamiltonian* callbacks, std::string_view options) {
  const Options given(options, OptionsOf::loaded_integrator);
  return load(source, "integrator", [&](CheckpointReader& file) {
    const std::shared_ptr<const Method> method = read_method(file, callbacks, given);
    const Plan& plan = method->plan();
    Parameters parameters = read_parameters(file, plan.graph(), 1);
    RunState state;
    state.clock = read_clock(file);
    if (state.clock) state.record = read_records(file, plan, 1);
    read_events(file, *method, state.events, state.zeros);
    state.variations = read_variations(file, *method, parameters);
    file.expect(file.format() == format_for(*method, state), "format");
    if (method->tolerance()) state.pace = read_pace(file);
    file.expect_end();
    return Integrator(method, std::move(parameters), std::move(state));
  });
}

void save(const Ensemble& ensemble, CheckpointWriter& file) {
  const Members& members = ensemble.members();
  file.text("ensemble");
  write_method(file, *ensemble.method());
  file.integer(members.count());
  file.numbers(members.records);
  write_parameters(file, ensemble.parameters(), ensemble.method()->plan().graph());
  write_clock(file, ensemble.time_kept());
  file.integer(members.count() - members.running());
  for (std::size_t i = 0; i < members.count(); ++i) {
    if (members.status[i] == CONTACT_OK) continue;
    file.integer(i);
    file.integer(static_cast<std::uint64_t>(members.status[i]));
    file.number(members.stopped_at[i]);
  }
  file.text(members.first_failure);
  for (const OwnTime& own : members.own_times) {
    write_clock(file, own.clock);
    write_pace(file, own.pace);
  }
  if (!ensemble.study().empty()) write_study(file, ensemble.study(), members, ensemble.method()->plan().graph());
  file.commit(format_for(*ensemble.method(), ensemble.study()));
}

Ensemble load_ensemble(CheckpointReader source, const Hamiltonian* callbacks, std::string_view options) {
  const Options given(options, OptionsOf::loaded_ensemble);
  auto [method, study, members, parameters, clock] = load(source, "ensemble", [&](CheckpointReader& file) {
    const std::shared_ptr<const Method> stored = read_method(file, callbacks, given);
    const Plan& plan = stored->plan();
    const std::size_t count = file.count(plan.record_size() * kWord);
    file.expect(count > 0, "count of members");
    Members all(read_records(file, plan, count), plan);
    Parameters values = read_parameters(file, plan.graph(), count);
    const std::optional<Clock> time = read_clock(file);
    read_failures(file, all);
    all.first_failure = file.text();
    if (stored->tolerance()) all.own_times = read_own_times(file, count);
    Study watched = file.is_at_end() ? Study() : read_study(file, *stored, values, all);
    file.expect(file.format() == format_for(*stored, watched), "format");
    file.expect_end();
    return std::tuple(stored, std::move(watched), std::move(all), std::move(values), time);
  });
  return {method, std::move(parameters), std::move(study), std::move(members), clock, given};
}

}  // namespace contact
