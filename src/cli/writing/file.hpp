// An open file. Whatever fails throws a std::system_error that names it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cli {

// Writes all of the bytes to a descriptor. Returns 0, or the errno of the failure.
int write_all(int descriptor, std::string_view bytes);

// Carries the CRC-32 of some bytes on over these.
std::uint64_t checksum_after(std::uint64_t checksum, std::string_view bytes);

template <class Value>
std::string_view bytes_of(const Value* values, std::size_t count) {
  return {reinterpret_cast<const char*>(values), count * sizeof(Value)};
}

class File {
 public:
  // `flags` are those of open().
  File(const std::string& path, int flags);

  // One that has no name in the folder, and so is gone when the command ends in any way.
  static File temporary(const std::string& folder);

  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  ~File();

  bool is_regular() const;
  std::uint64_t size() const;

  // Whether no other process had locked it. The lock lasts while the file is open.
  bool lock() const;

  // Gives this file the owner, the group and the permissions of the file that it is to replace, if there is one.
  void copy_access_of(const std::string& old) const;

  void append(std::string_view bytes);
  void write_at(std::uint64_t offset, std::string_view bytes);
  void read_at(std::uint64_t offset, void* bytes, std::size_t count) const;
  std::uint64_t checksum(std::uint64_t offset, std::uint64_t count) const;

  // What is appended next comes right after this length.
  void cut_to(std::uint64_t length);

  // Waits until all that was written is on the disk.
  void sync();

 private:
  File(int descriptor, std::string name, const char* action);
  void check(bool has_worked, const char* action) const;

  int descriptor_;
  std::string name_;
};

}  // namespace cli
