#include "checkpoint/checkpoint.hpp"
#include "handles.hpp"
#include "run/formulas/start.hpp"

using namespace contact;

namespace {

// Calls read(ensemble, member) for every member.
template <class Read>
void read_members(const contact_ensemble* handle, int64_t length, Read read) {
  const Ensemble& ensemble = unwrap(handle);
  const std::size_t count = ensemble.readable_members(length);
  for (std::size_t member = 0; member < count; ++member) read(ensemble, member);
}

// Runs a call that steps, and reports the members that have failed.
template <class Call>
contact_status stepping(contact_ensemble* ensemble, Call call) {
  const std::fenv_t of_host = present_floating_point();
  return guarded([&]() -> contact_status {
    Ensemble& core = unwrap(ensemble);
    core.called_in(of_host);
    call(core);
    return core.failures().empty() ? CONTACT_OK : fail(CONTACT_ERROR_MEMBERS_FAILED, core.failures());
  });
}

}  // namespace

contact_status contact_ensemble_create(const contact_integrator* integrator, int64_t count, const char* options,
                                       contact_ensemble** out) {
  return guarded([&] {
    auto& handle = cleared(out);
    handle = new contact_ensemble{Ensemble(unwrap(integrator), count, options_or_defaults(options))};
  });
}

contact_status contact_ensemble_set_states(contact_ensemble* ensemble, double t, const double* z, int64_t length) {
  return guarded([&] { unwrap(ensemble).set_states(t, required(z, "z"), length); });
}

contact_status contact_ensemble_set_starts(contact_ensemble* ensemble, double t, const char* names,
                                           const double* values, int64_t length) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    Ensemble& core = unwrap(ensemble);
    const std::vector<double> z = states_from(
        required(names, "names"), length == 0 ? values : required(values, "values"), length, t, core.members().count(),
        *core.method()->request().hamiltonian, core.method()->plan(), core.parameters());
    core.set_states(t, z.data(), static_cast<int64_t>(z.size()));
  });
}

contact_status contact_ensemble_set_parameter(contact_ensemble* ensemble, const char* name, const double* values,
                                              int64_t length) {
  return guarded([&] { unwrap(ensemble).set_parameter(required(name, "name"), required(values, "values"), length); });
}

contact_status contact_ensemble_set_parameter_array(contact_ensemble* ensemble, const char* name, const double* values,
                                                    int64_t length) {
  return guarded(
      [&] { unwrap(ensemble).set_parameter_array(required(name, "name"), required(values, "values"), length); });
}

contact_status contact_ensemble_step(contact_ensemble* ensemble, double h, int64_t steps) {
  return stepping(ensemble, [&](Ensemble& core) { core.step(h, steps); });
}

contact_status contact_ensemble_advance(contact_ensemble* ensemble, double t_end, double h) {
  return stepping(ensemble, [&](Ensemble& core) { core.advance(t_end, h); });
}

contact_status contact_ensemble_sample(contact_ensemble* ensemble, double t_end, double h, const double* times,
                                       int64_t count, const char* formulas, double* values, int64_t length) {
  return stepping(ensemble, [&](Ensemble& core) {
    const std::string failure = core.sample(t_end, h, required(times, count, "times"), count, if_given(formulas),
                                            required(values, length, "values"), length);
    if (!failure.empty() && core.failures().empty()) throw Error(CONTACT_ERROR_MEMBERS_FAILED, "{}", failure);
  });
}

contact_status contact_ensemble_set_progress(contact_ensemble* ensemble, contact_progress progress, void* user,
                                             const char* options) {
  return guarded([&] { unwrap(ensemble).set_progress({progress, user, options_or_defaults(options)}); });
}

contact_status contact_ensemble_evaluate(const contact_ensemble* ensemble, const char* formulas, double* values,
                                         int64_t length) {
  return guarded([&] { unwrap(ensemble).evaluate(if_given(formulas), required(values, "values"), length); });
}

contact_status contact_ensemble_get_states(const contact_ensemble* ensemble, double* t, double* z, int64_t length) {
  return guarded([&] {
    required(t, "t");
    *t = unwrap(ensemble).get_states(required(z, "z"), length);
  });
}

