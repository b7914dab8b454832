// First fit for acyclic coloring: no cycle has only two colors (Gebremedhin, Tarafdar, Manne and Pothen
// 2007).
//
// Each two colors span a forest, whose trees are kept as disjoint sets. A vertex has a node for each color
// among its neighbors, in a small table of its own. A color is free if no two neighbors of one color are in
// one tree with it, so a vertex tries the colors in turn and reads no other vertex's list.
#pragma once

#include <atomic>

#include "kernel/run.hpp"
#include "shard/shard.hpp"

namespace motley {

class AcyclicFit {
 public:
  // A whole graph, whose lists are symmetric and without repeats.
  AcyclicFit(const Shard& shard, Code* codes, bool scattered);

  // Threads that share the graph join trees atomically, which reveals a conflict at once. This adds the
  // uncolored vertices to `losers`. What they had joined stays so, which costs a color at worst.
  void color(std::span<const Vertex> vertices, Access access, std::vector<Vertex>& losers);

  // Whether losers' traces have filled a table, so that the colors are no result.
  bool spoiled() const { return spoiled_; }

 private:
  template <class AnyList, bool kShared>
  class Worker;

  const Shard& shard_;
  bool scattered_;
  Code* codes_;
  Buffer<std::uint64_t> nodes_;  // a code above the node's parent; 0 is a free place
  std::atomic<bool> spoiled_ = false;
};

}  // namespace motley
