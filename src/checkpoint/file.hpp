// The container of a checkpoint: a header with the format, the length and a checksum, and then a body of 64-bit
// little-endian integers and doubles, and of texts that start with their length.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "error/error.hpp"

namespace contact {

inline constexpr std::uint64_t kCheckpointFormat = 2;  // the newest
inline constexpr std::size_t kWord = 8;                // the bytes of an integer or a number

struct FileCloser {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

class CheckpointWriter {
 public:
  // Writes to memory, which bytes() gives after the commit.
  CheckpointWriter();
  // Writes beside the path, and puts the file in its place only once all of it is on the disk.
  explicit CheckpointWriter(std::string_view path);
  ~CheckpointWriter();
  CheckpointWriter(const CheckpointWriter&) = delete;
  CheckpointWriter& operator=(const CheckpointWriter&) = delete;

  void integer(std::uint64_t value) { write(&value, sizeof value); }
  void number(double value) { write(&value, sizeof value); }
  void numbers(const std::vector<double>& values) { write(values.data(), values.size() * sizeof(double)); }
  void text(std::string_view value);

  void commit(std::uint64_t format);
  std::string_view bytes() const { return memory_; }

 private:
  void write(const void* data, std::size_t bytes);
  [[noreturn]] void fail(int cause) const;

  std::string path_;    // as given
  std::string target_;  // with no symbolic link
  std::string draft_;
  File file_;  // null for memory
  std::string memory_;
  std::uint64_t room_ = 0;  // under the process's limit on the size of a file
  std::uint64_t length_ = 0;
  unsigned long checksum_ = 0;
};

// Checks the whole file before it gives any of it.
class CheckpointReader {
 public:
  explicit CheckpointReader(std::string_view path);
  // The bytes must outlive the reader.
  CheckpointReader(const void* bytes, std::uint64_t size);

  std::uint64_t format() const { return format_; }

  std::uint64_t integer();
  double number();
  std::vector<double> numbers(std::size_t count);
  std::string text();

  // Refuses the file unless all are finite. `what` names the part of it.
  std::vector<double> finite_numbers(std::size_t count, std::string_view what);

  // An integer that counts items of at least this many bytes each, which must still be in the file.
  std::size_t count(std::size_t bytes_each);

  // Refuses the file unless the condition holds. `what` names the part of it.
  void expect(bool condition, std::string_view what) const;
  bool is_at_end() const { return left_ == 0; }
  void expect_end() const { expect(left_ == 0, "length"); }

  // `reason` completes "cannot load PATH: ".
  Error refusal(std::string_view reason, contact_status status = CONTACT_ERROR_CHECKPOINT) const;

 private:
  void read(void* data, std::size_t bytes);
  void read_header();
  void verify(std::uint64_t checksum);

  std::string source_;  // for messages
  File file_;           // null for memory
  const char* end_of_memory_ = nullptr;
  std::uint64_t format_ = 0;
  std::uint64_t left_ = 0;
};

}  // namespace contact
