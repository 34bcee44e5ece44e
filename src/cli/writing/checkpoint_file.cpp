#include "writing/checkpoint_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "errors.hpp"

namespace cli {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "checkpoints are written as they lie in memory");

struct Header {
  std::array<char, 8> magic{'\x89', 'C', 'O', 'N', 'T', 'A', 'C', 'T'};
  std::uint64_t format = 2;
  std::uint64_t length = 0;    // of the body
  std::uint64_t checksum = 0;  // its CRC-32
};

constexpr std::string_view kKind = "command";

// Every draft has the same name, so that runs which are killed leave one at most.
std::string free_draft_for(const std::filesystem::path& target) {
  const std::string draft = target.parent_path() / ("." + target.filename().string() + ".part");
  unlink(draft.c_str());
  return draft;
}

}  // namespace

// Renaming would replace a link, and not the file that it names.
CheckpointWriter::CheckpointWriter(const std::string& path)
    : target_(std::filesystem::weakly_canonical(std::filesystem::absolute(path))),
      draft_(free_draft_for(target_)),
      file_(draft_, O_WRONLY | O_CREAT | O_EXCL) {
  file_.copy_access_of(target_);
  text(kKind);
}

CheckpointWriter::~CheckpointWriter() { unlink(draft_.c_str()); }

void CheckpointWriter::text(std::string_view value) {
  integer(static_cast<std::int64_t>(value.size()));
  write(value);
}

void CheckpointWriter::numbers(const std::vector<double>& values) {
  integer(static_cast<std::int64_t>(values.size()));
  write(bytes_of(values.data(), values.size()));
}

void CheckpointWriter::commit() {
  flush();
  Header header;
  header.length = length_;
  header.checksum = checksum_;
  file_.write_at(0, bytes_of(&header, 1));
  file_.sync();
  std::filesystem::rename(draft_, target_);
  File(std::filesystem::path(target_).parent_path(), O_RDONLY | O_DIRECTORY).sync();
}

void CheckpointWriter::write(std::string_view bytes) {
  constexpr std::size_t kMostPending = 1 << 18;
  pending_.append(bytes);
  if (pending_.size() > kMostPending) flush();
}

void CheckpointWriter::flush() {
  file_.write_at(sizeof(Header) + length_, pending_);
  length_ += pending_.size();
  checksum_ = checksum_after(checksum_, pending_);
  pending_.clear();
}

CheckpointReader::CheckpointReader(const std::string& path) : path_(path), file_(path, O_RDONLY), size_(file_.size()) {
  const Header ours;
  Header header;
  read(&header, std::min<std::size_t>(size_, sizeof header));
  if (header.magic != ours.magic) refuse("is no checkpoint");
  if (header.format > ours.format) {
    refuse(fmt::format("has format {}, and this version reads up to {}", header.format, ours.format));
  }
  expect(size_ > sizeof header && size_ - sizeof header == header.length);
  expect(file_.checksum(sizeof header, header.length) == header.checksum);
  if (text() != kKind) refuse("was saved by a program, and not by this command");
  expect(header.format == ours.format);
}

std::int64_t CheckpointReader::integer(std::int64_t least, std::int64_t most) {
  std::int64_t value = 0;
  read(&value, sizeof value);
  expect(value >= least && value <= most);
  return value;
}

double CheckpointReader::number() {
  double value = 0;
  read(&value, sizeof value);
  return value;
}

std::string CheckpointReader::text() {
  std::string value(count_of(1), '\0');
  read(value.data(), value.size());
  return value;
}

std::vector<double> CheckpointReader::numbers() {
  std::vector<double> values(count_of(sizeof(double)));
  read(values.data(), values.size() * sizeof(double));
  return values;
}

void CheckpointReader::expect(bool is_sound) const {
  if (!is_sound) refuse("is damaged or truncated");
}

std::size_t CheckpointReader::count_of(std::size_t item_size) {
  return static_cast<std::size_t>(integer(0, static_cast<std::int64_t>((size_ - offset_) / item_size)));
}

void CheckpointReader::read(void* bytes, std::size_t count) {
  expect(count <= size_ - offset_);
  file_.read_at(offset_, bytes, count);
  offset_ += count;
}

void CheckpointReader::refuse(std::string_view cause) const {
  throw BadInput("--checkpoint: {} {}. It is left as it is; to start afresh, remove it or name another file", path_,
                 cause);
}

}  // namespace cli
