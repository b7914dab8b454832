// Speculative block coloring (Gebremedhin and Manne 2000, Algorithm 1): color blocks at once, find the
// conflicts, repair them. This file chooses the blocks from a sample of the graph.
#include "speculate/speculative.hpp"

#include <numeric>

#include "base/parallel.hpp"
#include "speculate/blocks.hpp"
#include "speculate/chunks.hpp"
#include "speculate/locality.hpp"

namespace motley {
namespace {

// A block for each thread that is worth waking, of equal work.
std::vector<GlobalId> cut_for_threads(Comm& comm, const View& view, GlobalId reach) {
  const Shard& shard = view.shard;
  const std::uint64_t blocks =
      std::clamp<std::uint64_t>(shard.owned() / (kLeastSeams * reach), 1, threads_for(view.work() / 4));
  std::vector<GlobalId> cuts;
  for (Vertex b = 0, v = shard.first; b < blocks; ++b) {
    for (Vertex beyond = shard.last; v < beyond;) {
      const Vertex middle = std::midpoint(v, beyond);
      if (view.work(shard.first, middle) < even_cut(view.work(), blocks, b)) {
        v = middle + 1;
      } else {
        beyond = middle;
      }
    }
    if (v < shard.last && (cuts.empty() || cuts.back() < shard.global_id(v)))
      cuts.push_back(shard.global_id(v));
  }
  // A sum takes a logarithmic number of steps, where a gather would queue all ranks at one.
  cuts.insert(cuts.begin(), comm.sum_before(cuts.size()), 0);
  cuts.resize(comm.max(cuts.size()));
  comm.reduce(cuts, Reduction::sum);
  if (!shard.migrated) move_cuts_to_corners(comm, view, cuts, reach);
  return cuts;
}

// Long blocks need no traffic between threads. Where there is room for only a few, they are still better
// for a chained graph, since every dealt chunk would begin with a conflict.
bool suits_long_blocks(Comm& comm, const View& view, const Locality& locality) {
  const GlobalId room = view.shard.global_vertices() / (kLeastSeams * locality.reach);
  const std::uint64_t workers = comm.sum(threads_for(view.work() / 4));
  return workers > 1 && room >= (locality.chained ? std::max(comm.size(), 2) : workers);
}

}  // namespace

Coloring color_speculatively(Comm& comm, const View& view, std::uint32_t chunk) {
  const Shard& shard = view.shard;
  Coloring coloring{Colors(shard.size)};
  NeighborPainter painter(view, coloring.colors, chunk);
  Rounds rounds(comm, shard, painter, coloring);
  const Locality locality = measure_locality(comm, view);

  // After a migration the reach says nothing of the boundary.
  if (chunk == 0 && suits_long_blocks(comm, view, locality) && !(shard.migrated && rounds.needs_steps())) {
    const std::vector<GlobalId> cuts = cut_for_threads(comm, view, locality.reach);
    rounds.repair(color_blocks(comm, view, cuts, coloring.colors, rounds));
  } else {
    rounds.color_naturally(
        [&](Vertex end) { return color_dealt(view, coloring.colors, shard.first, end, chunk); });
  }
  return coloring;
}

Coloring color_speculatively(Comm& comm, const Shard& shard, std::span<const Vertex> sequence,
                             std::uint32_t chunk, bool serial) {
  Coloring coloring{Colors(shard.size)};
  NeighborPainter painter(shard, coloring.colors, chunk, serial);
  Rounds(comm, shard, painter, coloring).color_sequence(sequence);
  return coloring;
}

void reconcile_shards(Comm& comm, const Shard& shard, Coloring& coloring) {
  NeighborPainter painter(shard, coloring.colors);
  Rounds(comm, shard, painter, coloring).reconcile();
}

}  // namespace motley
