#include <csignal>
#include <utility>

#include "commands.hpp"
#include "errors.hpp"
#include "headings.hpp"
#include "runs.hpp"
#include "values.hpp"

namespace cli {
namespace {

// The flags count as they were typed, and the files by what they hold. Where the rows go and how many threads compute
// them does not count.
Identity identity_of(const Arguments& arguments, const Problem& problem) {
  Identity identity = arguments.flags;
  for (const char* flag : {"--model", "--table", "--starts", "--output", "--checkpoint", "--threads"}) {
    identity.erase(flag);
  }
  identity["the model"] = arguments.formula;
  for (const auto& [name, points] : problem.tables) {
    const std::size_t count = points.values.size();
    const std::uint64_t checksum = checksum_after(0, bytes_of(points.arguments.data(), count));
    identity["the table " + name] = digest(count, checksum_after(checksum, bytes_of(points.values.data(), count)));
  }
  return identity;
}

// That checks the names. If only the member's values are at fault, it will fail in its turn, and the others go on.
void try_first_member(Grid& grid, contact::Integrator& integrator) {
  const Batch first = grid.batch(0, 1);
  try {
    grid.start(first, integrator);
  } catch (const contact::Error& error) {
    if (!is_of_the_values(error)) throw;
    integrator.set_state(first.t, integrator.state());
  }
}

}  // namespace

void run(const Arguments& arguments, Console& console) {
  check_paths(arguments);
  std::unique_ptr<NumberTable> file;
  const auto headings_of_starts = [&](const contact::Integrator& integrator) {
    std::vector<std::string> names;
    if (arguments.starts) file = open_starts(*arguments.starts, integrator);
    for (std::size_t i = 0; file && i < file->layout().width; ++i)
      names.push_back(bare_heading(file->layout().headings[i]));
    return names;
  };
  Problem problem = make_problem(arguments, tolerance_option(arguments), console, headings_of_starts);
  contact::Integrator& integrator = problem.integrator;
  Identity identity = identity_of(arguments, problem);

  std::optional<Grid> grid;
  if (file || !arguments.vary.empty()) {
    std::optional<Starts> starts;
    if (file) identity["the starts"] = starts.emplace(*file, problem, scratch_folder(arguments), console).digest();
    file.reset();
    grid.emplace(arguments, problem, std::move(starts));
    try_first_member(*grid, integrator);
  } else {
    set_start(integrator, problem.start);
  }

  const Study study(arguments, integrator.time());
  if (grid && grid->has_times_from_file() && integrator.time() >= study.until) {
    console.tell(
        fmt::format("note: the first member starts at t = {}, as {} says, so it does not run forwards to {}. For "
                    "another time, give --start t=TIME",
                    integrator.time(), *arguments.starts, study.until));
  }
  add_tracking(integrator, arguments, study);
  const Table table(arguments, integrator);
  add_events(integrator, arguments, table);

  Output output(arguments, std::move(identity), console);
  const Job job{arguments, study, table, integrator, output, console};
  catch_signal(SIGINT);
  if (output.is_finished()) {
    console.tell(
        fmt::format("note: {} is complete already; to run again, remove {}", *arguments.output, *arguments.checkpoint));
  } else if (grid) {
    run_sweep(job, *grid);
  } else {
    run_single(job);
  }
  const Tally& tally = output.tally();
  if (tally.failed == 0) return;
  throw std::runtime_error(fmt::format("{} of {} members failed. {}", tally.failed, tally.members, tally.failure));
}

}  // namespace cli
