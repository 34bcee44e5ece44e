#include "backend/sums/passes.hpp"

#include <algorithm>
#include <array>

#include "backend/sums/for_host.hpp"

namespace contact {
namespace {

// The part of a run that lies in one block.
struct Segment {
  const std::ptrdiff_t* starts;
  std::ptrdiff_t done;  // terms of the run before it
  std::ptrdiff_t count;
  std::size_t lane;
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

[[gnu::always_inline]] inline void scatter(const double* __restrict row, std::ptrdiff_t stride, std::ptrdiff_t count,
                                           double* __restrict to) {
  if (stride == 0) {
    double total = 0;
#pragma omp simd reduction(+ : total)
    for (std::ptrdiff_t k = 0; k < count; ++k) total += row[k];
    *to += total;
  } else if (stride == 1) {
    for (std::ptrdiff_t k = 0; k < count; ++k) to[k] += row[k];
  } else {
    for (std::ptrdiff_t k = 0; k < count; ++k) to[k * stride] += row[k];
  }
}

[[gnu::always_inline]] inline void run_block(PassRunner::Rows& rows, double* to, const Segment* first,
                                             const Segment* last) {
  const Pass& pass = *rows.pass;
  const std::vector<Element>& elements = pass.runs->elements;
  for (const Segment* segment = first; segment != last; ++segment) {
    for (std::size_t i = 0; i < rows.sources.size(); ++i) {
      const auto [element, values] = rows.sources[i];
      const std::ptrdiff_t stride = elements[element].stride;
      gather(values, segment->starts[element] + segment->done * stride, stride, segment->count,
             rows.inputs + i * kMaxLanes + segment->lane);
    }
  }
  if (rows.code != nullptr) {
    rows.code(rows.inputs, nullptr);
  } else {
    rows.evaluator->run(nullptr);
  }
  const double* const* pushed = rows.outputs.data() + pass.totals.targets.size();
  for (const Segment* segment = first; segment != last; ++segment) {
    for (std::size_t i = 0; i < pass.pushes.size(); ++i) {
      const Pass::Push& push = pass.pushes[i];
      const std::ptrdiff_t stride = elements[push.element].stride;
      scatter(pushed[i] + segment->lane, stride, segment->count,
              to + push.base + (push.shift + segment->starts[push.element] + segment->done * stride));
    }
  }
}

// Each lane adds up its own terms, and the lanes are added in pairs at the end.
[[gnu::always_inline]] inline void run_terms(PassRunner::Rows* rows, double* to) {
  const Runs& runs = *rows->pass->runs;
  const std::vector<std::size_t>& targets = rows->pass->totals.targets;
  std::fill(rows->totals.begin(), rows->totals.end(), 0);
  std::array<Segment, kMaxLanes> segments;
  std::size_t run = 0;
  std::size_t done = 0;
  while (run < runs.lengths.size()) {
    Segment* last = segments.data();
    std::size_t used = 0;
    while (used < kMaxLanes && run < runs.lengths.size()) {
      const std::size_t count = std::min(kMaxLanes - used, runs.lengths[run] - done);
      *last++ = {runs.starts.data() + run * runs.elements.size(), static_cast<std::ptrdiff_t>(done),
                 static_cast<std::ptrdiff_t>(count), used};
      used += count;
      done = done + count == runs.lengths[run] ? 0 : done + count;
      if (done == 0) ++run;
    }
    run_block(*rows, to, segments.data(), last);
    for (std::size_t i = 0; i < targets.size(); ++i) {
      scatter(rows->outputs[i], 1, static_cast<std::ptrdiff_t>(used), &rows->totals[i * kMaxLanes]);
    }
  }
  for (std::size_t i = 0; i < targets.size(); ++i) {
    double* totals = &rows->totals[i * kMaxLanes];
    for (std::size_t half = kMaxLanes / 2; half > 0; half /= 2) {
      for (std::size_t lane = 0; lane < half; ++lane) totals[lane] += totals[half + lane];
    }
    to[targets[i]] = totals[0];
  }
}

}  // namespace

ArrayValues::ArrayValues(const ParameterArrays& arrays) : arrays_(&arrays) {
  for (const std::vector<std::size_t>& array : arrays) values_.emplace_back(array.size());
}

void ArrayValues::load(const ParameterValues& parameters, std::size_t member) {
  const auto value_of = [&](std::size_t index) { return index == Sums::kUnused ? 0 : parameters.of(index, member); };
  for (std::size_t i = 0; i < values_.size(); ++i) {
    std::transform((*arrays_)[i].begin(), (*arrays_)[i].end(), values_[i].begin(), value_of);
  }
}

PassRunner::PassRunner(const Pass& pass, const PassBody& body, const ArrayValues& arrays)
    : arrays_(&arrays), common_(body.common), rows_{&pass, body.code, {}, {}, nullptr, {}, {}, {}} {
  for (const Expr symbol : body.operands) {
    const auto is_meant = [symbol](const Pass::Operand& operand) { return operand.symbol == symbol; };
    operands_.push_back(*std::find_if(pass.operands.begin(), pass.operands.end(), is_meant));
    rows_.sources.push_back({operands_.back().element, nullptr});
  }
  const std::size_t inputs = body.tape.inputs.size();
  const std::size_t outputs = body.tape.outputs.size();
  if (body.code == nullptr) {
    rows_.evaluator.emplace(body.tape);
    if (inputs > 0) rows_.inputs = rows_.evaluator->input(0);
  } else {
    rows_.memory.assign((inputs + outputs) * kMaxLanes, 1.0);
    rows_.inputs = rows_.memory.data();
  }
  for (std::size_t i = 0; i < outputs; ++i) {
    rows_.outputs.push_back(rows_.evaluator ? rows_.evaluator->output(i) : rows_.inputs + (inputs + i) * kMaxLanes);
  }
  rows_.totals.resize(pass.totals.targets.size() * kMaxLanes);
}

void PassRunner::run(const double* from, double* to, CallTimes times) {
  common_.run(from, times);
  for (std::size_t i = 0; i < common_.size(); ++i) {
    std::fill_n(rows_.inputs + (operands_.size() + i) * kMaxLanes, kMaxLanes, common_[i]);
  }
  for (std::size_t i = 0; i < operands_.size(); ++i) {
    const Element::Of of = rows_.pass->runs->elements[operands_[i].element].of;
    if (of == Element::Of::state) rows_.sources[i].values = from + operands_[i].source;
    if (of == Element::Of::parameters) rows_.sources[i].values = arrays_->data(operands_[i].source);
  }
  run_for_host<run_terms>(&rows_, to);
}

}  // namespace contact
