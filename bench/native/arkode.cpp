// SUNDIALS ARKODE's explicit stepper with Fehlberg 7(8), member by member, with one solver for all.
#include <arkode/arkode_erkstep.h>
#include <nvector/nvector_serial.h>

#include "equations.hpp"

namespace {

template <class Equations>
int rates(double t, N_Vector z, N_Vector rate, void* /*user*/) {
  Equations::rates(t, NV_DATA_S(z), NV_DATA_S(rate));
  return 0;
}

class Solver {
 public:
  Solver(ARKRhsFn system, sunindextype size, double* z, double tolerance) : system_(system) {
    SUNContext_Create(nullptr, &context_);
    state_ = N_VMake_Serial(size, z, context_);
    N_VEnableFusedOps_Serial(state_, SUNTRUE);
    memory_ = ERKStepCreate(system, 0, state_, context_);
    ERKStepSetErrFile(memory_, nullptr);
    ERKStepSetTableNum(memory_, ARKODE_FEHLBERG_13_7_8);
    ERKStepSStolerances(memory_, tolerance, tolerance);
    ERKStepSetMaxNumSteps(memory_, 1'000'000);
    ERKStepSetInitStep(memory_, 0.1);
  }

  ~Solver() {
    ERKStepFree(&memory_);
    N_VDestroy(state_);
    SUNContext_Free(&context_);
  }

  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  bool integrate(double* member, double t_end) {
    double t = 0;
    N_VSetArrayPointer(member, state_);
    // With a stop time the last step ends on t_end, so that the interpolant, of a lower order, is not used.
    return ERKStepReInit(memory_, system_, t, state_) >= 0 && ERKStepSetStopTime(memory_, t_end) >= 0 &&
           ERKStepEvolve(memory_, t_end, state_, &t, ARK_NORMAL) >= 0;
  }

 private:
  ARKRhsFn system_;
  SUNContext context_ = nullptr;
  N_Vector state_ = nullptr;
  void* memory_ = nullptr;
};

}  // namespace

double bench_arkode(const char* workload, double t_end, double tolerance, double* z, int64_t length) {
  return bench::with_equations(workload, [&](auto equations) {
    using Equations = decltype(equations);
    Solver solver(rates<Equations>, Equations::kSize, z, tolerance);
    return bench::seconds_for([&] {
      for (double* member = z; member != z + length; member += Equations::kSize) {
        if (!solver.integrate(member, t_end)) return false;
      }
      return true;
    });
  });
}
