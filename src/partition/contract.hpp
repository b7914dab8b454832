#pragma once

#include "partition/cells.hpp"
#include "partition/metis.hpp"

namespace motley {

// Collective. The graph of the cells, on the first rank; the others get an empty one.
WeightedGraph contract(Comm& comm, const Shard& shard, const Cells& cells);

// Collective. Contracts the graph to one whose size follows only the rank count, and gives that to METIS.
Parts partition_contracted(Comm& comm, const Shard& shard, std::uint64_t seed);

}  // namespace motley
