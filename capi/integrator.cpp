#include "checkpoint/checkpoint.hpp"
#include "handles.hpp"
#include "model/equations.hpp"
#include "model/model.hpp"
#include "plan/derived/modified.hpp"
#include "run/formulas/start.hpp"

using namespace contact;

namespace {

// Runs a call that steps, and which returns false if an event has stopped it.
template <class Call>
contact_status stepping(contact_integrator* integrator, Call call) {
  return guarded([&]() -> contact_status {
    Integrator& core = unwrap(integrator);
    return call(core) ? CONTACT_OK : fail(CONTACT_STOPPED, core.events().stop_message());
  });
}

}  // namespace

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

contact_status contact_integrator_set_start(contact_integrator* integrator, double t, const char* names,
                                            const double* values, int64_t length) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    Integrator& core = unwrap(integrator);
    const std::vector<double> z =
        states_from(required(names, "names"), length == 0 ? values : required(values, "values"), length, t,
                    std::nullopt, *core.method()->request().hamiltonian, core.method()->plan(), core.parameters());
    core.set_state(t, z.data(), static_cast<int64_t>(z.size()));
  });
}

contact_status contact_integrator_set_parameter_array(contact_integrator* integrator, const char* name,
                                                      const double* values, int64_t length) {
  return guarded(
      [&] { unwrap(integrator).set_parameter_array(required(name, "name"), required(values, "values"), length); });
}

contact_status contact_integrator_step(contact_integrator* integrator, double h, int64_t steps) {
  return stepping(integrator, [&](Integrator& core) { return core.step(h, steps); });
}

contact_status contact_integrator_advance(contact_integrator* integrator, double t_end, double h) {
  return stepping(integrator, [&](Integrator& core) { return core.advance(t_end, h); });
}

contact_status contact_integrator_sample(contact_integrator* integrator, double t_end, double h, const double* times,
                                         int64_t count, const char* formulas, double* values, int64_t length) {
  return stepping(integrator, [&](Integrator& core) {
    return core.sample(t_end, h, required(times, count, "times"), count, if_given(formulas),
                       required(values, length, "values"), length);
  });
}

contact_status contact_integrator_choose_step(contact_integrator* integrator, double t_end, double tolerance,
                                              const char* options, double* h, double* error) {
  return guarded([&]() -> contact_status {
    required(h, "h");
    required(error, "error");
    const StepChoice choice = unwrap(integrator).choose_step(t_end, tolerance, options_or_defaults(options));
    *error = choice.error;
    if (!choice.obstacle.empty()) return fail(CONTACT_ERROR_TOLERANCE, choice.obstacle);
    *h = choice.h;
    return CONTACT_OK;
  });
}

contact_status contact_integrator_set_progress(contact_integrator* integrator, contact_progress progress, void* user,
                                               const char* options) {
  return guarded([&] { unwrap(integrator).set_progress({progress, user, options_or_defaults(options)}); });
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

contact_status contact_integrator_evaluate(const contact_integrator* integrator, const char* formulas, double* values,
                                           int64_t length) {
  return guarded([&] { unwrap(integrator).evaluate(if_given(formulas), required(values, "values"), length); });
}

contact_status contact_integrator_add_event(contact_integrator* integrator, const char* formula, const char* options) {
  return guarded([&] { unwrap(integrator).add_event(required(formula, "formula"), options_or_defaults(options)); });
}

contact_status contact_integrator_clear_events(contact_integrator* integrator) {
  return guarded([&] { unwrap(integrator).clear_events(); });
}

contact_status contact_integrator_take_zeros(contact_integrator* integrator, int64_t* event, double* t, int64_t count,
                                             double* z, int64_t length) {
  return guarded([&] {
    unwrap(integrator)
        .take_zeros(required(event, count, "event"), required(t, count, "t"), count, required(z, length, "z"), length);
  });
}

contact_status contact_integrator_track(contact_integrator* integrator, const char* kind, const char* options) {
  return guarded([&] { unwrap(integrator).track(required(kind, "kind"), options_or_defaults(options)); });
}

contact_status contact_integrator_get_jacobian(const contact_integrator* integrator, double* jacobian, int64_t length) {
  return guarded([&] { unwrap(integrator).get_jacobian(required(jacobian, length, "jacobian"), length); });
}

contact_status contact_integrator_get_lyapunov(const contact_integrator* integrator, double* exponents,
                                               int64_t length) {
  return guarded([&] { unwrap(integrator).get_lyapunov(required(exponents, length, "exponents"), length); });
}

contact_status contact_integrator_get_defect(const contact_integrator* integrator, double h, double* defect) {
  return guarded([&] {
    required(defect, "defect");
    *defect = unwrap(integrator).defect(h);
  });
}

contact_status contact_integrator_get_size(const contact_integrator* integrator, const char* name, int64_t* size) {
  return guarded([&] {
    required(size, "size");
    *size = static_cast<int64_t>(unwrap(integrator).size(required(name, "name")));
  });
}

contact_status contact_integrator_get_names(const contact_integrator* integrator, const char* kind, char* text,
                                            int64_t capacity, int64_t* needed) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    const Method& method = *unwrap(integrator).method();
    copy_text(list_names(required(kind, "kind"), *method.request().hamiltonian, method.plan().graph()), text, capacity,
              needed);
  });
}

contact_status contact_integrator_describe(const contact_integrator* integrator, char* text, int64_t capacity,
                                           int64_t* needed) {
  return guarded([&] { copy_text(unwrap(integrator).describe(), text, capacity, needed); });
}

contact_status contact_integrator_get_equations(const contact_integrator* integrator, char* text, int64_t capacity,
                                                int64_t* needed) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    copy_text(equations_of(*unwrap(integrator).method()->request().hamiltonian), text, capacity, needed);
  });
}

contact_status contact_integrator_get_modified_hamiltonian(const contact_integrator* integrator, const char* options,
                                                           char* text, int64_t capacity, int64_t* needed) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    copy_text(modified_hamiltonian(unwrap(integrator).method()->plan(), options_or_defaults(options)), text, capacity,
              needed);
  });
}

contact_status contact_integrator_save(const contact_integrator* integrator, const char* path) {
  return guarded([&] {
    const Integrator& core = unwrap(integrator);
    CheckpointWriter file(required(path, "path"));
    save(core, file);
  });
}

contact_status contact_integrator_save_to_memory(const contact_integrator* integrator, void* bytes, int64_t capacity,
                                                 int64_t* needed) {
  return guarded([&] {
    CheckpointWriter memory;
    save(unwrap(integrator), memory);
    copy_bytes(memory.bytes(), bytes, capacity, needed);
  });
}

contact_status contact_integrator_load(const char* path, const contact_hamiltonian* callbacks, const char* options,
                                       contact_integrator** out) {
  return guarded([&] {
    auto& handle = cleared(out);
    handle = new contact_integrator{load_integrator(CheckpointReader(required(path, "path")),
                                                    callbacks == nullptr ? nullptr : &callbacks->core,
                                                    options_or_defaults(options))};
  });
}

contact_status contact_integrator_load_from_memory(const void* bytes, int64_t size,
                                                   const contact_hamiltonian* callbacks, const char* options,
                                                   contact_integrator** out) {
  return guarded([&] {
    auto& handle = cleared(out);
    handle = new contact_integrator{load_integrator(CheckpointReader(bytes, size_of_bytes(bytes, size)),
                                                    callbacks == nullptr ? nullptr : &callbacks->core,
                                                    options_or_defaults(options))};
  });
}

void contact_integrator_free(contact_integrator* integrator) { delete integrator; }
