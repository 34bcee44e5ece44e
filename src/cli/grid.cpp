#include "grid.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "errors.hpp"
#include "values.hpp"

namespace cli {
namespace {

constexpr double kMostMembers = 1e15;

Spacing to_spacing(const Assignment& varied) {
  const std::string flag = "--vary " + varied.name;
  const std::vector<std::string> parts = split_outside_brackets(varied.value, ':');
  if (parts.size() != 3) throw BadInput(R"({}: "{}" is not FIRST:LAST:COUNT, such as 0:1:11)", flag, varied.value);
  const double first = to_number(flag, parts[0]);
  const double last = to_number(flag, parts[1]);
  const std::int64_t count = to_count(flag + ": the COUNT of FIRST:LAST:COUNT", parts[2], kMostMembers);
  if (count == 1 && first != last) {
    throw BadInput("{}: one value cannot reach from {} to {}; the form is FIRST:LAST:COUNT", flag, first, last);
  }
  return {first, last, count};
}

// Notes the flag that gives each name, and refuses a second.
class Givers {
 public:
  void add(const std::string& name, const char* flag) {
    const auto [first, is_new] = flags_.emplace(name, flag);
    if (!is_new) throw BadInput("{} is given twice, by {} and by {}", name, first->second, flag);
  }

  bool has(const std::string& name) const { return flags_.count(name) > 0; }

 private:
  std::unordered_map<std::string, const char*> flags_;
};

}  // namespace

Grid::Grid(const Arguments& arguments, Problem& problem, std::optional<Starts> starts)
    : starts_(std::move(starts)), shared_(problem.start) {
  const std::vector<std::string> listed = problem.integrator.names("parameters");
  const std::unordered_set<std::string> parameters(listed.begin(), listed.end());
  Givers givers;
  for (const Assignment& given : to_assignments("--set", arguments.set)) givers.add(given.name, "--set");
  for (const Assignment& given : to_assignments("--start", arguments.start)) givers.add(given.name, "--start");

  std::vector<std::string> names = starts_ ? starts_->names() : std::vector<std::string>();
  const std::size_t in_file = names.size();
  auto members = static_cast<double>(starts_ ? starts_->count() : 1);
  for (const Assignment& varied : to_assignments("--vary", arguments.vary)) {
    givers.add(varied.name, "--vary");
    if (varied.name != "t" && parameters.count(varied.name) == 0) {
      if (const auto objection = objection_to_start(problem.integrator, {varied.name})) {
        throw BadInput(R"(--vary: "{}" is no parameter of H, and no variable ({}))", varied.name, *objection);
      }
    }
    names.push_back(varied.name);
    axes_.push_back({to_spacing(varied)});
    members *= static_cast<double>(axes_.back().values.count());
  }
  if (members > kMostMembers) throw BadInput("--vary makes {} members, and the limit is {}", members, kMostMembers);
  count_ = static_cast<std::int64_t>(members);
  for (auto axis = axes_.rbegin(); axis != axes_.rend(); ++axis) {
    axis->stride = members_in_row_;
    members_in_row_ *= axis->values.count();
  }

  for (std::size_t source = 0; source < names.size(); ++source) {
    // The time in a file is often just where an earlier run has ended, so the command line may give another.
    if (source < in_file && names[source] == "t" && givers.has("t")) continue;
    if (source < in_file) givers.add(names[source], "--starts");
    sources_.push_back(source);
  }
  const auto is_parameter = [&](std::size_t source) { return parameters.count(names[source]) > 0; };
  parameters_ = static_cast<std::size_t>(std::stable_partition(sources_.begin(), sources_.end(), is_parameter) -
                                         sources_.begin());
  start_names_ = shared_.names;
  for (const std::size_t source : sources_) {
    if (names[source] == "t") {
      place_of_time_ = names_.size();
    } else if (names_.size() >= parameters_) {
      start_names_.append(start_names_.empty() ? "" : ";").append(names[source]);
    }
    names_.push_back(names[source]);
  }
}

std::vector<std::string> Grid::headings() const {
  std::vector<std::string> headings = names_;
  for (std::size_t i = parameters_; i < headings.size(); ++i) headings[i].insert(0, "start_");
  return headings;
}

Batch Grid::batch(std::int64_t first, std::int64_t most) {
  Batch batch;
  for (std::int64_t member = first; member < std::min(first + most, count_); ++member, ++batch.count) {
    append_member(member, batch.varied);
    const double t = place_of_time_ ? batch.varied[batch.count * width() + *place_of_time_] : shared_.t;
    if (member > first && t != batch.t) break;
    batch.t = t;
  }
  batch.varied.resize(batch.count * width());
  return batch;
}

void Grid::start(const Batch& batch, contact::Ensemble& ensemble) const {
  std::vector<double> values(batch.count);
  for (std::size_t i = 0; i < parameters_; ++i) {
    for (std::size_t member = 0; member < batch.count; ++member) values[member] = batch.varied[member * width() + i];
    ensemble.set_parameter(names_[i], values);
  }
  ensemble.set_starts(batch.t, start_names_, start_values(batch, batch.count));
}

void Grid::start(const Batch& batch, contact::Integrator& integrator) const {
  for (std::size_t i = 0; i < parameters_; ++i) integrator.set_parameter(names_[i], batch.varied[i]);
  set_start(integrator, {batch.t, start_names_, start_values(batch, 1)});
}

void Grid::append_member(std::int64_t member, std::vector<double>& varied) {
  const std::size_t in_file = starts_ ? starts_->names().size() : 0;
  const double* row = starts_ ? starts_->row(member / members_in_row_) : nullptr;
  for (Axis& axis : axes_) {
    const std::int64_t index = member / axis.stride % axis.values.count();
    if (std::exchange(axis.index, index) != index) axis.value = axis.values[index];
  }
  for (const std::size_t source : sources_) {
    varied.push_back(row != nullptr && source < in_file ? row[source] : axes_[source - in_file].value);
  }
}

std::vector<double> Grid::start_values(const Batch& batch, std::size_t members) const {
  std::vector<double> values;
  for (std::size_t member = 0; member < members; ++member) {
    values.insert(values.end(), shared_.values.begin(), shared_.values.end());
    for (std::size_t i = parameters_; i < width(); ++i) {
      if (i != place_of_time_) values.push_back(batch.varied[member * width() + i]);
    }
  }
  return values;
}

}  // namespace cli
