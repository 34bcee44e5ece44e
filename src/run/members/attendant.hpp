// Lets one thread treat the members of an ensemble, one at a time, as an integrator treats its trajectory. So events
// and tracking are written once, for a single trajectory.
#pragma once

#include <optional>
#include <string>

#include "error/error.hpp"
#include "run/members/members.hpp"

namespace contact {

// Keeps the message of the member with the lowest index, so that the result does not depend on the timing of the
// threads.
struct FirstMessage {
  void keep(std::size_t of_member, const std::string& text);

  // The message with the number of its member, or "" if there is none.
  std::string text() const { return message.empty() ? "" : about_member(member, message); }

  std::size_t member = 0;
  std::string message;
};

class Attendant {
 public:
  Attendant(const Method& method, const Study& study);
  Attendant(const Attendant&) = delete;
  Attendant& operator=(const Attendant&) = delete;

  // Turns to a member, and takes its parameters, marks and variations. Returns whether the parameters differ from those
  // of the member before.
  bool turn_to(Members& members, const ParameterValues& all, std::size_t member) noexcept;

  // Calls move(), and then gives the present member its new marks and variations. If move() throws, the member has
  // failed, and gets its status. Returns whether it succeeded.
  template <class Move>
  bool attend(Members& members, Move move) noexcept {
    const std::size_t logged = events.log.size();
    contact_status status = CONTACT_ERROR_MEMORY;
    try {
      try {
        move();
        status = CONTACT_OK;
      } catch (const Error& error) {
        status = error.status();
        failure.keep(member_, error.what());
      }
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): memory has run out, and the status says so
    }
    give_back(members, logged);
    if (status != CONTACT_OK) members.status[member_] = status;
    return status == CONTACT_OK;
  }

  // Moves the zeros that this thread has found to the log of the members.
  void hand_in_zeros(Members& members);

  Sensitivity* tracked() { return sensitivity_ ? &*sensitivity_ : nullptr; }
  const Variations* variations() const { return sensitivity_ ? &sensitivity_->variations() : nullptr; }

  ParameterValues parameters;  // of the present member
  Events events;
  FirstMessage failure;

 private:
  void give_back(Members& members, std::size_t first_new_zero) noexcept;

  std::optional<Sensitivity> sensitivity_;
  std::size_t member_ = 0;
};

}  // namespace contact
