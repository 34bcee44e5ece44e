// Children, folders and files of a test.
#pragma once

#include <functional>
#include <string>

namespace contact::testing {

// Under a sanitizer, or counting lines.
bool is_instrumented();

// The exit status of a child that runs the body, or minus the signal that ended it.
int in_child(const std::function<int()>& body);

// Whether a child gets through the checks with no failure, within a minute.
bool passes_in_child(const std::function<void()>& checks);

// A new file, which is removed with this.
class ScratchFile {
 public:
  ScratchFile();
  ~ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  const char* path() const { return path_.c_str(); }

 private:
  std::string path_;
};

}  // namespace contact::testing
