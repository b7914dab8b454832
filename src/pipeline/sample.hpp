// What the plan learns of a graph from a look at a few vertices. All of it is collective.
#pragma once

#include <vector>

#include "comm/comm.hpp"
#include "shard/locality.hpp"
#include "verify/verify.hpp"

namespace motley {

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

// The same for a caller's matrix, whose missing entries blur the corners: the vertex with the fewest nets
// just below its own place.
Vertex find_plane_start(const Task& task, Vertex begin, Vertex end);

// Moves each of the ascending cuts but the first up to a corner, by less than `reach`. They are input ids.
void move_cuts_to_corners(Comm& comm, const Shard& shard, std::vector<GlobalId>& cuts, GlobalId reach);

// Whether the nets are the rows of a matrix with a few full diagonals. If those lie side by side, `band` is
// their count, and colors that go round in turn are optimal.
struct Diagonals {
  bool full = false;
  Code band = 0;
};
Diagonals find_diagonals(Comm& comm, const Task& task, bool closed);

}  // namespace motley