contact_status contact_ensemble_get_status(const contact_ensemble* ensemble, contact_status* status, int64_t length) {
  return guarded([&] {
    required(status, "status");
    read_members(ensemble, length, [&](const Ensemble& core, std::size_t i) { status[i] = core.status(i); });
  });
}

contact_status contact_ensemble_get_times(const contact_ensemble* ensemble, double* t, int64_t length) {
  return guarded([&] {
    required(t, "t");
    read_members(ensemble, length, [&](const Ensemble& core, std::size_t i) { t[i] = core.time(i); });
  });
}

contact_status contact_ensemble_get_conformal(const contact_ensemble* ensemble, double* log_factor, int32_t* sign,
                                              int64_t length) {
  return guarded([&] {
    required(log_factor, "log_factor");
    required(sign, "sign");
    read_members(ensemble, length, [&](const Ensemble& core, std::size_t i) {
      const Conformal conformal = core.conformal(i);
      log_factor[i] = conformal.log_factor;
      sign[i] = conformal.sign;
    });
  });
}

contact_status contact_ensemble_get_poles(const contact_ensemble* ensemble, int64_t* poles, int64_t length) {
  return guarded([&] {
    required(poles, "poles");
    read_members(ensemble, length, [&](const Ensemble& core, std::size_t i) { poles[i] = core.conformal(i).poles; });
  });
}

contact_status contact_ensemble_take_zeros(contact_ensemble* ensemble, int64_t* member, int64_t* event, double* t,
                                           int64_t count, double* z, int64_t length) {
  return guarded([&] {
    unwrap(ensemble).take_zeros(required(member, count, "member"), required(event, count, "event"),
                                required(t, count, "t"), count, required(z, length, "z"), length);
  });
}

contact_status contact_ensemble_get_jacobians(const contact_ensemble* ensemble, double* jacobians, int64_t length) {
  return guarded(
      [&] { unwrap(ensemble).get_tracked(Tracking::jacobian, required(jacobians, length, "jacobians"), length); });
}

contact_status contact_ensemble_get_lyapunov(const contact_ensemble* ensemble, double* exponents, int64_t length) {
  return guarded(
      [&] { unwrap(ensemble).get_tracked(Tracking::lyapunov, required(exponents, length, "exponents"), length); });
}

contact_status contact_ensemble_get_size(const contact_ensemble* ensemble, const char* name, int64_t* size) {
  return guarded([&] {
    required(size, "size");
    *size = static_cast<int64_t>(unwrap(ensemble).size(required(name, "name")));
  });
}

contact_status contact_ensemble_describe(const contact_ensemble* ensemble, char* text, int64_t capacity,
                                         int64_t* needed) {
  return guarded([&] { copy_text(unwrap(ensemble).describe(), text, capacity, needed); });
}

contact_status contact_ensemble_save(const contact_ensemble* ensemble, const char* path) {
  return guarded([&] {
    const Ensemble& core = unwrap(ensemble);
    CheckpointWriter file(required(path, "path"));
    save(core, file);
  });
}

contact_status contact_ensemble_save_to_memory(const contact_ensemble* ensemble, void* bytes, int64_t capacity,
                                               int64_t* needed) {
  return guarded([&] {
    CheckpointWriter memory;
    save(unwrap(ensemble), memory);
    copy_bytes(memory.bytes(), bytes, capacity, needed);
  });
}

contact_status contact_ensemble_load(const char* path, const contact_hamiltonian* callbacks, const char* options,
                                     contact_ensemble** out) {
  return guarded([&] {
    auto& handle = cleared(out);
    handle = new contact_ensemble{load_ensemble(CheckpointReader(required(path, "path")),
                                                callbacks == nullptr ? nullptr : &callbacks->core,
                                                options_or_defaults(options))};
  });
}

contact_status contact_ensemble_load_from_memory(const void* bytes, int64_t size, const contact_hamiltonian* callbacks,
                                                 const char* options, contact_ensemble** out) {
  return guarded([&] {
    auto& handle = cleared(out);
    handle = new contact_ensemble{load_ensemble(CheckpointReader(bytes, size_of_bytes(bytes, size)),
                                                callbacks == nullptr ? nullptr : &callbacks->core,
                                                options_or_defaults(options))};
  });
}

void contact_ensemble_free(contact_ensemble* ensemble) { delete ensemble; }
