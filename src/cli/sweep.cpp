// A member's result does not depend on the others. So the size of a batch may follow the speed of the machine, and a
// run that goes on from a checkpoint may cut its batches in other places.
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <limits>
#include <memory>
#include <thread>

#include "course.hpp"
#include "errors.hpp"
#include "runs.hpp"
#include "writing/held_rows.hpp"

namespace cli {
namespace {

// For each thread. A batch has enough members to keep the vectors full while the slowest of them finish.
constexpr double kUsualMembers = 256;
constexpr double kMostMembersInBatch = 4096;
constexpr double kValuesInBatch = 1 << 21;

constexpr std::chrono::seconds kBatchTime{1};  // a quicker batch is followed by a larger one
constexpr std::chrono::seconds kLongWriting{1};
constexpr std::size_t kTextAtOnce = 1 << 16;
constexpr std::array<const char*, 3> kRowEnds{",done\n", ",stopped\n", ",failed\n"};

class Sweep {
 public:
  Sweep(const Job& job, Grid& grid);

  void run();

 private:
  using Clock = std::chrono::steady_clock;

  std::int64_t most_in_batch(double start) const;
  void launch();
  void launch_ensemble();
  void launch_checked();
  void resume(CheckpointReader& file);
  void set_course();
  void follow();
  void write();
  void write_member(std::size_t member, Status status, contact::Span<const double> end);
  void flush();
  void count_failure(std::size_t member);

  const Job& job_;
  const Study& study_;
  Grid& grid_;
  Tally& tally_;
  double threads_;
  std::string ensemble_options_;
  double wanted_members_;
  std::string unchecked_;  // with --tolerance: the integrator as it was saved before any check has tightened it

