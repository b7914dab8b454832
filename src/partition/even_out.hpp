#pragma once

#include "partition/metis.hpp"

namespace motley {

// Moves vertices of a small graph with edge weights, until no part is more than `slack` above its share or no
// move helps. So a part may stay a vertex above a neighbor that is full.
void even_out(const WeightedGraph& graph, std::span<const Part> shares, double slack, Parts& parts);

}  // namespace motley
