// How long does an ensemble take to reach a given error, on one thread? Prints a table in Markdown.
// Usage: contact_bench [ERROR [OPTIONS]], where OPTIONS go to every integrator, such as backend=interpreter.
#include <contact/contact.h>
#include <fmt/format.h>

#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <string>

#include "measure.hpp"
#include "odeint.hpp"

namespace bench {
namespace {

constexpr std::array kSchemes{"blanes_moan_srkn6b",
                              "blanes_moan_s6",
                              "blanes_moan_srkn11b",
                              "blanes_moan_srkn14a",
                              "blanes_moan_s10",
                              "sofroniou_spaletta_s13odr6",
                              "bce_a17",
                              "bce_a18",
                              "bce_a19",
                              "bce_b17",
                              "kahan_li_s17odr8a",
                              "sofroniou_spaletta_s21odr8",
                              "sofroniou_spaletta_s35odr10"};

void check(contact_status status) {
  if (status != CONTACT_OK) throw std::runtime_error(contact_last_error());
}

// libcontact as a user has it: from the formula, through the C interface.
template <class Workload>
class Contestant {
 public:
  explicit Contestant(const std::string& options) {
    contact_hamiltonian* hamiltonian = nullptr;
    contact_integrator* integrator = nullptr;
    contact_ensemble* ensemble = nullptr;
    contact_status status = CONTACT_OK;
    integrator_seconds = seconds_for([&] {
      check(contact_hamiltonian_create(Workload::kSize / 2, &hamiltonian));
      check(contact_hamiltonian_add_formula(hamiltonian, Workload::kFormula, nullptr));
      status = contact_integrator_create(hamiltonian, options.c_str(), &integrator);
    });
    contact_hamiltonian_free(hamiltonian);
    if (status == CONTACT_ERROR_OPTION && options.rfind("scheme=", 0) == 0) return;  // an RKN scheme that does not fit
    check(status);
    ensemble_seconds =
        seconds_for([&] { check(contact_ensemble_create(integrator, kMembers, "threads=1", &ensemble)); });
    contact_integrator_free(integrator);
    ensemble_.reset(ensemble);
  }

  bool fits() const { return ensemble_ != nullptr; }

  std::vector<double> states(double effort) {
    const auto steps = static_cast<int64_t>(effort);
    std::vector<double> z = starts_;
    const auto length = static_cast<int64_t>(z.size());
    double t = 0;
    check(contact_ensemble_set_states(ensemble_.get(), t, z.data(), length));
    if (contact_ensemble_step(ensemble_.get(), kEndTime / static_cast<double>(steps), steps) != CONTACT_OK) return {};
    check(contact_ensemble_get_states(ensemble_.get(), &t, z.data(), length));
    return z;
  }

  double integrator_seconds = 0;
  double ensemble_seconds = 0;

 private:
  std::vector<double> starts_ = starts<Workload>();
  std::unique_ptr<contact_ensemble, decltype(&contact_ensemble_free)> ensemble_{nullptr, contact_ensemble_free};
};

struct Result {
  double seconds = kInfinity;
  double effort = 0;
};

template <class Run>
Result time_to_reach(double target, const std::vector<double>& reference, double least, double most, Run run) {
  const double effort = least_effort(least, most, [&](double e) { return error_of(run(e), reference) <= target; });
  if (effort == kInfinity) return {};
  [[maybe_unused]] volatile double sink = 0;  // keeps an inlined run from being dropped
  return {best_seconds([&] { sink = run(effort).back(); }), effort};
}

struct SpeedUps {
  double best;
  double by_default;
};

template <class Workload>
SpeedUps compare(double target, const std::string& options) {
  const std::vector<double> reference = reference_states<Workload>();
  const auto ours = [&](Contestant<Workload>& contestant) {
    return time_to_reach(target, reference, 40, 1e5, [&](double steps) { return contestant.states(steps); });
  };

  Contestant<Workload> with_defaults(options);
  const Result by_default = ours(with_defaults);
  Result best = by_default;
  std::string best_scheme = "the default";
  for (const char* scheme : kSchemes) {
    Contestant<Workload> contestant(fmt::format("scheme={} {}", scheme, options));
    const Result result = contestant.fits() ? ours(contestant) : Result{};
    if (result.seconds >= best.seconds) continue;
    best = result;
    best_scheme = fmt::format("`{}`", scheme);
  }
  // The steps of a method of order 8 grow as tolerance^(−1/8).
  const Result peer = time_to_reach(target, reference, 2, 150,
                                    [](double effort) { return odeint_states<Workload>(std::pow(effort, -8)); });

  const SpeedUps speed_ups{peer.seconds / best.seconds, peer.seconds / by_default.seconds};
  fmt::print("| {} | {:.1f} | {:.2f} | {}, {:.0f} | {:.1f} | {:.1f} | {:.0f} + {:.0f} |\n", Workload::kName,
             1e3 * peer.seconds, 1e3 * best.seconds, best_scheme, std::floor(best.effort), speed_ups.best,
             speed_ups.by_default, 1e3 * with_defaults.integrator_seconds, 1e3 * with_defaults.ensemble_seconds);
  return speed_ups;
}

void run(double target, const std::string& options) {
  if (!(target > 0)) throw std::runtime_error("usage: contact_bench [ERROR [OPTIONS]]");
  fmt::print("{} members to t = {}, at error {:g}, on one thread\n\n", kMembers, kEndTime, target);
  fmt::print(
      "| Workload | Boost.odeint, ms | libcontact, ms | Best scheme, steps | Speed-up | With the default scheme "
      "| Integrator + ensemble set-up, ms |\n|---|--:|--:|---|--:|--:|--:|\n");
  const std::array results{compare<Duffing>(target, options), compare<Pendulum>(target, options),
                           compare<Well>(target, options), compare<Kepler>(target, options)};
  SpeedUps mean{1, 1};
  for (const SpeedUps& result : results) {
    mean.best *= std::pow(result.best, 1.0 / results.size());
    mean.by_default *= std::pow(result.by_default, 1.0 / results.size());
  }
  fmt::print("| geometric mean | | | | {:.1f} | {:.1f} | |\n", mean.best, mean.by_default);
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  try {
    bench::run(argc > 1 ? std::strtod(argv[1], nullptr) : 1e-7, argc > 2 ? argv[2] : "");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
