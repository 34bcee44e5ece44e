#include "checkpoint/file.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <cmath>
#include <cstring>
#include <system_error>

#include "files/access.hpp"

namespace contact {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "checkpoints are written as they lie in memory");

struct Header {
  std::array<char, 8> magic{'\x89', 'C', 'O', 'N', 'T', 'A', 'C', 'T'};
  std::uint64_t format = kCheckpointFormat;
  std::uint64_t length = 0;    // of the body
  std::uint64_t checksum = 0;  // its CRC-32
};

std::string message_of(int cause) { return std::generic_category().message(cause); }

std::string folder_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

// Renaming would replace a link, and not the file that it names.
std::string behind_links(std::string path) {
  constexpr int kMaxLinks = 40;
  std::array<char, PATH_MAX> link{};
  for (int i = 0; i < kMaxLinks; ++i) {
    const ssize_t length = readlink(path.c_str(), link.data(), link.size());
    if (length <= 0) break;
    path = (link[0] == '/' ? "" : folder_of(path)).append(link.data(), static_cast<std::size_t>(length));
  }
  return path;
}

// A path such as /proc/self/fd/3 can lead to an open file that has no name any more. Its link then reads as the last
// name with a remark, which is no name of that file.
bool has_lost_its_name(const struct stat& file, const std::string& target) {
  constexpr std::string_view kRemark = " (deleted)";
  if (target.size() < kRemark.size() || target.substr(target.size() - kRemark.size()) != kRemark) return false;
  struct stat named {};
  return stat(target.c_str(), &named) != 0 || named.st_dev != file.st_dev || named.st_ino != file.st_ino;
}

// The descriptor is closed if that fails.
File stream_of(int descriptor, const char* mode) {
  File file(descriptor < 0 ? nullptr : fdopen(descriptor, mode));
  if (!file && descriptor >= 0) close(descriptor);
  return file;
}

}  // namespace

CheckpointWriter::CheckpointWriter() : memory_(sizeof(Header), '\0') {}

CheckpointWriter::CheckpointWriter(std::string_view path) : path_(path), target_(behind_links(path_)) {
  if (path_.empty()) fail(ENOENT);
  struct stat old {};
  const bool exists = stat(path_.c_str(), &old) == 0;
  if (!exists && errno != ENOENT) fail(errno);
  if (exists && !S_ISREG(old.st_mode)) {
    throw Error(CONTACT_ERROR_FILE, "cannot save to \"{}\": it is not a regular file", excerpt(path_));
  }
  if (exists && has_lost_its_name(old, target_)) {
    throw Error(CONTACT_ERROR_FILE,
                "cannot save to \"{}\": that file is in no folder; give the name of a file, or save to memory",
                excerpt(path_));
  }
  if (exists && access(target_.c_str(), W_OK) != 0) fail(errno);

  // Beyond that limit, a write would raise a signal that ends the process.
  rlimit limit{};
  room_ = getrlimit(RLIMIT_FSIZE, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
  if (room_ < sizeof(Header)) fail(EFBIG);

  static std::atomic<unsigned> drafts{0};
  while (!file_) {
    draft_ = fmt::format("{}.contact-{}-{}.part", folder_of(target_), getpid(), drafts++);
    file_ = stream_of(open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? 0600 : 0666), "wb");
    if (!file_ && errno != EEXIST) fail(errno);
  }
  static_cast<void>(std::fseek(file_.get(), sizeof(Header), SEEK_SET));
}

CheckpointWriter::~CheckpointWriter() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

void CheckpointWriter::text(std::string_view value) {
  integer(value.size());
  write(value.data(), value.size());
}

