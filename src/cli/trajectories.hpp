// Trajectories that go on together: that of an integrator, or the members of an ensemble.
#pragma once

#include <contact/contact.hpp>
#include <optional>
#include <string>
#include <vector>

namespace cli {

enum class Status { done, stopped, failed };  // `done` is also that of a member that is still on its way

struct Zeros {
  std::vector<std::int64_t> members;
  std::vector<std::int64_t> events;
  std::size_t width = 0;
  std::vector<double> values;  // `width` for each zero
};

struct Failure {
  std::size_t member;
  contact::Error error;
};

class Trajectories {
 public:
  Trajectories() = default;
  Trajectories(const Trajectories&) = delete;
  Trajectories& operator=(const Trajectories&) = delete;
  virtual ~Trajectories() = default;

  virtual std::size_t count() const = 0;
  virtual void set_progress(contact::Progress progress, const std::string& options) = 0;

  // Samples on the way to `until`, or only advances if there are no times. Returns false if the progress callback has
  // ended the call, and true if every member has arrived, stopped or failed.
  virtual bool go(double until, double h, const std::vector<double>& times, const std::string& formulas,
                  std::vector<double>& values) = 0;

  // Each for one member after another.
  virtual std::vector<double> times() const = 0;
  virtual std::vector<Status> statuses() const = 0;
  virtual std::vector<double> evaluate(const std::string& formulas) const = 0;

  // Empties the log. The zeros of one member are in the order of time.
  virtual Zeros take_zeros() = 0;

  virtual std::string save() const = 0;

  // Of one of the members that have failed.
  std::optional<Failure> failure;
};

class Single final : public Trajectories {
 public:
  explicit Single(contact::Integrator& integrator) : run_(integrator) {}

  std::size_t count() const override { return 1; }
  void set_progress(contact::Progress progress, const std::string& options) override;
  bool go(double until, double h, const std::vector<double>& times, const std::string& formulas,
          std::vector<double>& values) override;
  std::vector<double> times() const override { return {run_.time()}; }
  std::vector<Status> statuses() const override;
  std::vector<double> evaluate(const std::string& formulas) const override { return run_.evaluate(formulas); }
  Zeros take_zeros() override;
  std::string save() const override { return run_.save_to_memory(); }

 private:
  contact::Integrator& run_;
  bool has_stopped_ = false;
};

class Many final : public Trajectories {
 public:
  explicit Many(contact::Ensemble& ensemble) : run_(ensemble) {}

  std::size_t count() const override { return static_cast<std::size_t>(run_.count()); }
  void set_progress(contact::Progress progress, const std::string& options) override;
  bool go(double until, double h, const std::vector<double>& times, const std::string& formulas,
          std::vector<double>& values) override;
  std::vector<double> times() const override { return run_.times(); }
  std::vector<Status> statuses() const override;
  std::vector<double> evaluate(const std::string& formulas) const override { return run_.evaluate(formulas); }
  Zeros take_zeros() override;
  std::string save() const override { return run_.save_to_memory(); }

 private:
  contact::Ensemble& run_;
};

// A member that could not be given its start. Of its one row, only the time is known.
class Unstarted final : public Trajectories {
 public:
  Unstarted(double t, std::size_t row_width, const contact::Error& cause);

  std::size_t count() const override { return 1; }
  void set_progress(contact::Progress /*progress*/, const std::string& /*options*/) override {}
  bool go(double /*until*/, double /*h*/, const std::vector<double>& /*times*/, const std::string& /*formulas*/,
          std::vector<double>& /*values*/) override {
    return true;
  }
  std::vector<double> times() const override { return {row_.front()}; }
  std::vector<Status> statuses() const override { return {Status::failed}; }
  std::vector<double> evaluate(const std::string& /*formulas*/) const override { return row_; }
  Zeros take_zeros() override { return {}; }
  std::string save() const override { return ""; }

 private:
  std::vector<double> row_;
};

}  // namespace cli
