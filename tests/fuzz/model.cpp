// The input is the text of a model.
#include <array>
#include <vector>

#include "target.hpp"

using namespace contact::fuzz;

namespace {

constexpr std::int64_t kMostPositions = 2000;

// Whatever is saved must load, and every name that the library gives must be one that it takes.
void use_names(contact_integrator* integrator) {
  std::array<char, 4096> text{};
  std::int64_t size = 0;
  succeeded(contact_integrator_get_equations(integrator, text.data(), text.size(), &size));
  succeeded(contact_integrator_get_names(integrator, "used", text.data(), text.size(), &size));
  if (succeeded(contact_integrator_get_names(integrator, "variables", text.data(), text.size(), &size))) {
    const std::string names = text.data();
    const std::string first = names.substr(0, names.find(';'));
    const std::array<double, 2> values{0.5, 0.25};
    require(contact_integrator_set_start(integrator, 0, first.c_str(), values.data(), 1) != CONTACT_ERROR_FORMULA,
            "a variable is a name of a start");
    succeeded(contact_integrator_set_start(integrator, 0, (first + ";" + first + "'").c_str(), values.data(), 2));
  }
  require(succeeded(contact_integrator_save_to_memory(integrator, nullptr, 0, &size)), "an integrator can be saved");
  std::vector<char> bytes(static_cast<std::size_t>(size));
  contact_integrator_save_to_memory(integrator, bytes.data(), size, &size);
  contact_integrator* loaded = nullptr;
  require(succeeded(contact_integrator_load_from_memory(bytes.data(), size, nullptr, nullptr, &loaded)),
          "a checkpoint keeps the model");
  contact_integrator_free(loaded);
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string model(data, data + size);
  contact_hamiltonian* hamiltonian = nullptr;
  if (!succeeded(contact_hamiltonian_parse(model.c_str(), nullptr, &hamiltonian))) return 0;
  std::int64_t n = 0;
  contact_hamiltonian_get_size(hamiltonian, "n", &n);
  const char* options = n >= 10 ? "order=2 sums=loop" : "order=2";
  contact_integrator* integrator = nullptr;
  if (n <= kMostPositions && succeeded(contact_integrator_create(hamiltonian, options, &integrator))) {
    use_names(integrator);
    run(hamiltonian, options);
  }
  contact_integrator_free(integrator);
  contact_hamiltonian_free(hamiltonian);
  return 0;
}
