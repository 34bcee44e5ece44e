#include "boundary.hpp"

#include <array>
#include <new>

#include "abi_version.hpp"

namespace contact {
namespace {

// A plain array has no destructor to run, so a thread may outlive the library.
thread_local std::array<char, 2048> last_error{};

// A text may quote the caller's bytes, or a file's. Those that are not UTF-8 become "?".
void copy_terminated(std::string_view source, char* text, std::size_t capacity) {
  std::string_view rest = whole_characters(source, capacity - 1);
  while (!rest.empty()) {
    const std::optional<Character> character = first_character(rest);
    const std::string_view bytes = character && character->code != 0 ? rest.substr(0, character->bytes) : "?";
    text += bytes.copy(text, bytes.size());
    rest.remove_prefix(bytes.size());
  }
  *text = '\0';
}

}  // namespace

contact_status fail(contact_status status, std::string_view message) noexcept {
  copy_terminated(message, last_error.data(), last_error.size());
  return status;
}

contact_status fail_with_current_exception() noexcept {
  try {
    throw;
  } catch (const Error& error) {
    return fail(error.status(), error.what());
  } catch (const std::bad_alloc&) {
    return fail(CONTACT_ERROR_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return fail(CONTACT_ERROR_INTERNAL, error.what());
  } catch (...) {
    return fail(CONTACT_ERROR_INTERNAL, "an unknown exception");
  }
}

void refuse_null(const char* name) { throw Error(CONTACT_ERROR_ARGUMENT, "the argument \"{}\" is NULL", name); }

void copy_text(const std::string& source, char* text, int64_t capacity, int64_t* needed) {
  if (capacity < 0) throw Error(CONTACT_ERROR_ARGUMENT, "the capacity is {}, but it cannot be negative", capacity);
  if (capacity > 0) required(text, "text");
  *required(needed, "needed") = static_cast<int64_t>(source.size()) + 1;
  if (text == nullptr) return;
  if (capacity > 0) copy_terminated(source, text, static_cast<std::size_t>(capacity));
  if (capacity < *needed) {
    throw Error(CONTACT_ERROR_SHORT_BUFFER, "the text needs {} bytes, but the capacity is {}", *needed, capacity);
  }
}

void copy_bytes(std::string_view source, void* bytes, int64_t capacity, int64_t* needed) {
  if (capacity < 0) throw Error(CONTACT_ERROR_ARGUMENT, "the capacity is {}, but it cannot be negative", capacity);
  required(bytes, capacity, "bytes");
  *required(needed, "needed") = static_cast<int64_t>(source.size());
  if (bytes == nullptr) return;
  if (capacity < *needed) {
    throw Error(CONTACT_ERROR_SHORT_BUFFER, "the checkpoint needs {} bytes, but the capacity is {}", *needed, capacity);
  }
  source.copy(static_cast<char*>(bytes), source.size());
}

std::uint64_t size_of_bytes(const void* bytes, int64_t size) {
  if (size < 0) throw Error(CONTACT_ERROR_ARGUMENT, "the size is {}, but it cannot be negative", size);
  required(bytes, size, "bytes");
  return static_cast<std::uint64_t>(size);
}

}  // namespace contact

int32_t contact_abi_version(void) { return kAbiVersion; }

const char* contact_last_error(void) { return contact::last_error.data(); }
