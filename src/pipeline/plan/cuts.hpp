// Where long blocks begin.
#pragma once

#include "shard/shard.hpp"

namespace motley {

// The vertex of [begin, end) with the fewest neighbors, then the fewest below it. On a lattice that is the
// corner of a plane, and first fit from there repeats the pattern. Not collective.
struct Corner {
  Vertex vertex;
  std::uint32_t roundness;  // the least is best
};
Corner find_corner(const Shard& shard, Vertex begin, Vertex end);

// The same for a caller's matrix, whose missing entries blur the corners: the vertex with the fewest nets
// just below its own place.
Vertex find_plane_start(const Task& task, Vertex begin, Vertex end);

// Moves each of the ascending cuts but the first up to a corner, by less than `reach`. They are input ids.
void move_cuts_to_corners(Comm& comm, const Shard& shard, std::vector<GlobalId>& cuts, GlobalId reach);

// Collective. A block for each of this rank's threads that has room for `least` vertices, of equal work. The
// last two cuts of the ranks before come first.
std::vector<GlobalId> cut_for_threads(Comm& comm, const Shard& shard, int threads, GlobalId least,
                                      GlobalId reach);

}  // namespace motley
