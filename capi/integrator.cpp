#include "handles.hpp"
#include "plan/modified.hpp"

using namespace contact;

contact_status contact_integrator_create(const contact_hamiltonian* hamiltonian, const char* options,
                                         contact_integrator** out) {
  return guarded([&] {
    auto& handle = cleared(out);
    handle = new contact_integrator{Integrator(unwrap(hamiltonian), options_or_defaults(options))};
  });
}

contact_status contact_integrator_set_parameter(contact_integrator* integrator, const char* name, double value) {
  return guarded([&] { unwrap(integrator).set_parameter(required(name, "name"), value); });
}

contact_status contact_integrator_set_state(contact_integrator* integrator, double t, const double* z, int64_t length) {
  return guarded([&] { unwrap(integrator).set_state(t, required(z, "z"), length); });
}

contact_status contact_integrator_step(contact_integrator* integrator, double h, int64_t steps) {
  return guarded([&] { unwrap(integrator).step(h, steps); });
}

contact_status contact_integrator_get_state(const contact_integrator* integrator, double* t, double* z,
                                            int64_t length) {
  return guarded([&] {
    required(t, "t");
    *t = unwrap(integrator).get_state(required(z, "z"), length);
  });
}

contact_status contact_integrator_get_conformal(const contact_integrator* integrator, double* log_factor,
                                                int32_t* sign) {
  return guarded([&] {
    required(log_factor, "log_factor");
    required(sign, "sign");
    const Conformal conformal = unwrap(integrator).conformal();
    *log_factor = conformal.log_factor;
    *sign = conformal.sign;
  });
}

contact_status contact_integrator_get_poles(const contact_integrator* integrator, int64_t* poles) {
  return guarded([&] {
    required(poles, "poles");
    *poles = unwrap(integrator).conformal().poles;
  });
}

contact_status contact_integrator_describe(const contact_integrator* integrator, char* text, int64_t capacity,
                                           int64_t* needed) {
  return guarded([&] { copy_text(unwrap(integrator).describe(), text, capacity, needed); });
}

contact_status contact_integrator_get_modified_hamiltonian(const contact_integrator* integrator, const char* options,
                                                           char* text, int64_t capacity, int64_t* needed) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    copy_text(modified_hamiltonian(unwrap(integrator).method()->plan(), options_or_defaults(options)), text, capacity,
              needed);
  });
}

void contact_integrator_free(contact_integrator* integrator) { delete integrator; }
