#include "writing/scratch.hpp"

#include <algorithm>

namespace cli {

void Scratch::append(std::string_view bytes) {
  constexpr std::size_t kMostInMemory = 1 << 22;
  newest_.append(bytes);
  if (newest_.size() < kMostInMemory) return;
  if (!file_) file_ = File::temporary(folder_);
  file_->write_at(filed_, newest_);
  filed_ += newest_.size();
  newest_.clear();
}

void Scratch::read_at(std::uint64_t offset, void* bytes, std::size_t count) const {
  const std::size_t from_file = offset < filed_ ? std::min<std::size_t>(count, filed_ - offset) : 0;
  if (from_file > 0) file_->read_at(offset, bytes, from_file);
  if (from_file == count) return;
  newest_.copy(static_cast<char*>(bytes) + from_file, count - from_file, offset + from_file - filed_);
}

void Scratch::write_at(std::uint64_t offset, std::string_view bytes) {
  if (offset < filed_) return file_->write_at(offset, bytes);
  newest_.replace(offset - filed_, bytes.size(), bytes);
}

}  // namespace cli
