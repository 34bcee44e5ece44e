// A file is saved by writing a draft and renaming that over the old file. The draft must first be given the old file's
// owner, group and permissions. The core, the command and the MPI component all do so, and they share no other code,
// so this header needs nothing but the system's.
#pragma once

#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <string>
#include <string_view>

namespace files {

// Copies the access control list, and the attributes that users have set. The folder may have given the draft a list
// that the old file did not have.
inline void copy_attributes(const std::string& old, int draft) {
  constexpr std::size_t kMostBytes = 1 << 16;  // Linux allows no more, for all the names or for one value
  fremovexattr(draft, "system.posix_acl_access");
  if (listxattr(old.c_str(), nullptr, 0) <= 0) return;
  std::string names(kMostBytes + 1, '\0');
  std::string value(kMostBytes, '\0');
  listxattr(old.c_str(), names.data(), kMostBytes);
  for (std::string_view name(names.data(), names.find('\0')); !name.empty(); name = name.data() + name.size() + 1) {
    if (name.rfind("user.", 0) != 0 && name.rfind("system.", 0) != 0) continue;
    const char* terminated = name.data();
    const ssize_t size = getxattr(old.c_str(), terminated, value.data(), value.size());
    if (size >= 0) fsetxattr(draft, terminated, value.data(), static_cast<std::size_t>(size), 0);
  }
}

// Does as much as the system allows, and nothing if there is no old file. Only root can give a file to another owner,
// and only a member can give it to a group. If the draft stays in another group, that group gets no more rights than
// everybody had.
inline void copy_access(const std::string& old, int draft) {
  struct stat status {};
  if (stat(old.c_str(), &status) != 0) return;
  mode_t mode = status.st_mode & (S_ISDIR(status.st_mode) ? 07777U : 0777U);
  const bool has_group = fchown(draft, static_cast<uid_t>(-1), status.st_gid) == 0;
  if (!has_group) mode &= ~070U | mode << 3U;
  copy_attributes(old, draft);
  fchmod(draft, mode);
  [[maybe_unused]] const int refused = fchown(draft, status.st_uid, static_cast<gid_t>(-1));
}

}  // namespace files
