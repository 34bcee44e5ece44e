// A call first agrees that no rank refuses it, and only then changes anything.
#include "ensemble.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "reading.hpp"

namespace contact::mpi {
namespace {

Block make_block(const Ranks& ranks, std::int64_t index, const std::string& options, const MakeBlock& make) {
  const char* wish = std::getenv("OMP_NUM_THREADS");
  const bool is_chosen = options.find("threads") != std::string::npos || (wish != nullptr && *wish != '\0');
  contact_ensemble* made = nullptr;
  contact_status status = CONTACT_ERROR_OPTION;
  if (!is_chosen) status = make(index, ("threads=" + std::to_string(ranks.cpus()) + " " + options).c_str(), &made);
  // Threads are refused without OpenMP, and with a callback that is not thread-safe. The default is then 1.
  if (status == CONTACT_ERROR_OPTION) status = make(index, options.c_str(), &made);
  check(status);
  Block block;
  block.ensemble.reset(made);
  block.count = block.size("members");
  return block;
}

void check_finite(const double* values, std::int64_t length, const char* name, std::int64_t each, std::int64_t first) {
  const double* bad = std::find_if(values, values + length, [](double value) { return !std::isfinite(value); });
  if (bad == values + length) return;
  throw Failure(CONTACT_ERROR_ARGUMENT, "\"", name, "\" is not finite for member ", first + (bad - values) / each,
                " (from 0)");
}

void add_array(Digest& same, const double* values, std::int64_t length, const char* name) {
  if (length < 0) throw Failure(CONTACT_ERROR_ARGUMENT, "\"", name, "\" cannot have ", length, " elements");
  if (length > 0) same.add_bytes(required(values, name), static_cast<std::size_t>(length) * sizeof(double));
}

// Zero steps find what is missing, and compile the kernel.
void get_ready(const contact_mpi_ensemble& self) {
  for (const Block& block : self.blocks) {
    const contact_status status = contact_ensemble_step(block.ensemble.get(), 1, 0);
    if (status != CONTACT_ERROR_MEMBERS_FAILED) check(status);
  }
}

std::string description_of(const Block& block) {
  std::int64_t needed = 0;
  check(contact_ensemble_describe(block.ensemble.get(), nullptr, 0, &needed));
  std::string text(static_cast<std::size_t>(needed), '\0');
  check(contact_ensemble_describe(block.ensemble.get(), text.data(), needed, &needed));
  text.pop_back();
  return text;
}

void create(const contact_integrator* integrator, std::int64_t count, MPI_Comm comm, const char* options,
            contact_mpi_ensemble** out) {
  Ranks ranks(comm);
  ranks.together("create", [&](Digest& same) {
    required(out, "out");
    std::int64_t n = 0;
    check(contact_integrator_get_size(integrator, "n", &n));
    if (count < 1)
      throw Failure(CONTACT_ERROR_ARGUMENT, "the count is ", count, ", but an ensemble has at least 1 member");
    same.add(n, count);
    for (const char* name : {"logged", "columns", "exponents"}) {
      std::int64_t size = 0;
      check(contact_integrator_get_size(integrator, name, &size));
      same.add(size);
    }
  });
  const std::int64_t share = ranks.start_of(ranks.rank() + 1, count) - ranks.start_of(ranks.rank(), count);
  const auto make = [&](std::int64_t, const char* settings, contact_ensemble** block) {
    return contact_ensemble_create(integrator, share, settings, block);
  };
  *out = assemble(ranks, std::min<std::int64_t>(count, ranks.size()), options, std::ref(make));
}

}  // namespace

contact_mpi_ensemble* assemble(Ranks& ranks, std::int64_t count, const char* options, const MakeBlock& make) {
  std::unique_ptr<contact_mpi_ensemble> self;
  ranks.together("create", [&](Digest&) {
    self = std::make_unique<contact_mpi_ensemble>();
    self->all_blocks = count;
    for (std::int64_t i = ranks.start_of(ranks.rank(), count); i < ranks.start_of(ranks.rank() + 1, count); ++i) {
      Block block = make_block(ranks, i, options == nullptr ? "" : options, make);
      self->sizes = {block.size("n"), block.size("logged"), block.size("columns"), block.size("exponents")};
      block.offset = self->share();
      self->blocks.push_back(std::move(block));
    }
    self->starts.resize(static_cast<std::size_t>(ranks.size()) + 1);
    self->starts[static_cast<std::size_t>(ranks.rank()) + 1] = static_cast<std::uint64_t>(self->share());
  });
  ranks.add_up(self->starts);
  std::partial_sum(self->starts.begin(), self->starts.end(), self->starts.begin());
  ranks.broadcast(self->sizes);
  self->ranks = std::move(ranks);
  return self.release();
}

}  // namespace contact::mpi

