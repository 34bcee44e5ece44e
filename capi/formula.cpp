#include "boundary.hpp"
#include "calculator/calculator.hpp"
#include "geometry/states.hpp"

using namespace contact;

contact_status contact_formula_derive(int64_t n, const char* operation, const char* formulas, const char* options,
                                      char* text, int64_t capacity, int64_t* needed) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    copy_text(derive(checked_dimension(n), required(operation, "operation"), required(formulas, "formulas"),
                     options_or_defaults(options)),
              text, capacity, needed);
  });
}

contact_status contact_formula_classify(int64_t n, const char* formula, int32_t* strict, int64_t* degree) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    required(strict, "strict");
    required(degree, "degree");
    const Classification found = classify(checked_dimension(n), required(formula, "formula"));
    *strict = found.strict ? 1 : 0;
    *degree = found.degree;
  });
}
