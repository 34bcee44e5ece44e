// The input is a formula, for the first of a few n that takes it.
#include <vector>

#include "target.hpp"

using namespace contact::fuzz;

namespace {

void derive(std::int64_t n, const char* operation, const std::string& formula) {
  std::vector<char> text(4096);
  std::int64_t size = 0;
  if (!succeeded(contact_formula_derive(n, operation, formula.c_str(), "", text.data(), 4096, &size))) return;
  std::int32_t strict = 0;
  const std::string results = text.data();
  const std::string first = results.substr(0, results.find(';'));
  require(contact_formula_classify(n, first.c_str(), &strict, &size) != CONTACT_ERROR_FORMULA, "a result parses back");
}

void parse(const std::string& formula) {
  contact_hamiltonian* parsed = nullptr;
  succeeded(contact_hamiltonian_parse(formula.c_str(), nullptr, &parsed));
  contact_hamiltonian_free(parsed);
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string formula(data, data + size);
  derive(1, "value", formula);
  for (const std::int64_t n : {1, 2, 10}) {
    contact_hamiltonian* hamiltonian = nullptr;
    contact_hamiltonian_create(n, &hamiltonian);
    const bool is_taken = succeeded(contact_hamiltonian_add_formula(hamiltonian, formula.c_str(), nullptr));
    if (is_taken) {
      parse(formula);
      run(hamiltonian, n == 10 ? "order=2 sums=loop" : "order=2");
      derive(n, size % 2 == 0 ? "euler" : "depth_one", formula);
    }
    contact_hamiltonian_free(hamiltonian);
    if (is_taken) break;
  }
  return 0;
}