using namespace contact::mpi;

contact_status contact_mpi_ensemble_create(const contact_integrator* integrator, int64_t count, MPI_Comm comm,
                                           const char* options, contact_mpi_ensemble** out) {
  if (out != nullptr) *out = nullptr;
  return guarded([&] { create(integrator, count, comm, options, out); });
}

contact_status contact_mpi_ensemble_create_f(const contact_integrator* integrator, int64_t count, int64_t comm,
                                             const char* options, contact_mpi_ensemble** out) {
  if (out != nullptr) *out = nullptr;
  return guarded([&] { create(integrator, count, from_fortran(comm), options, out); });
}

contact_status contact_mpi_ensemble_get_size(const contact_mpi_ensemble* ensemble, const char* name, int64_t* size) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    const std::string_view wanted = required(name, "name");
    required(size, "size");
    const std::array<std::pair<std::string_view, int64_t>, 8> sizes{{{"n", self.sizes.n},
                                                                     {"members", self.members()},
                                                                     {"share", self.share()},
                                                                     {"first", self.first()},
                                                                     {"zeros", self.zeros()},
                                                                     {"logged", self.sizes.logged},
                                                                     {"columns", self.sizes.columns},
                                                                     {"exponents", self.sizes.exponents}}};
    for (const auto& [known, value] : sizes) {
      if (known != wanted) continue;
      *size = value;
      return;
    }
    throw Failure(CONTACT_ERROR_OPTION, "unknown size \"", wanted,
                  "\"; the sizes are n, members, share, first, zeros, logged, columns, exponents");
  });
}

contact_status contact_mpi_ensemble_set_states(contact_mpi_ensemble* ensemble, double t, const double* z,
                                               int64_t length) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    const int64_t width = width_of(self, nullptr);
    self.ranks.together("set_states", [&](Digest& same) {
      if (!std::isfinite(t)) throw Failure(CONTACT_ERROR_ARGUMENT, "the time is not finite");
      check_array(z, length, "z", width, self.share());
      check_finite(z, length, "z", width, self.first());
      same.add(t);
    });
    on_blocks(self, "set_states", [&](const Block& block) {
      return contact_ensemble_set_states(block.ensemble.get(), t, z + width * block.offset, width * block.count);
    });
  });
}

contact_status contact_mpi_ensemble_set_starts(contact_mpi_ensemble* ensemble, double t, const char* names,
                                               const double* values, int64_t length) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    int64_t width = 0;
    self.ranks.together("set_starts", [&](Digest& same) {
      if (!std::isfinite(t)) throw Failure(CONTACT_ERROR_ARGUMENT, "the time is not finite");
      const bool has_names =
          std::string_view(required(names, "names")).find_first_not_of(" \t\r\n") != std::string_view::npos;
      width = has_names ? width_of(self, names) : 0;
      check_array(values, length, "values", width, self.share());
      check_finite(values, length, "values", width, self.first());
      same.add(t, names);
    });
    on_blocks(self, "set_starts", [&](const Block& block) {
      return contact_ensemble_set_starts(block.ensemble.get(), t, names, values + width * block.offset,
                                         width * block.count);
    });
  });
}

contact_status contact_mpi_ensemble_set_parameter(contact_mpi_ensemble* ensemble, const char* name,
                                                  const double* values, int64_t length) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    self.ranks.together("set_parameter", [&](Digest& same) {
      same.add(required(name, "name"));
      if (length != 1 && length != self.share()) {
        throw Failure(CONTACT_ERROR_ARGUMENT, "the length is ", length, ", but a parameter takes 1 value for all of ",
                      "the rank's members, or ", self.share(), ": one for each");
      }
      if (length > 0) check_finite(required(values, "values"), length, name, 1, self.first());
    });
    on_blocks(self, "set_parameter", [&](const Block& block) {
      return length == 1
                 ? contact_ensemble_set_parameter(block.ensemble.get(), name, values, 1)
                 : contact_ensemble_set_parameter(block.ensemble.get(), name, values + block.offset, block.count);
    });
  });
}

