#include <cmath>

#include "handles.hpp"
#include "model/model.hpp"

using namespace contact;

contact_status contact_hamiltonian_create(int64_t n, contact_hamiltonian** out) {
  return guarded([&] {
    auto& handle = cleared(out);
    handle = new contact_hamiltonian{Hamiltonian(n)};
  });
}

contact_status contact_hamiltonian_parse(const char* model, const char* options, contact_hamiltonian** out) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    auto& handle = cleared(out);
    handle = new contact_hamiltonian{parse_model(required(model, "model"), options_or_defaults(options))};
  });
}

contact_status contact_hamiltonian_add_formula(contact_hamiltonian* hamiltonian, const char* formula,
                                               const char* options) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    unwrap(hamiltonian).add_formula(required(formula, "formula"), options_or_defaults(options));
  });
}

contact_status contact_hamiltonian_add_table(contact_hamiltonian* hamiltonian, const char* name,
                                             const double* arguments, const double* values, int64_t length,
                                             const char* options) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    if (length < 0) throw Error(CONTACT_ERROR_ARGUMENT, "the length is {}, but it cannot be negative", length);
    const auto copy = [length](const double* numbers, const char* what) {
      return length == 0 ? std::vector<double>() : std::vector(required(numbers, what), numbers + length);
    };
    unwrap(hamiltonian)
        .add_table(required(name, "name"), copy(arguments, "arguments"), copy(values, "values"),
                   options_or_defaults(options));
  });
}

contact_status contact_hamiltonian_add_function(contact_hamiltonian* hamiltonian, const char* kind,
                                                contact_function function, void* user, const char* options) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    unwrap(hamiltonian)
        .add_function(required(kind, "kind"), required(function, "function"), user, options_or_defaults(options));
  });
}

contact_status contact_hamiltonian_add_second_derivatives(contact_hamiltonian* hamiltonian, contact_function function,
                                                          void* user) {
  return guarded([&] { unwrap(hamiltonian).add_second_derivatives(required(function, "function"), user); });
}

contact_status contact_hamiltonian_add_method(contact_hamiltonian* hamiltonian, const char* kind, contact_method method,
                                              void* user, const char* options) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    unwrap(hamiltonian)
        .add_method(required(kind, "kind"), required(method, "method"), user, options_or_defaults(options));
  });
}

contact_status contact_hamiltonian_check_callbacks(const contact_hamiltonian* hamiltonian, double t, double h,
                                                   const double* z, int64_t length) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    unwrap(hamiltonian).check_callbacks(t, h, required(z, "z"), length);
  });
}

contact_status contact_hamiltonian_get_size(const contact_hamiltonian* hamiltonian, const char* name, int64_t* size) {
  return guarded([&] {
    required(size, "size");
    index_among(required(name, "name"), {"n"}, "a size of a Hamiltonian");
    *size = static_cast<int64_t>(unwrap(hamiltonian).dimension());
  });
}

void contact_hamiltonian_free(contact_hamiltonian* hamiltonian) { delete hamiltonian; }
