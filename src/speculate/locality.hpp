// How near neighbors' ids are, and where a graph with near ids is best cut into blocks. All of it is
// collective, and depends on the global ids alone.
#pragma once

#include <vector>

#include "comm/comm.hpp"
#include "shard/view.hpp"

namespace motley {

// A long block is at least this many times as long as its seam.
inline constexpr GlobalId kLeastSeams = 4;

struct Locality {
  GlobalId reach = 1;    // nine vertices in ten have no lower neighbor further away than this
  bool chained = false;  // most vertices have a neighbor among the few just before them
};

Locality measure_locality(Comm& comm, const View& view);

// The vertex of [begin, end) with the fewest neighbors, then the fewest below it. On a lattice that is the
// corner of a plane, and first fit from there repeats the pattern. Not collective.
struct Corner {
  Vertex vertex;
  std::uint32_t roundness;  // the least is best
};
Corner find_corner(const View& view, Vertex begin, Vertex end);

// Moves each of the ascending cuts but the first up to a corner, by less than `reach`.
void move_cuts_to_corners(Comm& comm, const View& view, std::vector<GlobalId>& cuts, GlobalId reach);

}  // namespace motley
