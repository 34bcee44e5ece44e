// What every kind of step program offers once it is ready to run. The rest of the library sees only these interfaces.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "backend/execute/tables.hpp"
#include "backend/tape/block.hpp"
#include "symbolic/collocation_program.hpp"
#include "symbolic/procedure.hpp"

namespace contact {

enum class Backend : std::uint8_t {
  automatic,  // machine code where it can be had in good time, and else the interpreter
  preferred,  // machine code where it can be had at all, and else the interpreter
  jit,
  interpreter,
};

// The memory with which one thread runs a kernel. A Stepper drives it. After it is made, it allocates nothing.
class Engine {
 public:
  using Code = void (*)(const Block*);

  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  // A block that points to the engine's tables, and has no state yet.
  virtual Block block() = 0;

  // The timed table has room for max_steps() steps, with timed_entries() values for each. A step that does not depend
  // on time needs none.
  virtual std::size_t max_steps() const = 0;
  virtual std::size_t timed_entries() const = 0;

  // Call this before the first run, and whenever h has changed. `is_new` says whether the parameters may have too.
  virtual void set_step(double h, const ParameterValues& parameters, bool is_new) = 0;

  // members[lane] is the index of the member in each lane, which gives it the values of its own parameters.
  virtual void set_members(double h, const ParameterValues& parameters, const std::size_t* members) = 0;

  // Fills the timed table for the steps that begin at these times.
  virtual void set_times(double h, const double* times, std::size_t steps) = 0;

  // Takes the steps of the block. The lanes from `used` on are spare.
  virtual void run(const Block& block, std::size_t used) = 0;

  // Machine code that does all that run() does, or null. Calling it directly saves time in a call of a single step.
  virtual Code plain_code() const { return nullptr; }

  // What stopped the lane in the last run, if a procedure did.
  virtual const Fault& fault(std::size_t lane) const = 0;
};

// Where the last step of some lanes can be read. Each pointer is to a row with a value for each of those lanes.
struct StepRows {
  std::size_t lanes = 0;
  std::vector<const double*> before;  // the kept slots at the start of the step
  std::vector<const double*> after;
  std::vector<const double*> parameters;
  const double* t = nullptr;  // the time at the start
  const double* h = nullptr;
};

// The memory with which one thread lets a kernel choose its own steps. Each lane holds a trajectory with its own time
// and step size. symbolic/collocation_program.hpp says what the ports mean.
class Pilot {
 public:
  Pilot() = default;
  Pilot(const Pilot&) = delete;
  Pilot& operator=(const Pilot&) = delete;
  virtual ~Pilot() = default;

  virtual std::size_t lanes() const = 0;
  virtual double get(Port port, std::size_t lane) const = 0;
  virtual void set(Port port, std::size_t lane, double value) = 0;
  virtual void set_parameters(std::size_t lane, const std::vector<double>& values) = 0;
  virtual void set_kept(std::size_t lane, const double* slots) = 0;

  // The number of equal parts of a step.
  virtual std::size_t parts() const = 0;

  // Reads the kept slots as they are now, and as they were at the start of each part of the lane's last step.
  virtual void get_kept(std::size_t lane, double* now, double* before) const = 0;
  virtual void get_noise(std::size_t lane, double* noise) const = 0;

  // The number of kept slots.
  virtual std::size_t slots() const = 0;

  // The rows of all the lanes, in groups. They stay valid for as long as the pilot exists.
  virtual std::vector<StepRows> rows() = 0;

  // Attempts a step in all live lanes, and returns whether any of them has halted. Some lane must be live.
  virtual bool attempt() = 0;
};

// Something that may be able to choose its own steps. It never changes, so threads share it.
class PilotSource {
 public:
  PilotSource() = default;
  PilotSource(const PilotSource&) = delete;
  PilotSource& operator=(const PilotSource&) = delete;
  virtual ~PilotSource() = default;

  // Null if it cannot. This object must outlive the pilot.
  virtual std::unique_ptr<Pilot> start_pilot() const { return nullptr; }

  // The cost of a step and the back end, one line for each.
  virtual std::string describe() const = 0;
};

// A step program made ready for one back end and one layout of members. It never changes, so threads share it.
class Kernel : public PilotSource, public std::enable_shared_from_this<Kernel> {
 public:
  // The number of kept slots of each member, and the number of members that take a step together.
  virtual std::size_t kept() const = 0;
  virtual std::size_t lanes() const = 0;

  // The kernel must outlive the engine.
  virtual std::unique_ptr<Engine> start() const = 0;

  // From the kernel of one trajectory, that of its ensembles. `varying` says for each parameter whether it differs
  // between the members. The back end stays the same, so that no member's result depends on which parameters vary.
  virtual std::shared_ptr<const Kernel> widened(const std::vector<bool>& varying) const = 0;
};

// Takes single steps with nothing compiled. It is slow, and it sees where a step fails and why.
class Replay {
 public:
  struct Failure {
    std::size_t routine;
    Fault fault;  // it names no procedure if the routine's own arithmetic failed
  };

  Replay() = default;
  Replay(const Replay&) = delete;
  Replay& operator=(const Replay&) = delete;
  virtual ~Replay() = default;

  // One step from the time t, on the kept slots. After a failure they hold what the failing call was given.
  virtual std::optional<Failure> step(std::vector<double>& kept, const std::vector<double>& parameters, double t,
                                      double h) = 0;
};

// Whether a kernel got machine code, and the name of its back end for people to read.
struct BackendChoice {
  bool is_compiled = false;
  std::string text = "interpreter";
};

// Calls `compile`, unless the back end that was asked for or the number of operations rules it out. A failure to
// compile is an error only for Backend::jit.
BackendChoice try_to_compile(Backend asked, std::size_t operations, const std::function<void()>& compile);

// The back end for the ensembles of a kernel, which must be of the same kind as the kernel's own.
Backend backend_for_ensemble(Backend asked, const BackendChoice& of_kernel);

// For describe: a cost in words, and the line for the cost of one iteration of a procedure.
std::string to_text(const Cost& cost);
std::string iteration_line(const Procedure& procedure, const Cost& cost);

}  // namespace contact
