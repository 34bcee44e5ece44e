#include "backend/phases/routine_code.hpp"

#include <algorithm>

namespace contact {

RoutineCode::RoutineCode(const PhasedProgram& program, std::vector<Group> groups, Backend backend, Isa isa)
    : program_(&program), groups_(std::move(groups)), isa_(isa), entries_(program.routines.size()) {
  // The limits of the back ends are for one long function.
  std::size_t longest = 0;
  for (const PhasedRoutine& routine : program.routines) longest = std::max(longest, routine.size());
  backend_ = try_to_compile(backend, longest, [&] { compile_now(groups_.front()); });
}

RoutineCode::Entry RoutineCode::entry_of(Job job) const {
  if (!backend_.is_compiled) return {};
  const std::lock_guard lock(mutex_);
  std::optional<Entry>& entry = entries_[static_cast<std::size_t>(job)];
  for (const Group& group : groups_) {
    if (entry || std::find(group.begin(), group.end(), job) == group.end()) continue;
    try_to_compile(Backend::preferred, 0, [&] { compile_now(group); });
  }
  return entry ? *entry : entry.emplace();
}

void RoutineCode::compile_now(const Group& jobs) const {
  const PhasedCode& code = code_.emplace_back(compile(*program_, jobs, isa_));
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    entries_[static_cast<std::size_t>(jobs[i])] = {code.routines[i], code.pool.data()};
  }
}

}  // namespace contact
