#include "backend/sums/summation.hpp"

#include <algorithm>
#include <unordered_set>

namespace contact {
namespace {

// The part of a run that lies in one block.
struct Segment {
  const std::ptrdiff_t* starts;
  std::ptrdiff_t done;  // terms of the run before it
  std::ptrdiff_t count;
  std::size_t lane;
};

struct Pass {
  const Nest& nest;
  const double* const* sources;
  double* inputs;
  const double* const* outputs;
  InnerCode code;
  LaneEvaluator* evaluator;
  double* target;  // null for the value alone
  std::ptrdiff_t push;
  double weight;
};

[[gnu::always_inline]] inline void gather(const double* from, std::ptrdiff_t first, std::ptrdiff_t stride,
                                          std::ptrdiff_t count, double* __restrict row) {
  if (from == nullptr) {
    for (std::ptrdiff_t k = 0; k < count; ++k) row[k] = static_cast<double>(first + k * stride);
  } else if (stride == 0) {
    std::fill_n(row, count, from[first]);
  } else if (stride == 1 && count == kMaxLanes) {
#pragma omp simd
    for (std::size_t k = 0; k < kMaxLanes; ++k) row[k] = (from + first)[k];
  } else {
    for (std::ptrdiff_t k = 0; k < count; ++k) row[k] = from[first + k * stride];
  }
}

[[gnu::always_inline]] inline void scatter(const double* __restrict row, double weight, std::ptrdiff_t stride,
                                           std::ptrdiff_t count, double* __restrict to) {
  if (stride == 0) {
    double total = 0;
#pragma omp simd reduction(+ : total)
    for (std::ptrdiff_t k = 0; k < count; ++k) total += row[k];
    *to += weight * total;
  } else if (stride == 1) {
    for (std::ptrdiff_t k = 0; k < count; ++k) to[k] += weight * row[k];
  } else {
    for (std::ptrdiff_t k = 0; k < count; ++k) to[k * stride] += weight * row[k];
  }
}

[[gnu::always_inline]] inline void run_block(const Pass& pass, const Segment* first, const Segment* last) {
  const std::vector<Element>& elements = pass.nest.elements;
  for (const Segment* segment = first; segment != last; ++segment) {
    for (std::size_t i = 0; i < elements.size(); ++i) {
      gather(pass.sources[i], segment->starts[i] + segment->done * elements[i].stride, elements[i].stride,
             segment->count, pass.inputs + i * kMaxLanes + segment->lane);
    }
  }
  if (pass.code != nullptr) {
    pass.code(pass.inputs, nullptr);
  } else {
    pass.evaluator->run(nullptr);
  }
  for (const Segment* segment = first; pass.target != nullptr && segment != last; ++segment) {
    for (std::size_t i = 0; i < pass.nest.slopes.size(); ++i) {
      scatter(pass.outputs[1 + i] + segment->lane, pass.weight, elements[i].stride, segment->count,
              pass.target + (pass.push + segment->starts[i] + segment->done * elements[i].stride));
    }
  }
}

// Each lane adds up its own terms.
[[gnu::always_inline]] inline double run_pass(const Pass& pass) {
  const Nest& nest = pass.nest;
  alignas(64) std::array<double, kMaxLanes> totals{};
  std::array<Segment, kMaxLanes> segments;
  std::size_t run = 0;
  std::size_t done = 0;
  while (run < nest.lengths.size()) {
    Segment* last = segments.data();
    std::size_t used = 0;
    while (used < kMaxLanes && run < nest.lengths.size()) {
      const std::size_t count = std::min(kMaxLanes - used, nest.lengths[run] - done);
      *last++ = {nest.starts.data() + run * nest.elements.size(), static_cast<std::ptrdiff_t>(done),
                 static_cast<std::ptrdiff_t>(count), used};
      used += count;
      done = done + count == nest.lengths[run] ? 0 : done + count;
      if (done == 0) ++run;
    }
    run_block(pass, segments.data(), last);
    const double* values = pass.outputs[0];
    for (std::size_t lane = 0; lane < used; ++lane) totals[lane] += values[lane];
  }
  for (std::size_t half = kMaxLanes / 2; half > 0; half /= 2) {
    for (std::size_t lane = 0; lane < half; ++lane) totals[lane] += totals[half + lane];
  }
  return totals[0];
}

#ifdef __x86_64__
[[gnu::target("avx512f")]] double run_avx512(const Pass& pass) { return run_pass(pass); }
[[gnu::target("avx2")]] double run_avx2(const Pass& pass) { return run_pass(pass); }
#endif

double run_on_host(const Pass& pass) {
#ifdef __x86_64__
  const Isa isa = host_isa();
  if (isa == Isa::avx512) return run_avx512(pass);
  if (isa == Isa::avx2) return run_avx2(pass);
#endif
  return run_pass(pass);
}

// The largest parts of the roots that hold no element, and are no numbers.
Vector common_parts(const Vector& roots, const Vector& elements) {
  std::unordered_set<Expr, ExprHash> varying(elements.begin(), elements.end());
  for (const Expr e : nodes_below(roots)) {
    for (std::size_t i = 0; i < e.arity(); ++i) {
      if (varying.count(e[i]) != 0) varying.insert(e);
    }
  }
  const auto is_common = [&varying](Expr e) { return varying.count(e) == 0; };
  Vector parts;
  for (const Expr e : nodes_below(roots, is_common)) {
    if (is_common(e) && !e.is_constant()) parts.push_back(e);
  }
  return parts;
}

}  // namespace

StagedSums::StagedSums(const Sums& sums) : sums_(&sums) {
  for (const Sum& sum : sums.all) {
    std::vector<StagedNest>& staged = nests_.emplace_back();
    for (const Nest& nest : sum.nests) {
      Vector elements;
      for (const Element& element : nest.elements) elements.push_back(element.symbol);
      const Vector roots = joined({nest.body}, nest.slopes);
      const Vector common = common_parts(roots, elements);
      const Vector inputs = joined(elements, common);
      staged.push_back(
          {&nest, lower(common), {Body{lower_from(inputs, {nest.body})}, Body{lower_from(inputs, roots)}}});
    }
  }
}

std::size_t StagedSums::size() const {
  std::size_t operations = 0;
  for (const std::vector<StagedNest>& nests : nests_) {
    for (const StagedNest& nest : nests) {
      for (const Body& body : nest.bodies) operations += body.tape.instructions.size();
    }
  }
  return operations;
}

void StagedSums::compile() {
  std::vector<Body*> bodies;
  std::vector<const Tape*> tapes;
  for (std::vector<StagedNest>& nests : nests_) {
    for (StagedNest& nest : nests) {
      for (Body& body : nest.bodies) tapes.push_back(&bodies.emplace_back(&body)->tape);
    }
  }
  const Isa isa = host_isa();
  const MachineCode code = compile_bodies(tapes, {isa, width_of(isa), kMaxLanes / width_of(isa)});
  for (std::size_t i = 0; i < bodies.size(); ++i) bodies[i]->code = code.inner[i];
  memory_ = code.memory;
}

void StagedSums::add_cost(std::size_t sum, Cost& cost) const {
  for (const StagedNest& staged : nests_[sum]) cost.add(staged.bodies[1].tape, staged.nest->terms);
}

Summer::Summer(const StagedSums& staged) : staged_(&staged) {
  for (const std::vector<std::size_t>& array : staged.sums_->arrays) arrays_.emplace_back(array.size());
  for (const std::vector<StagedSums::StagedNest>& nests : staged.nests_) {
    std::vector<Work>& works = work_.emplace_back();
    works.reserve(nests.size());
    for (const StagedSums::StagedNest& nest : nests) {
      Work& work = works.emplace_back(Work{ScalarEvaluator<double>(nest.common), {}, {}});
      work.sources.resize(nest.nest->elements.size());
      for (std::size_t i = 0; i < work.rows.size(); ++i) {
        const Tape& tape = nest.bodies[i].tape;
        Rows& rows = work.rows[i];
        if (nest.bodies[i].code == nullptr) {
          rows.evaluator.emplace(tape);
        } else {
          rows.memory.assign((tape.inputs.size() + tape.outputs.size()) * kMaxLanes, 1.0);
        }
        rows.inputs = rows.evaluator ? rows.evaluator->input(0) : rows.memory.data();
        for (std::size_t k = 0; k < tape.outputs.size(); ++k) {
          rows.outputs.push_back(rows.evaluator ? rows.evaluator->output(k)
                                                : rows.inputs + (tape.inputs.size() + k) * kMaxLanes);
        }
      }
    }
  }
}

void Summer::load(const ParameterValues& parameters, std::size_t member) {
  const Sums& sums = *staged_->sums_;
  for (std::size_t i = 0; i < arrays_.size(); ++i) {
    std::transform(sums.arrays[i].begin(), sums.arrays[i].end(), arrays_[i].begin(), [&](std::size_t parameter) {
      return parameter == Sums::kUnused ? 0 : parameters.of(parameter, member);
    });
  }
  for (std::size_t sum = 0; sum < work_.size(); ++sum) {
    for (std::size_t k = 0; k < work_[sum].size(); ++k) {
      const Vector& inputs = staged_->nests_[sum][k].common.inputs;
      for (std::size_t i = 0; i < inputs.size(); ++i) {
        if (inputs[i].roles() != role::parameter) continue;
        *work_[sum][k].common.input(i) = parameters.of(sums.parameters.at(inputs[i]), member);
      }
    }
  }
}

double Summer::value(std::size_t sum, const double* state, double t) { return run(sum, state, t, nullptr, 0); }

double Summer::push(std::size_t sum, double* state, double t, double weight) {
  return run(sum, state, t, state, weight);
}

double Summer::run(std::size_t sum, const double* state, double t, double* target, double weight) {
  const Sum& whole = staged_->sums_->all[sum];
  if (whole.place) {
    if (target != nullptr) target[static_cast<std::ptrdiff_t>(*whole.place) + whole.push] += weight;
    return state[*whole.place];
  }

  double total = 0;
  for (std::size_t k = 0; k < whole.nests.size(); ++k) {
    const Nest& nest = whole.nests[k];
    const StagedSums::StagedNest& staged = staged_->nests_[sum][k];
    const std::size_t which = target == nullptr ? 0 : 1;
    Work& work = work_[sum][k];
    Rows& rows = work.rows[which];
    for (std::size_t i = 0; i < staged.common.inputs.size(); ++i) {
      if (staged.common.inputs[i].roles() == role::time) *work.common.input(i) = t;
    }
    work.common.run();
    for (std::size_t i = 0; i < staged.common.outputs.size(); ++i) {
      std::fill_n(rows.inputs + (nest.elements.size() + i) * kMaxLanes, kMaxLanes, *work.common.output(i));
    }
    for (std::size_t i = 0; i < nest.elements.size(); ++i) {
      const Element& element = nest.elements[i];
      work.sources[i] = element.of == Element::Of::state ? state : nullptr;
      if (element.of == Element::Of::parameters) work.sources[i] = arrays_[element.array].data();
    }
    total += run_on_host({nest, work.sources.data(), rows.inputs, rows.outputs.data(), staged.bodies[which].code,
                          rows.evaluator ? &*rows.evaluator : nullptr, target, whole.push, weight});
  }
  return total;
}

}  // namespace contact
