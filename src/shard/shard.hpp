// What one rank holds of the graph: the vertices it owns, their lists, and the ghosts they name.
//
// Each rank owns a run of global ids, and local ids keep the global order:
//
//     [0, first) ghosts of lower ranks   [first, last) owned   [last, size) ghosts of higher ranks
//
// So lists stay sorted, both ends of an edge agree on which is lower, and to the kernel another
// rank is just another block. One process is one shard with no ghosts.
#pragma once

#include <vector>

#include "base/buffer.hpp"
#include "comm/comm.hpp"
#include "graph/lists.hpp"
#include "graph/rows.hpp"

namespace motley {

// A rank that this one shares edges with.
struct Link {
  int rank = 0;
  Vertex first = 0;  // its vertices are the ghosts [first, last)
  Vertex last = 0;
  std::vector<Vertex> shared;  // ascending: the owned vertices that are its ghosts, in its order of them

  Vertex ghosts() const { return last - first; }
};

struct Shard {
  Vertex first = 0;
  Vertex last = 0;
  Vertex size = 0;
  Buffer<Offset> offsets;  // size + 1 entries; a ghost's list is empty, unless the shard is deep
  Buffer<Vertex> targets;

  std::vector<Link> links;        // by ascending rank
  std::vector<Vertex> boundary;   // ascending: the owned vertices that have a ghost neighbor
  std::uint64_t cut_entries = 0;  // how many of `targets` are ghosts

  Ranges ranges;               // the global ids of each rank
  GlobalId base = 0;           // the global id of `first`
  Buffer<GlobalId> ghost_ids;  // the global ids of the lower ghosts, then of the higher

  // A migration renumbers the vertices, keeping the input's order within each rank.
  bool migrated = false;       // the same on all ranks
  Buffer<GlobalId> input_ids;  // if migrated, for every local vertex
  Ranges input_ranges;         // the input ids that each rank read, and will write

  Lists lists() const { return {offsets.data(), targets.data()}; }
  std::span<const Vertex> neighbors(Vertex v) const { return lists()[v]; }
  Vertex degree(Vertex v) const { return lists().degree(v); }
  Vertex owned() const { return last - first; }
  bool owns(Vertex v) const { return v - first < last - first; }
  Offset entries() const { return offsets[size]; }
  GlobalId global_vertices() const { return ranges.total(); }

  GlobalId global_id(Vertex v) const {
    return owns(v) ? base + (v - first) : ghost_ids[v < first ? v : v - owned()];
  }

  // Of a sorted list, only the two ends can tell.
  bool has_ghost(Vertex v) const {
    if (links.empty()) return false;
    const std::span<const Vertex> list = neighbors(v);
    return !list.empty() && (list.front() < first || list.back() >= last);
  }

  // The first local vertex, owned or ghost, whose global id is at least this.
  Vertex local_bound(GlobalId id) const {
    const auto ghosts = std::lower_bound(ghost_ids.begin(), ghost_ids.end(), id) - ghost_ids.begin();
    return static_cast<Vertex>(ghosts + std::clamp(id, base, base + owned()) - base);
  }

  // The id that does not depend on ranks or partition: use it for anything that must repeat.
  GlobalId input_id(Vertex v) const { return migrated ? input_ids[v] : global_id(v); }
};

// The shard that owns this rank's rows, in their memory. Rows are symmetric, so each rank can tell
// alone which of its vertices the others need, and no message is sent.
Shard make_shard(Comm& comm, Rows&& rows);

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

// The distinct ones among some vertices below `size`, in order.
std::vector<Vertex> ascending(std::span<const Vertex> vertices, Vertex size);

}  // namespace motley