contact_status contact_mpi_ensemble_set_parameter_array(contact_mpi_ensemble* ensemble, const char* name,
                                                        const double* values, int64_t length) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    self.ranks.together("set_parameter_array", [&](Digest& same) {
      same.add(required(name, "name"));
      add_array(same, values, length, "values");
    });
    on_blocks(self, "set_parameter_array", [&](const Block& block) {
      return contact_ensemble_set_parameter_array(block.ensemble.get(), name, values, length);
    });
  });
}

contact_status contact_mpi_ensemble_step(contact_mpi_ensemble* ensemble, double h, int64_t steps) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    self.ranks.together("step", [&](Digest& same) {
      same.add(h, steps);
      get_ready(self);
    });
    ensemble->begin_steps(std::copysign(HUGE_VAL, h));
    on_blocks(self, "step", [&](const Block& block) { return contact_ensemble_step(block.ensemble.get(), h, steps); });
  });
}

contact_status contact_mpi_ensemble_advance(contact_mpi_ensemble* ensemble, double t_end, double h) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    self.ranks.together("advance", [&](Digest& same) {
      same.add(t_end, h);
      get_ready(self);
    });
    ensemble->begin_steps(t_end);
    on_blocks(self, "advance",
              [&](const Block& block) { return contact_ensemble_advance(block.ensemble.get(), t_end, h); });
  });
}

contact_status contact_mpi_ensemble_sample(contact_mpi_ensemble* ensemble, int32_t root, double t_end, double h,
                                           const double* times, int64_t count, const char* formulas, double* values,
                                           int64_t length) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    std::optional<Reading<double>> reading;
    self.ranks.together("sample", [&](Digest& same) {
      same.add(root, t_end, h, count, formulas);
      add_array(same, times, count, "times");
      reading.emplace(self, root, width_of(self, formulas), count, values, length, "values");
      get_ready(self);
    });
    ensemble->begin_steps(t_end);
    reading->run("sample", [&](contact_ensemble* block, double* to, int64_t size) {
      return contact_ensemble_sample(block, t_end, h, times, count, formulas, to, size);
    });
  });
}

contact_status contact_mpi_ensemble_set_progress(contact_mpi_ensemble* ensemble, contact_progress progress, void* user,
                                                 const char* options) {
  return guarded([&] {
    contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    std::unique_ptr<SharedProgress> shared;
    self.ranks.together("set_progress",
                        [&](Digest&) { shared = std::make_unique<SharedProgress>(self.ranks, progress, user); });
    if (self.ranks.least(progress == nullptr ? 1 : 0) > 0) shared.reset();
    const auto give = [&](SharedProgress* to, const char* settings) {
      on_blocks(self, "set_progress", [&](const Block& block) {
        return contact_ensemble_set_progress(block.ensemble.get(), to != nullptr ? SharedProgress::report : nullptr, to,
                                             settings);
      });
    };
    try {
      give(shared.get(), options);
    } catch (const Failure&) {
      give(self.progress.get(), self.progress_options.c_str());
      throw;
    }
    self.progress = std::move(shared);
    self.progress_options = options == nullptr ? "" : options;
  });
}

contact_status contact_mpi_ensemble_describe(const contact_mpi_ensemble* ensemble, char* text, int64_t capacity,
                                             int64_t* needed) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    if (capacity < 0)
      throw Failure(CONTACT_ERROR_ARGUMENT, "the capacity is ", capacity, ", but it cannot be negative");
    if (capacity > 0) required(text, "text");
    std::string all = Message::of("rank ", self.ranks.rank(), " of ", self.ranks.size(), " has ", self.share(), " of ",
                                  self.members(), " members, from member ", self.first(), " on\n")
                          .c_str();
    for (const Block& block : self.blocks) all += description_of(block);
    *required(needed, "needed") = static_cast<int64_t>(all.size()) + 1;
    if (text == nullptr) return;
    if (capacity > 0) text[whole_characters(all, static_cast<std::size_t>(capacity) - 1).copy(text, all.size())] = '\0';
    if (capacity < *needed) {
      throw Failure(CONTACT_ERROR_SHORT_BUFFER, "the text needs ", *needed, " bytes, but the capacity is ", capacity);
    }
  });
}

void contact_mpi_ensemble_free(contact_mpi_ensemble* ensemble) { delete ensemble; }
