// The input is a string of options, and every function that takes some is given it.
#include <array>

#include "target.hpp"

using namespace contact::fuzz;

namespace {

contact_status go_on(void* /*user*/, double /*t*/, double /*fraction*/) { return CONTACT_OK; }

contact_status zero(void* /*user*/, double /*t*/, const double* /*y*/, std::int64_t /*length*/, double* /*value*/,
                    double* /*derivative*/) {
  return CONTACT_OK;
}

contact_status stay(void* /*user*/, double /*t*/, double /*h*/, double* /*y*/, std::int64_t /*length*/,
                    double* /*extra*/) {
  return CONTACT_OK;
}

template <class Add>
void run_piece(Add add, const std::string& options = "order=1") {
  contact_hamiltonian* hamiltonian = nullptr;
  contact_hamiltonian_create(1, &hamiltonian);
  if (succeeded(add(hamiltonian))) run(hamiltonian, options);
  contact_hamiltonian_free(hamiltonian);
}

// One for all inputs, since making it takes longer than they do.
contact_integrator* integrator() {
  static contact_integrator* const kMade = [] {
    contact_hamiltonian* hamiltonian = nullptr;
    contact_integrator* made = nullptr;
    contact_hamiltonian_create(1, &hamiltonian);
    contact_hamiltonian_add_formula(hamiltonian, "p^2 + a*x^3", nullptr);
    require(succeeded(contact_integrator_create(hamiltonian, "order=2", &made)), "an integrator is made");
    contact_hamiltonian_free(hamiltonian);
    return made;
  }();
  return kMade;
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  const char* options = text.c_str();
  const char* formula = std::array{"p*u + sin(x)", "p^2*x", "sin(u)*p^2"}[size % 3];
  run_piece([&](auto* h) { return contact_hamiltonian_add_formula(h, formula, options); });
  run_piece([&](auto* h) { return contact_hamiltonian_add_method(h, "symplectic", stay, nullptr, options); });
  run_piece([&](auto* h) { return contact_hamiltonian_add_function(h, "potential", zero, nullptr, options); });
  run_piece([&](auto* h) { return contact_hamiltonian_add_formula(h, "p^2 + x^4", nullptr); }, text);

  contact_hamiltonian* parsed = nullptr;
  succeeded(contact_hamiltonian_parse("u*n", options, &parsed));
  contact_hamiltonian_free(parsed);

  contact_integrator* made = integrator();
  contact_ensemble* ensemble = nullptr;
  std::int64_t needed = 0;
  succeeded(contact_ensemble_create(made, 1, options, &ensemble));
  contact_ensemble_free(ensemble);
  succeeded(contact_integrator_get_modified_hamiltonian(made, options, nullptr, 0, &needed));
  succeeded(contact_integrator_set_progress(made, go_on, nullptr, options));
  succeeded(contact_integrator_add_event(made, "x", options));
  succeeded(contact_integrator_track(made, "jacobian", options));
  contact_integrator_clear_events(made);
  contact_integrator_track(made, "none", nullptr);
  return 0;
}
