// Natural order in a few long blocks, for graphs whose neighbors have nearby ids.
//
// Each block gets serial first fit as if it were the whole graph, so the result depends on the cuts alone.
// Conflicts can then lie only on the seams, where a vertex has a neighbor in an earlier block.
#pragma once

#include "speculate/list_kernel.hpp"
#include "speculate/rounds.hpp"

namespace motley {

// What this rank has of a block, in local ids.
struct Block {
  Vertex floor = 0;  // all its local vertices are [floor, ceiling)
  Vertex ceiling = 0;
  Vertex begin = 0;  // the owned ones are [begin, end)
  Vertex end = 0;
  int starter = 0;  // the rank that owns its first vertex
  std::vector<Vertex> seam;
};

// Collective. The cuts are the blocks' first global ids, ascending from 0. Returns the ascending losers of
// the conflicts that are left.
std::vector<Vertex> color_blocks(Comm& comm, const View& view, std::span<const GlobalId> cuts, Colors& colors,
                                 Rounds& rounds);

}  // namespace motley
