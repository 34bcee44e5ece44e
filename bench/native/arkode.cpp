// SUNDIALS ARKODE's explicit stepper, with Fehlberg 7(8) and its PI controller.
//
// A step has a large fixed cost, so several members form one system. Debian's vector operations are not optimised, so
// those that a step uses are replaced, through the table that SUNDIALS provides for that.
#include <arkode/arkode_erkstep.h>
#include <nvector/nvector_serial.h>

#include <algorithm>

#include "equations.hpp"

namespace {

template <class Element>
void fill(N_Vector result, Element element) {
  double* values = NV_DATA_S(result);
  const sunindextype length = NV_LENGTH_S(result);
#pragma omp simd
  for (sunindextype i = 0; i < length; ++i) values[i] = element(i);
}

void scale(double a, N_Vector x, N_Vector result) {
  fill(result, [a, xs = NV_DATA_S(x)](sunindextype i) { return a * xs[i]; });
}

void linear_sum(double a, N_Vector x, double b, N_Vector y, N_Vector result) {
  fill(result, [a, b, xs = NV_DATA_S(x), ys = NV_DATA_S(y)](sunindextype i) { return a * xs[i] + b * ys[i]; });
}

int linear_combination(int count, double* weights, N_Vector* vectors, N_Vector result) {
  scale(weights[0], vectors[0], result);
  for (int k = 1; k < count; ++k) {
    if (weights[k] != 0) linear_sum(1, result, weights[k], vectors[k], result);
  }
  return 0;
}

double weighted_norm(N_Vector x, N_Vector weights) {
  const double* xs = NV_DATA_S(x);
  const double* ws = NV_DATA_S(weights);
  const sunindextype length = NV_LENGTH_S(x);
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (sunindextype i = 0; i < length; ++i) sum += (xs[i] * ws[i]) * (xs[i] * ws[i]);
  return std::sqrt(sum / static_cast<double>(length));
}

int error_weights(N_Vector z, N_Vector weights, void* user) {
  const double tolerance = *static_cast<const double*>(user);
  fill(weights, [tolerance, zs = NV_DATA_S(z)](sunindextype i) { return 1 / (tolerance * (1 + std::abs(zs[i]))); });
  return 0;
}

template <class Equations>
int rates(double t, N_Vector z, N_Vector rate, void* /*user*/) {
  const auto length = static_cast<std::size_t>(NV_LENGTH_S(z));
  for (std::size_t i = 0; i < length; i += Equations::kSize) Equations::rates(t, NV_DATA_S(z) + i, NV_DATA_S(rate) + i);
  return 0;
}

class Solver {
 public:
  Solver(ARKRhsFn system, int64_t size, double* z, double tolerance) : system_(system), tolerance_(tolerance) {
    SUNContext_Create(nullptr, &context_);
    state_ = N_VMake_Serial(static_cast<sunindextype>(size), z, context_);
    state_->ops->nvscale = scale;
    state_->ops->nvlinearsum = linear_sum;
    state_->ops->nvlinearcombination = linear_combination;
    state_->ops->nvwrmsnorm = weighted_norm;
    memory_ = ERKStepCreate(system, 0, state_, context_);
    ERKStepSetErrFile(memory_, nullptr);
    ERKStepSetUserData(memory_, &tolerance_);
    ERKStepWFtolerances(memory_, error_weights);
    ERKStepSetTableNum(memory_, ARKODE_FEHLBERG_13_7_8);
    ERKStepSetAdaptivityMethod(memory_, ARK_ADAPT_PI, 1, 0, nullptr);
    ERKStepSetFixedStepBounds(memory_, 1, 1);
    ERKStepSetMaxNumSteps(memory_, 100'000);
    ERKStepSetMaxErrTestFails(memory_, 100);
    ERKStepSetInitStep(memory_, 0.1);
  }

  ~Solver() {
    ERKStepFree(&memory_);
    N_VDestroy(state_);
    SUNContext_Free(&context_);
  }

  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  bool integrate(double* z, double t_end) {
    double t = 0;
    N_VSetArrayPointer(z, state_);
    // With a stop time the last step ends on t_end, so that the interpolant, of a lower order, is not used.
    return ERKStepReInit(memory_, system_, t, state_) >= 0 && ERKStepSetStopTime(memory_, t_end) >= 0 &&
           ERKStepEvolve(memory_, t_end, state_, &t, ARK_NORMAL) >= 0;
  }

 private:
  ARKRhsFn system_;
  double tolerance_;
  SUNContext context_ = nullptr;
  N_Vector state_ = nullptr;
  void* memory_ = nullptr;
};

}  // namespace

double bench_arkode(const char* workload, double t_end, double tolerance, double* z, int64_t length) {
  return bench::with_equations(workload, [&](auto equations) {
    using Equations = decltype(equations);
    constexpr int64_t kMembers = Equations::kSize < 8 ? 64 : 4;  // whose stages fit the first cache
    const int64_t size = std::min(length, kMembers * int64_t{Equations::kSize});
    if (length % size != 0) return bench::kFailed;
    Solver solver(rates<Equations>, size, z, tolerance);
    return bench::seconds_for([&] {
      for (double* group = z; group != z + length; group += size) {
        if (!solver.integrate(group, t_end)) return false;
      }
      return true;
    });
  });
}
