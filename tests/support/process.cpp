#include "support/process.hpp"

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

namespace contact::testing {

bool is_instrumented() { return CONTACT_TEST_INSTRUMENTED != 0; }

int in_child(const std::function<int()>& body) {
  static_cast<void>(std::fflush(stdout));
  const pid_t child = fork();
  if (child == 0) _exit(body());
  int status = 0;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

bool passes_in_child(const std::function<void()>& checks) {
  const int status = in_child([&checks] {
    alarm(60);
    EXPECT_NO_THROW(checks());
    static_cast<void>(std::fflush(stdout));
    return ::testing::Test::HasFailure() ? 1 : 0;
  });
  EXPECT_GE(status, 0) << "a signal ended the child";
  return status == 0;
}

ScratchFile::ScratchFile() : path_(::testing::TempDir() + "contact-XXXXXX") { close(mkstemp(path_.data())); }

ScratchFile::~ScratchFile() { unlink(path_.c_str()); }

}  // namespace contact::testing
