// The part of a checkpoint that holds the events with their log, and what is tracked.
#pragma once

#include <deque>
#include <vector>

#include "checkpoint/file.hpp"
#include "run/members/members.hpp"

namespace contact {

// Whether format 1 knows all the options of these events.
bool are_plain(const std::vector<Event>& events);

void write_events(CheckpointWriter& file, const std::vector<Event>& events, const std::deque<Zero>& zeros);
void read_events(CheckpointReader& file, const Method& method, std::vector<Event>& events, std::deque<Zero>& zeros);

void write_variations(CheckpointWriter& file, const Variations& variations, const Graph& graph);
Variations read_variations(CheckpointReader& file, const Method& method, const Parameters& parameters);

// All of that for an ensemble, with the marks, the variations and the zeros of its members.
void write_study(CheckpointWriter& file, const Study& study, const Members& members, const Graph& graph);
Study read_study(CheckpointReader& file, const Method& method, const Parameters& parameters, Members& members);

}  // namespace contact
