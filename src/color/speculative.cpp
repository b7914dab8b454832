// Speculative block coloring (Gebremedhin and Manne 2000, Algorithm 1): color blocks at once, find the
// conflicts, repair them. This file chooses the blocks from a sample of the graph.
#include "color/speculative.hpp"

#include <numeric>

#include "base/parallel.hpp"
#include "color/blocks.hpp"
#include "color/dealt.hpp"
#include "color/locality.hpp"
#include "comm/collectives.hpp"

namespace motley {
namespace {

// A block is at least this many times as long as its seam.
constexpr GlobalId kLeastSeams = 4;

// The vertices that a shard leaves to the first round, which overlaps some of them with its messages.
constexpr Vertex kLeftToRound = 1 << 14;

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
  const Buffer<GlobalId> all = gather_all_items<GlobalId>(comm, cuts);
  cuts.assign(all.begin(), all.end());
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
  const int steps = rounds.steps();

  // After a migration the reach says nothing of the boundary.
  if (chunk == 0 && suits_long_blocks(comm, view, locality) && (steps == 1 || !shard.migrated)) {
    rounds.repair(
        color_blocks(comm, view, cut_for_threads(comm, view, locality.reach), coloring.colors, rounds));
    return coloring;
  }
  const Vertex left = comm.alone() ? 0
                      : steps > 1  ? shard.owned()
                                   : std::min(shard.owned() / 16, kLeftToRound);
  coloring.conflicts = color_dealt(view, coloring.colors, shard.first, shard.last - left, chunk);
  if (!comm.alone()) rounds.color_in_steps(shard.last - left, steps);
  return coloring;
}

Coloring color_speculatively(Comm& comm, const Shard& shard, std::span<const Vertex> sequence,
                             std::uint32_t chunk, bool serial) {
  Coloring coloring{Colors(shard.size)};
  NeighborPainter painter(shard, coloring.colors, chunk, serial);
  if (comm.alone()) {
    coloring.conflicts = painter.paint(sequence);
  } else {
    Rounds rounds(comm, shard, painter, coloring);
    rounds.color_in_steps(sequence, rounds.steps());
  }
  return coloring;
}

void reconcile_shards(Comm& comm, const Shard& shard, Coloring& coloring) {
  NeighborPainter painter(shard, coloring.colors);
  Rounds(comm, shard, painter, coloring).color_in_steps(shard.last, 1);
}

}  // namespace motley
