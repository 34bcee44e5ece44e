// Runs a fuzz target on each file of a folder, with no fuzzer.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <vector>

#include "target.hpp"

int main(int count, char** arguments) try {  // NOLINT(bugprone-exception-escape)
  int inputs = 0;
  for (const auto& entry : std::filesystem::directory_iterator(count == 2 ? arguments[1] : "")) {
    std::cerr << entry.path().filename() << '\n';
    std::ifstream file(entry.path(), std::ios::binary);
    const std::vector<std::uint8_t> data(std::istreambuf_iterator<char>(file), {});
    LLVMFuzzerTestOneInput(data.data(), data.size());
    ++inputs;
  }
  return inputs > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
