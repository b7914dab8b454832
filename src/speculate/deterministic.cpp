// Where ids are scattered, few vertices depend on each other at a time, and serial first fit itself runs
// in parallel. Where they are near, it is one long chain; the graph is then cut into blocks that depend
// on the graph alone, and their seams are repaired in order.
//
// Users compare these colorings across runs: a change to a constant here changes them.
#include "speculate/deterministic.hpp"

#include <bit>

#include "published/published.hpp"
#include "speculate/blocks.hpp"
#include "speculate/chunks.hpp"
#include "speculate/locality.hpp"

namespace motley {
namespace {

// Each seam costs time and may cost a color, so beyond a few blocks they get this many times the least
// length.
constexpr std::uint64_t kFewBlocks = 8;
constexpr std::uint64_t kSpareRoom = 8;
constexpr std::uint64_t kLeastWork = 1 << 18;
constexpr std::uint64_t kMostBlocks = 1024;

// Jones-Plassmann gives the same colors with all ranks at work, but does about this many times as much.
constexpr int kMostTurns = 8;

std::vector<GlobalId> fixed_cuts(Comm& comm, const View& view, GlobalId reach) {
  const GlobalId vertices = view.shard.global_vertices();
  const std::uint64_t room = vertices / (kLeastSeams * reach);
  const std::uint64_t blocks = std::min({std::max(std::min(room, kFewBlocks), room / kSpareRoom),
                                         comm.sum(view.work()) / kLeastWork, kMostBlocks});
  std::vector<GlobalId> cuts(std::bit_floor(std::max<std::uint64_t>(blocks, 1)));
  for (std::size_t b = 0; b < cuts.size(); ++b) cuts[b] = even_cut(vertices, cuts.size(), b);
  move_cuts_to_corners(comm, view, cuts, reach);
  return cuts;
}

}  // namespace

Coloring color_deterministically(Comm& comm, const Shard& shard) {
  Coloring coloring{Colors(shard.size)};
  NeighborPainter painter(shard, coloring.colors);
  Rounds rounds(comm, shard, painter, coloring);
  const Locality locality = measure_locality(comm, shard);
  const std::vector<GlobalId> cuts = fixed_cuts(comm, shard, locality.reach);
  if (cuts.size() > 1 || locality.chained) {
    rounds.repair_in_order(color_blocks(comm, shard, cuts, coloring.colors, rounds));
    return coloring;
  }
  if (comm.size() > kMostTurns) return color_jones_plassmann(comm, shard, {}, 0);
  for (int turn = 0; turn < comm.size(); ++turn) {
    const bool mine = turn == comm.rank();
    if (mine) color_dealt_exactly(shard, coloring.colors, shard.first, shard.last);
    if (turn + 1 < comm.size()) rounds.exchange(mine ? Changed{shard.first, shard.last} : Changed{});
  }
  return coloring;
}

}  // namespace motley
