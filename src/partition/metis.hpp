// The one call to METIS, with guards for the inputs that it crashes or prints on.
#pragma once

#include "comm/comm.hpp"
#include "partition/parts.hpp"

namespace motley {

// A symmetric graph with no loops or repeats, whole on one rank.
struct WeightedGraph {
  Buffer<Offset> offsets;
  Buffer<Vertex> targets;
  Buffer<std::uint64_t> vertex_weights;
  Buffer<std::uint64_t> edge_weights;  // empty if all are 1
};

// The most vertices, and the most adjacency entries, that METIS's index type holds.
std::uint64_t metis_limit();

// The thousandths by which a part may exceed its share.
inline constexpr int kMetisSlack = 30;

// A part for each vertex, whose weights are in proportion to their shares. With very few vertices, the higher
// parts stay empty.
Parts call_metis(WeightedGraph graph, std::span<const Part> shares, std::uint64_t seed,
                 int slack = kMetisSlack);

// Collective. Gathers the whole graph on the first rank and gives it to METIS.
Parts partition_whole(Comm& comm, const Shard& shard, std::uint64_t seed);

}  // namespace motley
