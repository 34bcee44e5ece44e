// The command's checkpoint as a file: its header, and the integers, numbers and texts of its body. docs/architecture.md
// gives the format, which is that of the library's own checkpoints.
#pragma once

#include <string>
#include <vector>

#include "writing/file.hpp"

namespace cli {

// Writes a draft beside the path. A file that is at the path stays whole until commit replaces it at one stroke.
class CheckpointWriter {
 public:
  explicit CheckpointWriter(const std::string& path);
  CheckpointWriter(const CheckpointWriter&) = delete;
  CheckpointWriter& operator=(const CheckpointWriter&) = delete;
  ~CheckpointWriter();

  void integer(std::int64_t value) { write(bytes_of(&value, 1)); }
  void number(double value) { write(bytes_of(&value, 1)); }
  void text(std::string_view value);
  void numbers(const std::vector<double>& values);

  void commit();

 private:
  void write(std::string_view bytes);
  void flush();

  std::string target_;
  std::string draft_;
  File file_;
  std::string pending_;
  std::uint64_t length_ = 0;
  std::uint64_t checksum_ = 0;
};

// Refuses with BadInput a file that is no checkpoint of the command, is damaged, or has a newer format.
class CheckpointReader {
 public:
  explicit CheckpointReader(const std::string& path);

  std::int64_t integer(std::int64_t least, std::int64_t most);
  double number();
  std::string text();
  std::vector<double> numbers();

  // Refuses the file unless this holds.
  void expect(bool is_sound) const;

 private:
  std::size_t count_of(std::size_t item_size);
  void read(void* bytes, std::size_t count);
  [[noreturn]] void refuse(std::string_view cause) const;

  std::string path_;
  File file_;
  std::uint64_t size_;
  std::uint64_t offset_ = 0;
};

}  // namespace cli
