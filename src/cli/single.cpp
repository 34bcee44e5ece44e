#include <cmath>

#include "course.hpp"
#include "errors.hpp"
#include "runs.hpp"

namespace cli {
namespace {

void tell_of_drift(const Job& job, const std::optional<Drift>& drift) {
  const std::optional<std::string> note = drift ? drift->note() : std::nullopt;
  if (!note) return;
  job.console.tell(*note + (job.study.is_variable
                                ? ". The motion has amplified the errors of the steps, as a near collision does"
                                : ". The step may be too long; give a smaller --step, or none"));
}

void tell_of_missing_rows(const Job& job, Status status, bool has_rows) {
  const Arguments& arguments = job.arguments;
  const double t = job.integrator.time();
  if (arguments.stop_when && status == Status::done) {
    job.console.tell(fmt::format("note: the run met no zero of {} up to t = {}", *arguments.stop_when, t));
  }
  if (has_rows) return;
  job.console.tell(arguments.section ? fmt::format("note: no zero of {} gave a row up to t = {}", *arguments.section, t)
                                     : fmt::format("note: the run stopped at t = {}, before the time of --after", t));
}

}  // namespace

void run_single(const Job& job) {
  const auto& [arguments, study, table, integrator, output, console] = job;
  const double start = integrator.time();
  if (!std::isfinite(integrator.evaluate(value_of_h(arguments.formula, integrator)).front())) {
    throw BadInput("H has no finite value at the start, where t = {}; give another with --start, which also takes t",
                   start);
  }
  std::optional<Drift> drift;
  if (!study.tolerance && !has_name(integrator, "used", "t")) drift.emplace(arguments.formula, integrator);

  double h = study.step_for(start);
  std::optional<CheckpointReader> saved = output.take_saved();
  if (saved) {
    saved->integer(1, 1);
    h = saved->number();
    integrator = contact::Integrator::load_from_memory(saved->text(), study.backend);
  } else if (study.tolerance && study.until != start) {
    h = meet_tolerance(integrator, study, console);
  }

  RowText rows{table.width(), start, ""};
  const auto write = [&](std::size_t /*member*/, const std::vector<double>& values) {
    std::string text;
    rows.append(text, values);
    job.output.write(text);
  };
  Single run(integrator);
  Course course(run, study, table, start, h, write);
  if (saved) {
    course.load(*saved);
    rows.last_time = saved->number();
  }
  const auto save = [&](CheckpointWriter& file) {
    file.integer(1);
    file.number(h);
    file.text(run.save());
    course.save(file);
    file.number(rows.last_time);
  };
  const auto write_present = [&] {
    if (!job.study.has_section && job.study.is_late_enough(job.integrator.time(), start)) {
      write(0, run.evaluate(job.table.formulas()));
    }
  };

  output.begin(header_of(table.headings()));
  if (!saved) write_present();
  while (!course.take_stretch(drift ? &*drift : nullptr)) {
    if (course.has_lost_row(0)) break;
    output.pause(save, [&] { return fmt::format("at t = {}", course.time()); });
    console.show_progress("running", course.time(), course.fraction());
  }
  if (run.failure && study.is_variable) throw contact::Error(run.failure->error);
  tell_of_drift(job, drift);
  if (run.failure) {
    const contact::Error& error = run.failure->error;
    throw contact::Error(error.status(), fmt::format("{}. The step size h is set by --step", error.what()).c_str());
  }
  if (course.has_lost_row(0)) {
    throw std::runtime_error(
        "one step had more rows than there was room for; limit the steps by --step and --options "
        "tolerance=auto");
  }
  write_present();
  output.finish();
  tell_of_missing_rows(job, run.statuses().front(), !std::isnan(rows.last_time));
}

}  // namespace cli
