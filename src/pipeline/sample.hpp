// What the plan learns of a graph from a look at a few vertices. All of it is collective.
#pragma once

#include <vector>

#include "comm/comm.hpp"
#include "shard/shard.hpp"
#include "verify/verify.hpp"

namespace motley {

struct Locality {
  GlobalId reach = 1;    // nine vertices in ten have no lower neighbor further away than this
  bool chained = false;  // most vertices have a neighbor among the few just before them
};

// It depends on the global ids alone.
Locality measure_locality(Comm& comm, const Shard& shard);

// The best form that the sample does not refute.
Form sample_form(Comm& comm, const Shard& shard);

// The same for the lists at both ends of the fault that they explain least. Throws for an id that is no
// vertex.
Form form_at_faults(Comm& comm, const Shard& shard, const Verdict& verdict);

// The vertex of [begin, end) with the fewest neighbors, then the fewest below it. On a lattice that is the
// corner of a plane, and first fit from there repeats the pattern. Not collective.
struct Corner {
  Vertex vertex;
  std::uint32_t roundness;  // the least is best
};
Corner find_corner(const Shard& shard, Vertex begin, Vertex end);

// Moves each of the ascending cuts but the first up to a corner, by less than `reach`.
void move_cuts_to_corners(Comm& comm, const Shard& shard, std::vector<GlobalId>& cuts, GlobalId reach);

}  // namespace motley
