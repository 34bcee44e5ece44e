// A checkpoint is a folder:
//   contact-mpi.index      names a save, and has the digest of each of its files
//   save-ID/K.checkpoint   block K, as contact_ensemble_save writes it
// A save fills a new folder, then renames its index over the old one, and only then removes the other saves.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <random>

#include "../../src/files/access.hpp"
#include "ensemble.hpp"

namespace contact::mpi {
namespace {

constexpr std::string_view kTitle = "libcontact_mpi checkpoint, format 1\n";
constexpr const char* kIndexName = "/contact-mpi.index";
constexpr std::string_view kSavePrefix = "save-";
constexpr std::string_view kHexDigits = "0123456789abcdef";
constexpr std::size_t kDigits = 16;

struct Index {
  std::uint64_t save = 0;
  std::vector<std::uint64_t> digests;
};

struct Close {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, Close>;

[[noreturn]] void fail_on(const char* action, const std::string& path) {
  const int cause = errno;
  throw Failure(CONTACT_ERROR_FILE, "cannot ", action, " \"", path, "\": ", std::generic_category().message(cause));
}

std::string hex(std::uint64_t number) {
  std::string text(kDigits, '0');
  for (std::size_t i = kDigits; i-- > 0; number /= 16) text[i] = kHexDigits[number % 16];
  return text;
}

std::string name_of(std::uint64_t save) { return std::string(kSavePrefix) + hex(save); }

std::string folder_of(const std::string& path, std::uint64_t save) { return path + "/" + name_of(save); }

std::string file_of(const std::string& path, std::uint64_t save, std::int64_t block) {
  return folder_of(path, save) + "/" + std::to_string(block) + ".checkpoint";
}

// Calls take(data, size) for one piece after another. A pipe must not block the call.
template <class Take>
void read_file(const std::string& path, Take take) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) fail_on("read", path);
  if (!S_ISREG(status.st_mode)) throw Failure(CONTACT_ERROR_FILE, "\"", path, "\" is not a regular file");
  const File file(std::fopen(path.c_str(), "rbe"));
  if (!file) fail_on("read", path);
  std::vector<char> piece(std::size_t{1} << 16U);
  while (std::feof(file.get()) == 0) {
    const std::size_t size = std::fread(piece.data(), 1, piece.size(), file.get());
    if (std::ferror(file.get()) != 0) fail_on("read", path);
    take(piece.data(), size);
  }
}

std::uint64_t digest_of(const std::string& path) {
  Digest digest;
  read_file(path, [&](const char* data, std::size_t size) { digest.add_bytes(data, size); });
  return digest.value();
}

// The title, and a line each for the save, the digests, and the digest of all that.
std::string text_of(const Index& index) {
  std::string text = std::string(kTitle) + hex(index.save) + "\n";
  for (const std::uint64_t digest : index.digests) text += hex(digest) + "\n";
  Digest all;
  all.add(text.c_str());
  return text + hex(all.value()) + "\n";
}

Index read_index(const std::string& path) {
  const auto refusal = [&] {
    return Failure(CONTACT_ERROR_CHECKPOINT, "\"", path, "\" is damaged, or needs a newer libcontact_mpi");
  };
  std::string text;
  read_file(path, [&](const char* data, std::size_t size) {
    if (text.append(data, size).size() > std::size_t{1} << 28U) throw refusal();
  });
  std::vector<std::uint64_t> lines;
  for (std::size_t at = kTitle.size(); at + kDigits < text.size(); at += kDigits + 1) {
    std::from_chars(&text[at], &text[at + kDigits], lines.emplace_back(), 16);
  }
  if (lines.size() < 3) throw refusal();
  Index index{lines.front(), {lines.begin() + 1, lines.end() - 1}};
  if (text_of(index) != text) throw refusal();
  return index;
}

// Puts the names in a folder on the disk, where the file system allows that.
void sync_folder(const char* path) {
  const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

void make_folder(const std::string& path) {
  if (mkdir(path.c_str(), 0777) == 0) {
    sync_folder((path + "/..").c_str());
  } else if (errno != EEXIST) {
    fail_on("make the folder", path);
  }
}

// In a save over an older one, the new folder gets the owner, the group and the permissions of the checkpoint's folder,
// and each new file gets those of the old index.
void keep_access(const std::string& path, const std::string& made) {
  const std::string index = path + kIndexName;
  if (access(index.c_str(), F_OK) != 0) return;
  const std::string old = std::filesystem::is_directory(made) ? path : index;
  const File opened(std::fopen(made.c_str(), "re"));
  if (opened) files::copy_access(old, fileno(opened.get()));
}

// Nothing fails once the index is in its place.
void write_index(const std::string& path, const Index& index) {
  const std::string text = text_of(index);
  const std::string draft = folder_of(path, index.save) + kIndexName;
  const std::string target = path + kIndexName;
  File file(std::fopen(draft.c_str(), "wbe"));
  if (file) files::copy_access(target, fileno(file.get()));
  if (!file || std::fwrite(text.data(), 1, text.size(), file.get()) != text.size() || std::fflush(file.get()) != 0 ||
      fsync(fileno(file.get())) != 0 || std::fclose(file.release()) != 0 ||
      std::rename(draft.c_str(), target.c_str()) != 0) {
    fail_on("write", target);
  }
  sync_folder(path.c_str());
}

bool names_a_save(std::string_view name) {
  return name.size() == kSavePrefix.size() + kDigits && name.substr(0, kSavePrefix.size()) == kSavePrefix &&
         name.find_first_not_of(kHexDigits, kSavePrefix.size()) == std::string_view::npos;
}

// Removes this save, or all but this one. Each machine does, since it may have a disk of its own. What cannot be
// removed is left for the next save.
void remove_saves(const Ranks& ranks, const char* path, std::uint64_t save, bool others) {
  ranks.together("save", [&](Digest&) {
    if (!ranks.leads_machine()) return;
    std::error_code unlisted;
    std::error_code kept;
    for (std::filesystem::directory_iterator entry(path, unlisted), end; entry != end; entry.increment(unlisted)) {
      const std::string name = entry->path().filename();
      if (names_a_save(name) && (name != name_of(save)) == others) std::filesystem::remove_all(entry->path(), kept);
    }
  });
}

void save(const contact_mpi_ensemble& self, const char* path) {
  const Ranks& ranks = self.ranks;
  Index index;
  ranks.together("save", [&](Digest& same) {
    same.add(required(path, "path"));
    index.digests.resize(static_cast<std::size_t>(self.all_blocks));
    if (ranks.rank() != 0) return;
    std::random_device random;
    index.save = std::uint64_t{random()} << 32U | random();
  });
  ranks.broadcast(index.save);

  try {
    ranks.together("save", [&](Digest&) {
      if (self.blocks.empty()) return;
      make_folder(path);
      make_folder(folder_of(path, index.save));
      std::int64_t number = ranks.start_of(ranks.rank(), self.all_blocks);
      for (const Block& block : self.blocks) {
        const std::string file = file_of(path, index.save, number);
        check(contact_ensemble_save(block.ensemble.get(), file.c_str()));
        index.digests[static_cast<std::size_t>(number++)] = digest_of(file);
        keep_access(path, file);
      }
      keep_access(path, folder_of(path, index.save));
    });
    ranks.add_up(index.digests);
    ranks.together("save", [&](Digest&) {
      if (ranks.rank() == 0) write_index(path, index);
    });
  } catch (const Failure& failure) {
    // After a failure of MPI, the index may be the new one.
    if (failure.status == CONTACT_ERROR_FILE) remove_saves(ranks, path, index.save, false);
    throw;
  }
  remove_saves(ranks, path, index.save, true);
}

void load(const char* path, const contact_hamiltonian* callbacks, MPI_Comm comm, const char* options,
          contact_mpi_ensemble** out) {
  Ranks ranks(comm);
  Index index;
  ranks.together("load", [&](Digest& same) {
    required(out, "out");
    same.add(required(path, "path"));
    if (ranks.rank() == 0) index = read_index(std::string(path) + kIndexName);
  });
  std::size_t count = index.digests.size();
  ranks.broadcast(count);
  ranks.broadcast(index.save);
  ranks.together("load", [&](Digest&) { index.digests.resize(count); });
  ranks.add_up(index.digests);

  const auto make = [&](std::int64_t number, const char* settings, contact_ensemble** block) {
    const std::string file = file_of(path, index.save, number);
    if (access(file.c_str(), F_OK) != 0 && errno == ENOENT) {
      throw Failure(CONTACT_ERROR_CHECKPOINT, "\"", file, "\" is missing from the save that the index names");
    }
    if (digest_of(file) != index.digests[static_cast<std::size_t>(number)]) {
      throw Failure(CONTACT_ERROR_CHECKPOINT, "\"", file, "\" is damaged, or is not the file that this save wrote");
    }
    return contact_ensemble_load(file.c_str(), callbacks, settings, block);
  };
  *out = assemble(ranks, static_cast<std::int64_t>(count), options, std::ref(make));
}

}  // namespace
}  // namespace contact::mpi

using namespace contact::mpi;

contact_status contact_mpi_ensemble_save(const contact_mpi_ensemble* ensemble, const char* path) {
  return guarded([&] { save(*required(ensemble, "ensemble"), path); });
}

contact_status contact_mpi_ensemble_load(const char* path, const contact_hamiltonian* callbacks, MPI_Comm comm,
                                         const char* options, contact_mpi_ensemble** out) {
  if (out != nullptr) *out = nullptr;
  return guarded([&] { load(path, callbacks, comm, options, out); });
}

contact_status contact_mpi_ensemble_load_f(const char* path, const contact_hamiltonian* callbacks, int64_t comm,
                                           const char* options, contact_mpi_ensemble** out) {
  if (out != nullptr) *out = nullptr;
  return guarded([&] { load(path, callbacks, from_fortran(comm), options, out); });
}
