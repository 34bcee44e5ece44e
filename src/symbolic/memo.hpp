// The hash map in which a pass over the graph keeps a value for each node. Entries cannot be removed or listed, so the
// map needs no allocation for each entry. With std::unordered_map, those allocations take a third of the time of
// planning.
#pragma once

#include <cstdint>
#include <deque>
#include <initializer_list>
#include <stdexcept>
#include <utility>
#include <vector>

namespace contact {

// A pointer to an entry stays valid as the map grows. Keys whose hashes differ only in the last three bits get
// neighbouring slots, so consecutive nodes share a cache line.
template <class Key, class Value, class Hash>
class Memo {
 public:
  using Entry = std::pair<Key, Value>;

  Memo() = default;
  Memo(std::initializer_list<Entry> entries) {
    for (const Entry& entry : entries) emplace(entry.first, entry.second);
  }

  const Entry* end() const { return nullptr; }

  const Entry* find(const Key& key) const {
    const std::uint32_t number = slots_.empty() ? 0 : slots_[place_of(key, hash_of(key))].number;
    return number == 0 ? end() : &entries_[number - 1];
  }

  std::size_t count(const Key& key) const { return find(key) == end() ? 0 : 1; }

  const Value& at(const Key& key) const {
    if (const Entry* entry = find(key)) return entry->second;
    throw std::out_of_range("a pass over the graph has missed a node");
  }

  // Returns the entry of the key, and whether it is new. An entry that exists already keeps its value.
  std::pair<Entry*, bool> emplace(const Key& key, Value value = {}) {
    if (2 * entries_.size() >= slots_.size()) grow();
    const std::uint32_t hash = hash_of(key);
    Slot& slot = slots_[place_of(key, hash)];
    if (slot.number != 0) return {&entries_[slot.number - 1], false};
    entries_.emplace_back(key, std::move(value));
    slot = {hash, static_cast<std::uint32_t>(entries_.size())};
    return {&entries_.back(), true};
  }

  Value& operator[](const Key& key) { return emplace(key).first->second; }

  std::size_t size() const { return entries_.size(); }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t number = 0;  // the number of the entry, from 1, or 0 if the slot is empty
  };

  static std::uint32_t hash_of(const Key& key) {
    const std::uint64_t hash = Hash()(key);
    return static_cast<std::uint32_t>((hash >> 3U) * 0x9E3779B97F4A7C15U >> 32U << 3U | (hash & 7U));
  }

  // Searches from the slot of the hash for the first slot that is empty or that `holds` accepts.
  template <class Holds>
  std::size_t probe(std::uint32_t hash, Holds holds) const {
    constexpr std::size_t kStride = 9;  // leaves a full group of eight at once, and is odd, so it reaches every slot
    std::size_t place = hash & (slots_.size() - 1);
    while (slots_[place].number != 0 && !holds(slots_[place])) place = (place + kStride) & (slots_.size() - 1);
    return place;
  }

  std::size_t place_of(const Key& key, std::uint32_t hash) const {
    return probe(hash, [&](Slot slot) { return slot.hash == hash && entries_[slot.number - 1].first == key; });
  }

  void grow() {
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(slots_.empty() ? 32 : 2 * slots_.size()))) {
      if (slot.number != 0) slots_[probe(slot.hash, [](Slot /*other*/) { return false; })] = slot;
    }
  }

  std::deque<Entry> entries_;
  std::vector<Slot> slots_;  // at most half full
};

}  // namespace contact
