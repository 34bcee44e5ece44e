// Moves the members of an ensemble that choose their own steps, on threads.
#pragma once

#include <cfenv>
#include <deque>
#include <string>

#include "run/members/members.hpp"

namespace contact {

class VariableMembers {
 public:
  // The method has a tolerance.
  VariableMembers(const std::shared_ptr<const Method>& method, const ParameterValues& parameters, std::size_t threads);

  // Takes the running members to the goal. A member that fails gets its status, and the others go on. Returns a message
  // about samples that failed, or "". Throws if the progress callback cancels.
  std::string travel(Members& members, const ParameterValues& parameters, const Goal& goal, const Progress& progress,
                     const std::fenv_t& of_host);

 private:
  // About the member with the least index that it has been told of. So it does not depend on the threads.
  struct FirstMessage {
    void keep(std::size_t of_member, const std::string& text);

    std::size_t member = 0;
    std::string message;
  };

  // What one thread has. Its parameters are those of the member that it is moving.
  struct Hand {
    Hand(const std::shared_ptr<const Method>& method, const ParameterValues& all);

    // Returns whether the member is still on its way.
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
