// Where the rows go: standard output, or the file of --output, with the checkpoint that lets a later command finish it.
//
// A checkpoint holds the length and the checksum that the output had when it was saved, and the output is on the disk
// before the checkpoint is. So after any kill, the output begins with those bytes, and what follows them is cut off.
#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "arguments.hpp"
#include "console.hpp"
#include "writing/checkpoint_file.hpp"

namespace cli {

// All that decides the rows: the value of each flag, and what the input files hold.
using Identity = std::map<std::string, std::string>;

// Stands for many numbers in an Identity.
std::string digest(std::uint64_t count, std::uint64_t checksum);

// The folder for temporary files: that of the output if it is a file, since there must be room there anyway.
std::string scratch_folder(const Arguments& arguments);

// Refuses an output or a checkpoint that would replace an input, or the other.
void check_paths(const Arguments& arguments);

// The members whose rows have all been written.
struct Tally {
  std::int64_t members = 0;
  std::int64_t failed = 0;
  std::string failure;  // the cause for one of those
};

class Output {
 public:
  // Writes what a checkpoint holds of the members that are under way.
  using Saver = std::function<void(CheckpointWriter&)>;

  // Reads a checkpoint that is there, and makes sure that it belongs to this command line and this output. Changes no
  // file.
  Output(const Arguments& arguments, Identity identity, Console& console);

  // Whether an earlier command has written all rows.
  bool is_finished() const { return is_finished_; }

  // The rest of the checkpoint if members were under way, which is given out once.
  std::optional<CheckpointReader> take_saved() { return std::exchange(saved_, std::nullopt); }

  Tally& tally() { return tally_; }

  // From here on, files change. A run that goes on from a checkpoint has its header already.
  void begin(std::string_view header);

  void write(std::string_view rows);

  // A moment at which the run can be saved. It is if that is due, or if a signal has come, which then ends the command
  // with a message that says `where`. `saver` is null if no members are under way.
  void pause(const Saver& saver, const std::function<std::string()>& where);

  void finish();

  bool has_checkpoint() const { return checkpoint_.has_value(); }

 private:
  using Watch = std::chrono::steady_clock;

  void read_checkpoint();
  void check_output();
  void open(int flags);
  void save(const Saver& saver);

  std::optional<std::string> path_;
  std::optional<std::string> checkpoint_;
  Identity identity_;
  Console& console_;
  std::optional<File> file_;
  std::uint64_t length_ = 0;
  std::uint64_t checksum_ = 0;
  Tally tally_;
  bool is_finished_ = false;
  std::optional<CheckpointReader> saved_;
  Watch::time_point began_ = Watch::now();
  Watch::time_point next_saving_;
};

}  // namespace cli