  // The batch that is under way.
  Batch batch_;
  double h_ = 0;
  std::optional<contact::Ensemble> ensemble_;
  std::optional<contact::Integrator> checked_;
  std::unique_ptr<Trajectories> run_;
  std::optional<HeldRows> held_;
  std::optional<Course> course_;
  std::string text_;
  Clock::time_point began_writing_;
};

Sweep::Sweep(const Job& job, Grid& grid)
    : job_(job),
      study_(job.study),
      grid_(grid),
      tally_(job.output.tally()),
      threads_(static_cast<double>(study_.threads.value_or(std::max(std::thread::hardware_concurrency(), 1U)))),
      ensemble_options_(study_.threads ? fmt::format("threads={}", *study_.threads) : ""),
      wanted_members_(kUsualMembers * threads_) {
  if (study_.tolerance) unchecked_ = job.integrator.save_to_memory();
}

void Sweep::run() {
  std::vector<std::string> headings = grid_.headings();
  headings.insert(headings.begin(), "member");
  headings.insert(headings.end(), job_.table.headings().begin(), job_.table.headings().end());
  headings.emplace_back("status");

  // The first batch is made ready before any file changes, since it may show a fault of the command line.
  if (std::optional<CheckpointReader> saved = job_.output.take_saved()) {
    resume(*saved);
  } else {
    launch();
  }
  job_.output.begin(header_of(headings));
  for (;;) {
    const Clock::time_point began = Clock::now();
    follow();
    const double factor = Clock::now() - began < kBatchTime ? 2 : 0.5;
    wanted_members_ = std::clamp(factor * wanted_members_, kUsualMembers * threads_, kMostMembersInBatch * threads_);
    write();
    if (tally_.members == grid_.count()) return job_.output.finish();
    job_.output.pause(nullptr, [this] { return fmt::format("after member {} of {}", tally_.members, grid_.count()); });
    launch();
  }
}

std::int64_t Sweep::most_in_batch(double start) const {
  if (study_.tolerance) return 1;
  const double values = kValuesInBatch * threads_;
  const auto state = static_cast<double>(2 * job_.integrator.dimension() + 1);
  const double carried = state * static_cast<double>(1 + job_.integrator.size("exponents"));
  const double by_size = std::max(values / (2 * carried + static_cast<double>(grid_.width())), 1.0);
  return static_cast<std::int64_t>(std::min(by_size, most_members(study_, job_.table, start, values)));
}

// The library refuses a whole batch if it cannot start one member. So the batch is halved until that member is alone.
void Sweep::launch() {
  const std::int64_t most = most_in_batch(grid_.batch(tally_.members, 1).t);
  batch_ = grid_.batch(tally_.members, std::min(most, static_cast<std::int64_t>(wanted_members_)));
  h_ = study_.step_for(batch_.t);
  for (run_.reset(); !run_;) {
    try {
      study_.tolerance ? launch_checked() : launch_ensemble();
    } catch (const contact::Error& error) {
      if (!is_of_the_values(error)) throw;
      if (batch_.count == 1) run_ = std::make_unique<Unstarted>(batch_.t, job_.table.width(), error);
      batch_ = grid_.batch(tally_.members, static_cast<std::int64_t>(batch_.count + 1) / 2);
    }
  }
  set_course();
}

void Sweep::launch_ensemble() {
  const auto count = static_cast<std::int64_t>(batch_.count);
  if (!ensemble_ || ensemble_->count() != count) ensemble_.emplace(job_.integrator, count, ensemble_options_);
  grid_.start(batch_, *ensemble_);
  run_ = std::make_unique<Many>(*ensemble_);
}

// The error of a whole run can be checked for one trajectory only, so each member is then a run of its own.
void Sweep::launch_checked() {
  checked_ = contact::Integrator::load_from_memory(unchecked_, study_.backend);
  grid_.start(batch_, *checked_);
  run_ = std::make_unique<Single>(*checked_);
  if (batch_.t == study_.until) return;
  try {
    h_ = meet_tolerance(*checked_, study_, job_.console);
  } catch (const contact::Error& error) {
    if (error.status() != CONTACT_ERROR_TOLERANCE) throw;
    run_->failure = Failure{0, error};
  }
}

void Sweep::resume(CheckpointReader& file) {
  const std::int64_t count = file.integer(1, grid_.count() - tally_.members);
  h_ = file.number();
  if (study_.tolerance) {
    checked_ = contact::Integrator::load_from_memory(file.text(), study_.backend);
    run_ = std::make_unique<Single>(*checked_);
  } else {
    ensemble_ = contact::Ensemble::load_from_memory(file.text(), study_.backend + " " + ensemble_options_);
    run_ = std::make_unique<Many>(*ensemble_);
  }
  file.expect(run_->count() == static_cast<std::size_t>(count));
  batch_ = grid_.batch(tally_.members, count);
  file.expect(batch_.count == run_->count());
  set_course();
  course_->load(file);
  held_->load(file, job_.table.width());
}

void Sweep::set_course() {
  const std::int64_t length = course_ ? course_->quick_length() : 1;
  held_.emplace(batch_.count, scratch_folder(job_.arguments));
  course_.emplace(*run_, study_, job_.table, batch_.t, h_,
                  [this](std::size_t member, const std::vector<double>& values) { held_->add(member, values); });
  course_->begin_with(length);
}

void Sweep::follow() {
  const auto count = static_cast<std::int64_t>(batch_.count);
  const auto save = [&](CheckpointWriter& file) {
    file.integer(count);
    file.number(h_);
    file.text(run_->save());
    course_->save(file);
    held_->save(file);
  };
  const std::string members =
      count == 1 ? fmt::format("member {} of {}", tally_.members + 1, grid_.count())
                 : fmt::format("members {} to {} of {}", tally_.members + 1, tally_.members + count, grid_.count());
  do {
    const double done = static_cast<double>(tally_.members) + static_cast<double>(count) * course_->fraction();
    job_.console.show_progress(members, course_->time(), done / static_cast<double>(grid_.count()));
    if (run_->failure || course_->take_stretch(nullptr)) return;
    job_.output.pause(save, [&] { return fmt::format("in {}, at t = {}", members, course_->time()); });
  } while (true);
}

void Sweep::write() {
  began_writing_ = Clock::now();
  const std::vector<Status> statuses = run_->statuses();
  const std::vector<double> ends = run_->evaluate(job_.table.formulas());
  const std::size_t width = job_.table.width();
  for (std::size_t member = 0; member < batch_.count; ++member) {
    const Status status = course_->has_lost_row(member) ? Status::failed : statuses[member];
    write_member(member, status, {&ends[member * width], static_cast<std::int64_t>(width)});
    if (status == Status::failed) count_failure(member);
  }
  flush();
  tally_.members += static_cast<std::int64_t>(batch_.count);
}

void Sweep::write_member(std::size_t member, Status status, contact::Span<const double> end) {
  RowText rows{job_.table.width(), batch_.t, std::to_string(tally_.members + 1 + static_cast<std::int64_t>(member)),
               kRowEnds[static_cast<std::size_t>(status)]};
  rows.before += ',';
  for (std::size_t i = 0; i < grid_.width(); ++i) {
    append_number(rows.before, batch_.varied[member * grid_.width() + i]);
    rows.before += ',';
  }
  const auto add = [&](contact::Span<const double> values) {
    const auto width = static_cast<std::int64_t>(rows.width);
    for (const double* row = values.begin(); row != values.end(); row += width) {
      rows.append(text_, {row, width});
      if (text_.size() >= kTextAtOnce) flush();
    }
  };
  held_->replay(member, add);
  if (!study_.has_section) {
    if (!study_.every || status == Status::failed || study_.is_late_enough(end[0], batch_.t)) add(end);
  } else if (status == Status::failed) {
    // The member must be seen, but the state in which it has failed is no point of the section.
    std::vector<double> time_alone(rows.width, std::numeric_limits<double>::quiet_NaN());
    time_alone.front() = end[0];
    add(time_alone);
  }
}

// The run cannot be saved in the midst of a batch's rows. So a signal waits for the rest of them, though not for long.
void Sweep::flush() {
  job_.output.write(text_);
  text_.clear();
  if (caught_signal() != 0 && Clock::now() - began_writing_ > kLongWriting) {
    throw Signalled(caught_signal(), fmt::format("interrupted in the rows after member {}", tally_.members));
  }
}

void Sweep::count_failure(std::size_t member) {
  ++tally_.failed;
  const bool has_cause = run_->failure && run_->failure->member == member;
  if (!tally_.failure.empty() || !(has_cause || course_->has_lost_row(member))) return;
  tally_.failure = fmt::format("Member {}: {}", tally_.members + 1 + static_cast<std::int64_t>(member),
                               has_cause ? run_->failure->error.what() : "the side step to one of its rows failed");
}

}  // namespace

void run_sweep(const Job& job, Grid& grid) { Sweep(job, grid).run(); }

}  // namespace cli
