#include "handles.hpp"

using namespace contact;

contact_status contact_map_create(int64_t n, contact_map** out) {
  return guarded([&] {
    auto& handle = cleared(out);
    handle = new contact_map{Map(n)};
  });
}

contact_status contact_map_add_formula(contact_map* map, const char* kind, const char* formulas, const char* options) {
  return guarded([&] {
    unwrap(map).add_formula(required(kind, "kind"), required(formulas, "formulas"), options_or_defaults(options));
  });
}

contact_status contact_map_add_map(contact_map* map, const contact_map* next) {
  return guarded([&] { unwrap(map).add_map(required(next, "next")->core); });
}

contact_status contact_map_set_parameter(contact_map* map, const char* name, double value) {
  return guarded([&] { unwrap(map).set_parameter(required(name, "name"), value); });
}

contact_status contact_map_apply(contact_map* map, double* z, int64_t length, double* log_factor, int32_t* sign) {
  return guarded([&] {
    required(log_factor, "log_factor");
    required(sign, "sign");
    const Conformal conformal = unwrap(map).apply(required(z, "z"), length);
    *log_factor = conformal.log_factor;
    *sign = conformal.sign;
  });
}

void contact_map_free(contact_map* map) { delete map; }
