// A call first agrees that no rank refuses it, and only then changes anything.
#include "ensemble.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <numeric>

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
  check(contact_ensemble_get_size(made, "members", &block.count));
  return block;
}

std::int64_t product(std::int64_t a, std::int64_t b) {
  constexpr std::int64_t kMost = std::numeric_limits<std::int64_t>::max() / 8;
  if (b > 0 && a > kMost / b) throw Failure(CONTACT_ERROR_ARGUMENT, "no array has ", a, " times ", b, " elements");
  return a * b;
}

// The Fortran module gives a negative length for an array whose shape is wrong, so that all ranks learn of it.
void check_array(const void* array, std::int64_t length, const char* name, std::int64_t each, std::int64_t members) {
  if (length != product(each, members)) {
    const Message found = length < 0 ? Message::of("it has another shape") : Message::of("its length is ", length);
    throw Failure(CONTACT_ERROR_ARGUMENT, "\"", name, "\" must hold ", each, " values for each of ", members,
                  " members, but ", found.c_str());
  }
  if (length > 0) required(array, name);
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

// Calls every block, also after one has failed, so that all stay at the same time.
template <class Call>
void on_blocks(const contact_mpi_ensemble& self, const char* name, Call call) {
  self.ranks.together(name, [&](Digest&) {
    std::optional<Failure> gravest;
    for (const Block& block : self.blocks) {
      const contact_status status = call(block);
      if (status == CONTACT_ERROR_MEMBERS_FAILED) {
        if (gravest) continue;
        const std::int64_t first = self.first() + block.offset;
        gravest.emplace(status, "among members ", first, " to ", first + block.count - 1,
                        ", numbered anew: ", contact_last_error());
      } else if (status != CONTACT_OK && (!gravest || gravest->status == CONTACT_ERROR_MEMBERS_FAILED)) {
        gravest.emplace(status, contact_last_error());
      }
    }
    if (gravest) throw Failure(*gravest);
  });
}

// Zero steps find what is missing, and compile the kernel.
void get_ready(const contact_mpi_ensemble& self) {
  for (const Block& block : self.blocks) {
    const contact_status status = contact_ensemble_step(block.ensemble.get(), 1, 0);
    if (status != CONTACT_ERROR_MEMBERS_FAILED) check(status);
  }
}

std::int64_t width_of(const contact_mpi_ensemble& self, const char* formulas) {
  if (formulas == nullptr) return 2 * self.n + 1;
  const std::string_view text = formulas;
  return std::count(text.begin(), text.end(), ';') + 1;
}

// Takes `rows` rows, each with `width` values for every member, from the blocks to the caller's array.
template <class Value>
class Reading {
 public:
  // Checks and allocates, so it belongs inside Ranks::together.
  Reading(const contact_mpi_ensemble& self, int root, std::int64_t width, std::int64_t rows, Value* values,
          std::int64_t length, const char* name)
      : self_(&self), width_(width), rows_(rows) {
    if (root < CONTACT_MPI_SHARE || root >= self.ranks.size()) {
      throw Failure(CONTACT_ERROR_ARGUMENT, "the root is ", root,
                    ", but it must be CONTACT_MPI_ALL, CONTACT_MPI_SHARE, ", "or a rank below ", self.ranks.size());
    }
    const std::int64_t each = product(width, rows);
    if (root < 0 || root == self.ranks.rank()) {
      check_array(values, length, name, each, root == CONTACT_MPI_SHARE ? self.share() : self.members());
      values_ = values;
    }
    const auto size = static_cast<std::size_t>(product(each, self.share()));
    if (root != CONTACT_MPI_SHARE) {
      gather_.emplace(self.ranks, self.starts, static_cast<std::size_t>(width) * sizeof(Value), root);
      share_.resize(size);
    }
    if (rows > 1 && self.blocks.size() > 1) block_.resize(size);
  }

  // read(ensemble, values, length) is a function of contact.h.
  template <class Read>
  void run(const char* name, Read read) {
    try {
      on_blocks(*self_, name, [&](const Block& block) { return take(block, read); });
    } catch (const Failure& failure) {
      if (failure.status == CONTACT_ERROR_MEMBERS_FAILED) send();
      throw;
    }
    send();
  }

 private:
  template <class Read>
  contact_status take(const Block& block, Read read) {
    const std::int64_t row = width_ * block.count;
    Value* to = (gather_ ? share_.data() : values_) + (rows_ > 0 ? width_ * block.offset : 0);
    if (block_.empty()) return read(block.ensemble.get(), to, rows_ * row);
    const contact_status status = read(block.ensemble.get(), block_.data(), rows_ * row);
    if (status != CONTACT_OK && status != CONTACT_ERROR_MEMBERS_FAILED) return status;
    for (std::int64_t i = 0; i < rows_; ++i)
      std::copy_n(block_.data() + i * row, row, to + i * width_ * self_->share());
    return status;
  }

  void send() {
    if (!gather_) return;
    for (std::int64_t i = 0; i < rows_; ++i) {
      (*gather_)(share_.data() + i * width_ * self_->share(),
                 values_ == nullptr ? nullptr : values_ + i * width_ * self_->members());
    }
  }

  const contact_mpi_ensemble* self_;
  std::int64_t width_;
  std::int64_t rows_;
  Value* values_ = nullptr;  // on a rank that gets any
  std::optional<Ranks::Gather> gather_;
  std::vector<Value> share_;  // what is sent
  std::vector<Value> block_;  // where the rows of several blocks have to be interleaved
};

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
      check(contact_ensemble_get_size(block.ensemble.get(), "n", &self->n));
      block.offset = self->share();
      self->blocks.push_back(std::move(block));
    }
    self->starts.resize(static_cast<std::size_t>(ranks.size()) + 1);
    self->starts[static_cast<std::size_t>(ranks.rank()) + 1] = static_cast<std::uint64_t>(self->share());
  });
  ranks.add_up(self->starts);
  std::partial_sum(self->starts.begin(), self->starts.end(), self->starts.begin());
  ranks.broadcast(self->n);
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
    if (wanted == "n") {
      *size = self.n;
    } else if (wanted == "members") {
      *size = self.members();
    } else if (wanted == "share") {
      *size = self.share();
    } else if (wanted == "first") {
      *size = self.first();
    } else {
      throw Failure(CONTACT_ERROR_OPTION, "unknown size \"", wanted, "\"; the sizes are n, members, share, first");
    }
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
    reading->run("sample", [&](contact_ensemble* block, double* to, int64_t size) {
      return contact_ensemble_sample(block, t_end, h, times, count, formulas, to, size);
    });
  });
}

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
    reading->run("get_states", [&](const contact_ensemble* block, double* to, int64_t size) {
      return contact_ensemble_get_states(block, t, to, size);
    });
    if (self.all_blocks < self.ranks.size()) self.ranks.broadcast(*t);
  });
}

contact_status contact_mpi_ensemble_get_status(const contact_mpi_ensemble* ensemble, int32_t root,
                                               contact_status* status, int64_t length) {
  return guarded([&] {
    const contact_mpi_ensemble& self = *required(ensemble, "ensemble");
    std::optional<Reading<contact_status>> reading;
    self.ranks.together("get_status", [&](Digest& same) {
      same.add(root);
      reading.emplace(self, root, 1, 1, status, length, "status");
    });
    reading->run("get_status", contact_ensemble_get_status);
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