void CheckpointWriter::commit(std::uint64_t format) {
  Header header;
  header.format = format;
  header.length = length_;
  header.checksum = checksum_;
  if (!file_) {
    std::memcpy(memory_.data(), &header, sizeof header);
    return;
  }
  files::copy_access(target_, fileno(file_.get()));
  if (std::fseek(file_.get(), 0, SEEK_SET) != 0 || std::fwrite(&header, sizeof header, 1, file_.get()) != 1 ||
      std::fflush(file_.get()) != 0 || fsync(fileno(file_.get())) != 0 || std::fclose(file_.release()) != 0 ||
      std::rename(draft_.c_str(), target_.c_str()) != 0) {
    fail(errno);
  }
  draft_.clear();
  // The new name is then on the disk too, where the file system lets a folder be synced.
  const int folder = open(folder_of(target_).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

void CheckpointWriter::write(const void* data, std::size_t bytes) {
  if (bytes == 0) return;
  length_ += bytes;
  checksum_ = crc32_z(checksum_, static_cast<const Bytef*>(data), bytes);
  if (!file_) {
    memory_.append(static_cast<const char*>(data), bytes);
    return;
  }
  if (length_ > room_ - sizeof(Header)) fail(EFBIG);
  if (std::fwrite(data, 1, bytes, file_.get()) != bytes) fail(errno);
}

void CheckpointWriter::fail(int cause) const {
  throw Error(CONTACT_ERROR_FILE, "cannot save to \"{}\": {}; any file that was there is unchanged", excerpt(path_),
              message_of(cause));
}

// A pipe must not block the call.
CheckpointReader::CheckpointReader(std::string_view path)
    : source_(fmt::format("\"{}\"", excerpt(path))),
      file_(stream_of(open(std::string(path).c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC), "rb")) {
  struct stat status {};
  if (!file_ || fstat(fileno(file_.get()), &status) != 0) throw refusal(message_of(errno), CONTACT_ERROR_FILE);
  if (!S_ISREG(status.st_mode)) throw refusal("it is not a regular file", CONTACT_ERROR_FILE);
  left_ = static_cast<std::uint64_t>(status.st_size);
  read_header();
}

CheckpointReader::CheckpointReader(const void* bytes, std::uint64_t size)
    : source_("from memory"), end_of_memory_(static_cast<const char*>(bytes) + size), left_(size) {
  read_header();
}

void CheckpointReader::read_header() {
  const std::uint64_t size = left_;
  Header header;
  read(&header, std::min<std::size_t>(size, sizeof header));
  if (header.magic != Header().magic) throw refusal("it is not a checkpoint of libcontact");
  if (size < sizeof header) throw refusal(size == 0 ? "it is empty" : "it is truncated, within its header");
  if (header.format > kCheckpointFormat) {
    throw refusal(fmt::format("its format is {}, and this libcontact reads up to {}; use a newer libcontact",
                              header.format, kCheckpointFormat));
  }
  format_ = header.format;
  expect(format_ > 0, "format");
  if (left_ < header.length) {
    throw refusal(fmt::format("it is truncated: {} of the {} bytes of its body are there", left_, header.length));
  }
  expect(left_ == header.length, "length");
  verify(header.checksum);
}

void CheckpointReader::verify(std::uint64_t checksum) {
  const std::uint64_t length = left_;
  std::vector<Bytef> buffer(std::size_t{1} << 16U);
  unsigned long found = 0;
  while (left_ > 0) {
    const std::size_t bytes = std::min<std::size_t>(left_, buffer.size());
    read(buffer.data(), bytes);
    found = crc32_z(found, buffer.data(), bytes);
  }
  expect(found == checksum, "checksum");
  if (file_ && std::fseek(file_.get(), sizeof(Header), SEEK_SET) != 0)
    throw refusal(message_of(errno), CONTACT_ERROR_FILE);
  left_ = length;
}

std::uint64_t CheckpointReader::integer() {
  std::uint64_t value = 0;
  read(&value, sizeof value);
  return value;
}

double CheckpointReader::number() {
  double value = 0;
  read(&value, sizeof value);
  return value;
}

std::vector<double> CheckpointReader::numbers(std::size_t count) {
  expect(count <= left_ / sizeof(double), "length");
  std::vector<double> values(count);
  read(values.data(), count * sizeof(double));
  return values;
}

std::vector<double> CheckpointReader::finite_numbers(std::size_t count, std::string_view what) {
  std::vector<double> values = numbers(count);
  expect(std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); }), what);
  return values;
}

std::string CheckpointReader::text() {
  std::string value(count(1), '\0');
  read(value.data(), value.size());
  return value;
}

std::size_t CheckpointReader::count(std::size_t bytes_each) {
  const std::uint64_t value = integer();
  expect(value <= left_ / bytes_each, "length");
  return value;
}

void CheckpointReader::expect(bool condition, std::string_view what) const {
  if (!condition) throw refusal(fmt::format("it is damaged: its {} is wrong", what));
}

Error CheckpointReader::refusal(std::string_view reason, contact_status status) const {
  return {status, "cannot load {}: {}", source_, reason};
}

void CheckpointReader::read(void* data, std::size_t bytes) {
  expect(bytes <= left_, "length");
  if (bytes == 0) return;
  if (!file_) {
    std::memcpy(data, end_of_memory_ - left_, bytes);
  } else if (std::fread(data, 1, bytes, file_.get()) != bytes) {
    throw refusal(std::ferror(file_.get()) != 0 ? message_of(errno) : "it shrank while it was read",
                  CONTACT_ERROR_FILE);
  }
  left_ -= bytes;
}

}  // namespace contact
