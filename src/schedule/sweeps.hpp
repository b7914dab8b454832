// Distance 1 in natural order on threads, with the loop of kernel/sweeper.hpp.
#pragma once

#include "shard/colors.hpp"
#include "shard/follower.hpp"
#include "shard/locality.hpp"

namespace motley {

// The threads take chunks in turn, and a vertex waits for its lower neighbors from `floor` up. So the colors
// are those of one thread.
void sweep_chunks(const Shard& shard, Vertex floor, int threads, Coloring& coloring,
                  const Locality& locality = {});

// Each thread colors a block of equal work as if it were the whole graph. Returns the vertices on
// the seams. A follower is kept just over a bandwidth behind.
std::vector<Vertex> sweep_blocks(const Shard& shard, int blocks, Coloring& coloring, Follower* follower,
                                 const Locality& locality);

}  // namespace motley
