// The input is a checkpoint. It is loaded as it is, and with the length and the checksum that its body should have.
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cstring>

#include "target.hpp"

using namespace contact::fuzz;

namespace {

constexpr std::size_t kHeader = 32;

void load(const std::string& contents) {
  const int file = memfd_create("checkpoint", 0);
  require(write(file, contents.data(), contents.size()) == static_cast<ssize_t>(contents.size()), "it is written");
  const std::string path = "/proc/self/fd/" + std::to_string(file);
  contact_integrator* integrator = nullptr;
  contact_ensemble* ensemble = nullptr;
  if (succeeded(contact_integrator_load(path.c_str(), nullptr, nullptr, &integrator))) use(integrator);
  if (succeeded(contact_ensemble_load(path.c_str(), nullptr, nullptr, &ensemble))) use(ensemble);
  contact_integrator_free(integrator);
  contact_ensemble_free(ensemble);
  close(file);
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string given(data, data + size);
  load(given);
  if (size < kHeader) return 0;
  std::string mended = given;
  const std::array<std::uint64_t, 2> fields{size - kHeader, crc32_z(0, data + kHeader, size - kHeader)};
  std::memcpy(&mended[kHeader - sizeof fields], fields.data(), sizeof fields);
  if (mended != given) load(mended);
  return 0;
}
