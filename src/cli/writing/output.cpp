#include "writing/output.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <limits>
#include <system_error>
#include <utility>

#include "errors.hpp"
#include "values.hpp"

namespace cli {
namespace {

namespace fs = std::filesystem;

// The time between savings is a share of the time so far, within these bounds, and saving takes a twentieth at most.
constexpr std::chrono::nanoseconds kSoonestSaving = std::chrono::milliseconds(100);
constexpr std::chrono::nanoseconds kLatestSaving = std::chrono::seconds(30);
constexpr int kWorkPerSaving = 20;

constexpr std::int64_t kLargestInteger = std::numeric_limits<std::int64_t>::max();

enum Stage : std::int64_t { kBetweenMembers, kUnderWay, kFinished };

// Such as a pipe or /dev/null.
bool is_special(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored) && !fs::is_regular_file(path, ignored);
}

bool is_same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  if (is_special(a)) return false;
  const fs::path place = fs::weakly_canonical(fs::absolute(a), ignored);
  return fs::equivalent(a, b, ignored) || (!place.empty() && place == fs::weakly_canonical(fs::absolute(b), ignored));
}

// The first thing in which two command lines differ, or "".
std::string first_difference(const Identity& saved, const Identity& given) {
  for (const auto& [name, value] : saved) {
    const auto found = given.find(name);
    if (found == given.end()) return fmt::format("had {}", name);
    if (found->second == value) continue;
    const bool is_short_flag = name.front() == '-' && value.size() < 80 && value.find('\n') == std::string::npos;
    return is_short_flag ? fmt::format("had {} {}", name, value) : fmt::format("differed in {}", name);
  }
  const auto more =
      std::find_if(given.begin(), given.end(), [&](const auto& item) { return !saved.count(item.first); });
  return more == given.end() ? "" : fmt::format("was without {}", more->first);
}

}  // namespace

std::string digest(std::uint64_t count, std::uint64_t checksum) { return fmt::format("{} {:08x}", count, checksum); }

