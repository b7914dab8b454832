#pragma once

#include "partition/assignment.hpp"

namespace motley {

// Collective. Moves vertices on the border between parts so that fewer edges are cut. It gives up
// early once it is plain that it will not get under `cut_to_beat`.
void smooth(Comm& comm, const Shard& shard, Assignment& assignment, std::uint64_t cut_to_beat);

// Collective. The edges whose ends are in different parts.
std::uint64_t edge_cut(Comm& comm, const Shard& shard, const Parts& parts);

}  // namespace motley
