#pragma once

#include "partition/metis.hpp"
#include "partition/parts.hpp"

namespace motley {

using Cell = std::uint32_t;

// The most cells that may be asked for.
inline constexpr Cell kMostCells = Cell{1} << 21;

// Compact clusters of about equal work, which may span ranks.
struct Cells {
  Buffer<Cell> of;  // for each local vertex, ghosts included
  Cell count = 0;
};

// Collective. Makes about `wanted` cells: at most twice that, plus one for each rank.
Cells grow_cells(Comm& comm, const Shard& shard, Cell wanted, std::uint64_t seed);

// Collective. The graph of the cells, on the first rank; the others get an empty one.
WeightedGraph contract(Comm& comm, const Shard& shard, const Cells& cells);

// Collective. Contracts the graph to one whose size follows only the rank count, and gives that to METIS.
Parts partition_contracted(Comm& comm, const Shard& shard, std::uint64_t seed);

}  // namespace motley
