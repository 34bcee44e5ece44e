// The functions that read the members.
#include "reading.hpp"

namespace contact::mpi {
namespace {

// Carries out a function that reads the same number of values for each member, which width(ensemble) gives.
template <class Value, class Width>
contact_status read_each(const char* call, const contact_mpi_ensemble* ensemble, int root, Width width, Value* values,
                         std::int64_t length, const char* name,
                         contact_status (*read)(const contact_ensemble*, Value*, std::int64_t)) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    std::optional<Reading<Value>> reading;
    self.ranks.together(call, [&](Digest& same) {
      same.add(root);
      // If nothing is tracked, libcontact has the better message.
      if (width(self) == 0 && !self.blocks.empty()) check(read(self.blocks.front().ensemble.get(), nullptr, 0));
      reading.emplace(self, root, width(self), 1, values, length, name);
    });
    reading->run(call, read);
  });
}

std::int64_t one_each(const contact_mpi_ensemble& /*self*/) { return 1; }

}  // namespace
}  // namespace contact::mpi

using namespace contact::mpi;

contact_status contact_mpi_ensemble_evaluate(const contact_mpi_ensemble* ensemble, int32_t root, const char* formulas,
                                             double* values, int64_t length) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    std::optional<Reading<double>> reading;
    self.ranks.together("evaluate", [&](Digest& same) {
      same.add(root, formulas);
      reading.emplace(self, root, width_of(self, formulas), 1, values, length, "values");
    });
    reading->run("evaluate", [&](const contact_ensemble* block, double* to, int64_t size) {
      return contact_ensemble_evaluate(block, formulas, to, size);
    });
  });
}

contact_status contact_mpi_ensemble_get_states(const contact_mpi_ensemble* ensemble, int32_t root, double* t, double* z,
                                               int64_t length) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    std::optional<Reading<double>> reading;
    self.ranks.together("get_states", [&](Digest& same) {
      same.add(root);
      required(t, "t");
      reading.emplace(self, root, width_of(self, nullptr), 1, z, length, "z");
    });
    TimeRange range;
    reading->run("get_states", [&](const contact_ensemble* block, double* to, int64_t size) {
      double own = 0;
      const contact_status status = contact_ensemble_get_states(block, &own, to, size);
      range.include(own);
      return status;
    });
    range = {self.ranks.least(range.earliest), -self.ranks.least(-range.latest)};
    *t = range.farthest_from(self.goal);
  });
}

contact_status contact_mpi_ensemble_get_status(const contact_mpi_ensemble* ensemble, int32_t root,
                                               contact_status* status, int64_t length) {
  return read_each("get_status", ensemble, root, one_each, status, length, "status", contact_ensemble_get_status);
}

contact_status contact_mpi_ensemble_get_poles(const contact_mpi_ensemble* ensemble, int32_t root, int64_t* poles,
                                              int64_t length) {
  return read_each("get_poles", ensemble, root, one_each, poles, length, "poles", contact_ensemble_get_poles);
}

contact_status contact_mpi_ensemble_get_jacobians(const contact_mpi_ensemble* ensemble, int32_t root, double* jacobians,
                                                  int64_t length) {
  const auto width = [](const contact_mpi_ensemble& self) { return width_of(self, nullptr) * self.sizes.columns; };
  return read_each("get_jacobians", ensemble, root, width, jacobians, length, "jacobians",
                   contact_ensemble_get_jacobians);
}

contact_status contact_mpi_ensemble_get_lyapunov(const contact_mpi_ensemble* ensemble, int32_t root, double* exponents,
                                                 int64_t length) {
  const auto width = [](const contact_mpi_ensemble& self) { return self.sizes.exponents; };
  return read_each("get_lyapunov", ensemble, root, width, exponents, length, "exponents",
                   contact_ensemble_get_lyapunov);
}

contact_status contact_mpi_ensemble_take_zeros(contact_mpi_ensemble* ensemble, int64_t* member, int64_t* event,
                                               double* t, int64_t count, double* z, int64_t length) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    const int64_t width = self.sizes.logged;
    if (count < 0 || count > self.zeros()) {
      throw Failure(CONTACT_ERROR_ARGUMENT, "the count is ", count, ", but this rank's log holds ", self.zeros(),
                    " zeros");
    }
    if (length != product(width, count)) {
      throw Failure(CONTACT_ERROR_ARGUMENT, "the length is ", length, ", but there are ", width, " values for each of ",
                    count, " zeros");
    }
    for (const Block& block : self.blocks) {
      const int64_t own = std::min(count, block.size("zeros"));
      if (own == 0) continue;
      check(contact_ensemble_take_zeros(block.ensemble.get(), member, event, t, own, z, own * width));
      for (const int64_t* end = member + own; member != end; ++member) *member += self.first() + block.offset;
      event += own;
      t += own;
      z += own * width;
      count -= own;
    }
  });
}
