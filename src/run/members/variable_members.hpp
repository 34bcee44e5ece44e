// Advances an ensemble with variable steps. Each member chooses its own steps. If the kernel does that, the members
// share its vector lanes, and a lane whose member has arrived gets the next one. Otherwise each thread moves one member
// at a time.
#pragma once

#include <atomic>
#include <cfenv>
#include <deque>
#include <string>

#include "run/members/attendant.hpp"

namespace contact {

class VariableMembers {
 public:
  // The method must have a tolerance.
  VariableMembers(const std::shared_ptr<const Method>& method, const Study& study, std::size_t threads);

  // Takes the running members to the goal. A member that fails gets its status, and the others go on. Returns a message
  // if some samples have failed, and else "". Throws if the progress callback cancels the call.
  std::string travel(Members& members, const ParameterValues& parameters, const Goal& goal, const Progress& progress,
                     const std::fenv_t& of_host);

 private:
  // What the threads share in one round of the work.
  struct Round {
    Members& members;
    const ParameterValues& parameters;
    const Goal& goal;
    std::vector<std::size_t> next_samples;  // for each member; empty if there are no samples
    std::atomic<std::size_t> next_member{0};
    std::size_t end = 0;    // of the members of this round
    std::size_t steps = 0;  // the most that each member takes
  };

  // The working memory of one thread.
  struct Hand {
    Hand(const std::shared_ptr<const Method>& method, const Study& study);

    // Moves members until none is left in this round. Returns how many of them are still on the way.
    std::size_t work(Round& round) noexcept;
    std::size_t work_in_lanes(Round& round);
    bool run_lanes() noexcept;
    bool land(Round& round, std::size_t lane, bool has_memory);
    bool fill_lane(Round& round, std::size_t lane);

    // Calls move(traveller), which returns an Arrival. If that throws, the member has failed. Returns whether the
    // member is still on the way.
    template <class Move>
    bool attend(Round& round, std::size_t member, Move move) noexcept;

    struct Lane {
      std::size_t member = 0;
      std::size_t steps = 0;  // that it may still take in this round
    };

    Attendant attendant;
    VariableRun run;
    std::optional<Cruise> cruise;
    std::vector<Lane> lanes;
    std::optional<Observer> observer;
    FirstMessage sample_failure;
  };

  // Moves their zeros to the log, and returns the message of their first failure, or "".
  std::string collect_from_hands(Members& members);

  std::deque<Hand> hands_;
};

}  // namespace contact
