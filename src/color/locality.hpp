// How near neighbors' ids are, and where a graph with near ids is best cut into blocks. All of it is
// collective, and depends on the global ids alone.
#pragma once

#include <vector>

#include "comm/comm.hpp"
#include "graph/view.hpp"

namespace motley {

// A long block is at least this many times as long as its seam.
inline constexpr GlobalId kLeastSeams = 4;

struct Locality {
  GlobalId reach = 1;    // nine vertices in ten have no lower neighbor further away than this
  bool chained = false;  // most vertices have a neighbor among the few just before them
};

Locality measure_locality(Comm& comm, const View& view);

// Moves each of the ascending cuts but the first up, by at most `reach`, to a vertex with few neighbors and
// fewest below it. On a lattice that is the corner of a plane, and first fit from there repeats the pattern.
void move_cuts_to_corners(Comm& comm, const View& view, std::vector<GlobalId>& cuts, GlobalId reach);

}  // namespace motley
