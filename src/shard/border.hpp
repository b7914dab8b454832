// For schedules of many small rounds, where a round must cost what it changes and not the whole
// boundary.
#pragma once

#include "shard/halo.hpp"

namespace motley {

inline bool has_ghost(const Shard& shard, Vertex v) {
  if (shard.links.empty()) return false;
  const auto list = shard.neighbors(v);
  return !list.empty() && (list.front() < shard.first || list.back() >= shard.last);
}

// The owned neighbors of each ghost, which the shard does not store.
class GhostLists {
 public:
  explicit GhostLists(const Shard& shard);

  std::span<const Vertex> operator[](Vertex ghost) const {
    return Lists{offsets_.data(), targets_.data()}[index(ghost)];
  }

 private:
  Vertex index(Vertex ghost) const { return ghost < shard_.first ? ghost : ghost - shard_.owned(); }

  const Shard& shard_;
  Buffer<Offset> offsets_;
  Buffer<Vertex> targets_;
};

struct Change {
  Vertex vertex;  // on the wire, its place among the link's ghosts
  std::uint32_t value;
};

// Collective. Tells the ranks that have these owned vertices as ghosts, and returns what this rank is told.
std::vector<Change> exchange_changes(Comm& comm, const Shard& shard, std::span<const Change> changes);

// Collective. Copies the values of `changed` to their ghosts, and returns this rank's ghosts that got one.
template <class T>
std::vector<Vertex> send_changes(Comm& comm, const Shard& shard, std::span<const Vertex> changed, T* values) {
  if (comm.alone()) return {};
  const auto outgoing = collect<Change>(0, changed.size(), [&](std::size_t i, std::vector<Change>& out) {
    if (has_ghost(shard, changed[i])) out.push_back({changed[i], values[changed[i]]});
  });
  std::vector<Vertex> ghosts;
  for (const Change& change : exchange_changes(comm, shard, outgoing)) {
    values[change.vertex] = static_cast<T>(change.value);
    ghosts.push_back(change.vertex);
  }
  return ghosts;
}

}  // namespace motley
