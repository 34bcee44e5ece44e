#include "backend/collocation/routine_code.hpp"

#include <algorithm>

namespace contact {

RoutineCode::RoutineCode(const PhasedProgram& program, Backend backend, Isa isa)
    : program_(&program), isa_(isa), entries_(program.routines.size()) {
  // The limits of the back ends are for one long function.
  std::size_t longest = 0;
  for (const PhasedRoutine& routine : program.routines) longest = std::max(longest, routine.size());
  backend_ = try_to_compile(backend, longest, [&] {
    compile_now(program.routines.size() > kJobsOfFixedSteps
                    ? std::vector{Job::iterate, Job::prepare, Job::aim, Job::begin_attempt, Job::judge}
                    : std::vector{Job::iterate, Job::resize, Job::begin_step, Job::end_step});
  });
}

RoutineCode::Entry RoutineCode::entry_of(Job job) const {
  if (!backend_.is_compiled) return {};
  const std::lock_guard lock(mutex_);
  std::optional<Entry>& entry = entries_[static_cast<std::size_t>(job)];
  if (entry) return *entry;
  const auto jobs = job == Job::take_care ? std::vector{job} : std::vector{Job::resize, Job::begin_step, Job::end_step};
  if (!try_to_compile(Backend::preferred, 0, [&] { compile_now(jobs); }).is_compiled) entry.emplace();
  return *entry;
}

void RoutineCode::compile_now(const std::vector<Job>& jobs) const {
  const PhasedCode& code = code_.emplace_back(compile(*program_, jobs, isa_));
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    entries_[static_cast<std::size_t>(jobs[i])] = {code.routines[i], code.pool.data()};
  }
}

}  // namespace contact
