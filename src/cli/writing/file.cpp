#include "writing/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "../../files/access.hpp"

namespace cli {

int write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

std::uint64_t checksum_after(std::uint64_t checksum, std::string_view bytes) {
  return bytes.empty() ? checksum : crc32_z(checksum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

File::File(const std::string& path, int flags) : File(open(path.c_str(), flags | O_CLOEXEC, 0666), path, "open") {}

File::File(int descriptor, std::string name, const char* action) : descriptor_(descriptor), name_(std::move(name)) {
  check(descriptor >= 0, action);
}

File File::temporary(const std::string& folder) {
  std::string name = "a temporary file in " + folder;
  std::string path = folder + "/.contact-XXXXXX";
  File file(mkostemp(path.data(), O_CLOEXEC), std::move(name), "make");
  unlink(path.c_str());
  return file;
}

File::File(File&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)), name_(std::move(other.name_)) {}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(name_, other.name_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

bool File::is_regular() const {
  struct stat status {};
  check(fstat(descriptor_, &status) == 0, "read");
  return S_ISREG(status.st_mode);
}

std::uint64_t File::size() const {
  struct stat status {};
  // NOLINTNEXTLINE(clang-analyzer-unix.StdCLibraryFunctions): the constructor throws if open() fails
  check(fstat(descriptor_, &status) == 0, "read");
  return static_cast<std::uint64_t>(status.st_size);
}

// A file system that has no locks is no reason to give up.
bool File::lock() const { return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

void File::copy_access_of(const std::string& old) const { files::copy_access(old, descriptor_); }

void File::append(std::string_view bytes) {
  errno = write_all(descriptor_, bytes);
  check(errno == 0, "write to");
}

void File::write_at(std::uint64_t offset, std::string_view bytes) {
  check(lseek(descriptor_, static_cast<off_t>(offset), SEEK_SET) >= 0, "write to");
  append(bytes);
}

void File::read_at(std::uint64_t offset, void* bytes, std::size_t count) const {
  for (std::size_t done = 0; done < count;) {
    const ssize_t got =
        pread(descriptor_, static_cast<char*>(bytes) + done, count - done, static_cast<off_t>(offset + done));
    if (got == 0) errno = ENODATA;
    check(got > 0 || errno == EINTR, "read");
    if (got > 0) done += static_cast<std::size_t>(got);
  }
}

std::uint64_t File::checksum(std::uint64_t offset, std::uint64_t count) const {
  constexpr std::uint64_t kPiece = 1 << 18;
  std::uint64_t sum = 0;
  std::string piece;
  for (std::uint64_t done = 0; done < count; done += piece.size()) {
    piece.resize(std::min(kPiece, count - done));
    read_at(offset + done, piece.data(), piece.size());
    sum = checksum_after(sum, piece);
  }
  return sum;
}

void File::cut_to(std::uint64_t length) {
  const auto end = static_cast<off_t>(length);
  check(ftruncate(descriptor_, end) == 0 && lseek(descriptor_, end, SEEK_SET) >= 0, "write to");
}

// Some file systems cannot sync, or cannot sync a folder.
void File::sync() { check(fsync(descriptor_) == 0 || errno == EINVAL, "write to"); }

void File::check(bool has_worked, const char* action) const {
  if (has_worked) return;
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), fmt::format("cannot {} {}", action, name_));
}

}  // namespace cli