std::string scratch_folder(const Arguments& arguments) {
  if (arguments.output && !is_special(*arguments.output)) {
    std::error_code ignored;
    const std::string folder = fs::weakly_canonical(fs::absolute(*arguments.output), ignored).parent_path();
    if (access(folder.c_str(), W_OK) == 0) return folder;
  }
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

void check_paths(const Arguments& arguments) {
  std::vector<Assignment> taken = to_files("--table", arguments.tables);
  for (Assignment& table : taken) table.name = "--table";
  if (arguments.model) taken.push_back({"--model", *arguments.model});
  if (arguments.starts) taken.push_back({"--starts", *arguments.starts});
  for (const auto& [flag, path] : {std::pair("--output", arguments.output), {"--checkpoint", arguments.checkpoint}}) {
    if (!path) continue;
    if (arguments.checkpoint && is_special(*path)) {
      throw BadInput("{}: {} is not a regular file, which a run with --checkpoint needs", flag, *path);
    }
    for (const Assignment& other : taken) {
      if (!is_same_file(*path, other.value)) continue;
      throw BadInput("{} would replace {}, the file of {}; name another file", flag, other.value, other.name);
    }
    taken.push_back({flag, *path});
  }
}

Output::Output(const Arguments& arguments, Identity identity, Console& console)
    : path_(arguments.output), checkpoint_(arguments.checkpoint), identity_(std::move(identity)), console_(console) {
  // An empty file, as mktemp makes one, holds nothing that could be lost.
  if (!checkpoint_ || !fs::exists(*checkpoint_) || fs::is_empty(*checkpoint_)) return;
  read_checkpoint();
  check_output();
}

void Output::read_checkpoint() {
  CheckpointReader& file = saved_.emplace(*checkpoint_);
  Identity saved;
  for (std::int64_t left = file.integer(1, kLargestInteger); left > 0; --left) {
    const std::string name = file.text();
    file.expect(!name.empty());
    saved[name] = file.text();
  }
  if (const std::string difference = first_difference(saved, identity_); !difference.empty()) {
    throw BadInput(
        "--checkpoint: {} belongs to another command line, which {}. It is left as it is; to start afresh, remove it "
        "or "
        "name another file",
        *checkpoint_, difference);
  }
  length_ = static_cast<std::uint64_t>(file.integer(1, kLargestInteger));
  checksum_ = static_cast<std::uint64_t>(file.integer(0, kLargestInteger));
  tally_.members = file.integer(0, kLargestInteger);
  tally_.failed = file.integer(0, tally_.members);
  tally_.failure = file.text();
  const std::int64_t stage = file.integer(kBetweenMembers, kFinished);
  is_finished_ = stage == kFinished;
  if (stage != kUnderWay) saved_.reset();
}

void Output::check_output() {
  const auto refuse = [this](const char* fault) {
    throw BadInput("--output: {} {} since {} was saved. Put it back, or remove the checkpoint to start afresh", *path_,
                   fault, *checkpoint_);
  };
  if (!fs::exists(*path_)) refuse("has been removed, or had another name,");
  open(is_finished_ ? O_RDONLY : O_RDWR);
  if (file_->size() < length_) refuse("has been cut short");
  if ((is_finished_ && file_->size() > length_) || file_->checksum(0, length_) != checksum_) refuse("has been changed");
}

void Output::open(int flags) {
  file_.emplace(*path_, flags);
  if (file_->is_regular() && !file_->lock()) throw BadInput("--output: another run is writing to {}", *path_);
}

void Output::begin(std::string_view header) {
  if (checkpoint_) catch_signal(SIGTERM);
  next_saving_ = Watch::now() + kSoonestSaving;
  if (length_ > 0) {
    file_->cut_to(length_);
    return console_.tell(fmt::format("note: going on from {}", *checkpoint_));
  }
  if (path_) {
    open(O_WRONLY | O_CREAT);
    // An older output is given up only when it is clear that the checkpoint can be written.
    if (checkpoint_) static_cast<void>(CheckpointWriter(*checkpoint_));
    if (file_->is_regular()) file_->cut_to(0);
  }
  write(header);
  if (checkpoint_) save(nullptr);
}

void Output::write(std::string_view rows) {
  if (!file_) return console_.print(rows);
  try {
    file_->append(rows);
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::broken_pipe) throw Signalled(SIGPIPE, "");
    if (file_->is_regular()) file_->cut_to(length_);  // so that no number is left cut in two
    throw;
  }
  length_ += rows.size();
  if (checkpoint_) checksum_ = checksum_after(checksum_, rows);
}

void Output::pause(const Saver& saver, const std::function<std::string()>& where) {
  const int signal = caught_signal();
  if (checkpoint_ && (signal != 0 || Watch::now() >= next_saving_)) save(saver);
  if (signal == 0) return;
  throw Signalled(signal, fmt::format("interrupted {}{}", where(),
                                      checkpoint_ ? "; the same command line goes on from there" : ""));
}

void Output::finish() {
  is_finished_ = true;
  if (checkpoint_) save(nullptr);
}

void Output::save(const Saver& saver) {
  file_->sync();
  const Watch::time_point start = Watch::now();
  CheckpointWriter file(*checkpoint_);
  file.integer(static_cast<std::int64_t>(identity_.size()));
  for (const auto& [name, value] : identity_) {
    file.text(name);
    file.text(value);
  }
  file.integer(static_cast<std::int64_t>(length_));
  file.integer(static_cast<std::int64_t>(checksum_));
  file.integer(tally_.members);
  file.integer(tally_.failed);
  file.text(tally_.failure);
  const Stage unfinished = saver ? kUnderWay : kBetweenMembers;
  file.integer(is_finished_ ? kFinished : unfinished);
  if (saver) saver(file);
  file.commit();
  const Watch::time_point end = Watch::now();
  next_saving_ =
      end + std::max(std::clamp((end - began_) / 4, kSoonestSaving, kLatestSaving), kWorkPerSaving * (end - start));
}

}  // namespace cli
