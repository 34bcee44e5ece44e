// Bytes that wait for later. The newest few megabytes are in memory, and all before them in a temporary file.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "writing/file.hpp"

namespace cli {

class Scratch {
 public:
  explicit Scratch(std::string folder) : folder_(std::move(folder)) {}

  std::uint64_t size() const { return filed_ + newest_.size(); }

  void append(std::string_view bytes);
  void read_at(std::uint64_t offset, void* bytes, std::size_t count) const;

  // Replaces bytes that one call of append has brought.
  void write_at(std::uint64_t offset, std::string_view bytes);

 private:
  std::string folder_;
  std::optional<File> file_;
  std::uint64_t filed_ = 0;
  std::string newest_;
};

}  // namespace cli
