// Advances an ensemble with variable steps. Each member chooses its own steps, so the members cannot share SIMD
// vectors. Each thread moves one member at a time.
#pragma once

#include <cfenv>
#include <deque>
#include <string>

#include "run/members/members.hpp"

namespace contact {

class VariableMembers {
 public:
  // The method must have a tolerance.
  VariableMembers(const std::shared_ptr<const Method>& method, const ParameterValues& parameters, std::size_t threads);

  // Takes the running members to the goal. A member that fails gets its status, and the others go on. Returns a message
  // if some samples have failed, and else "". Throws if the progress callback cancels the call.
  std::string travel(Members& members, const ParameterValues& parameters, const Goal& goal, const Progress& progress,
                     const std::fenv_t& of_host);

 private:
  // Keeps the message of the member with the lowest index, so that the result does not depend on the timing of the
  // threads.
  struct FirstMessage {
    void keep(std::size_t of_member, const std::string& text);

    std::size_t member = 0;
    std::string message;
  };

  // The working memory of one thread. `parameters` holds the values for the member that the thread is moving.
  struct Hand {
    Hand(const std::shared_ptr<const Method>& method, const ParameterValues& all);

    // Takes at most `steps` steps with the member. Returns true if it has neither arrived nor failed.
    bool move(Members& members, std::size_t member, const ParameterValues& all, const Goal& goal,
              std::size_t& next_sample, std::size_t steps) noexcept;

    ParameterValues parameters;
    VariableRun run;
    std::optional<Observer> observer;
    FirstMessage failure;
    FirstMessage sample_failure;
  };

  std::string first_of(FirstMessage Hand::*kind) const;

  std::deque<Hand> hands_;
};

}  // namespace contact
