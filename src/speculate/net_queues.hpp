// Who may be colored next, where nets are colored in a fixed order. Each net's uncolored members queue up in
// that order, and a vertex is ready once it heads all its queues. So a round costs only what it colors.
#pragma once

#include "kernel/net_masks.hpp"

namespace motley {

class NetQueues {
 public:
  // The order is that of Kernel::enqueue.
  NetQueues(const Task& task, const NetMasks& masks, const Colors& colors, std::span<const Vertex> pending,
            std::span<const std::uint64_t> keys);

  // Those of these ghosts that have a color leave their queues.
  void leave(std::span<const Vertex> ghosts);

  // All that can be colored before another ghost is, in an order that they can be colored in. They leave too.
  std::vector<Vertex> take_ready();

 private:
  static constexpr Vertex kLeft = kNoVertex;

  void remove(Vertex v);
  void call_head(Vertex net);

  const Shard& shard_;
  const NetMasks& masks_;
  const Colors& colors_;
  Buffer<Offset> heads_;   // for each net, a place in `queued_`
  Buffer<Vertex> queued_;  // each queue ends with kNoVertex; place 0 is the empty one
  Buffer<Vertex> behind_;  // for each vertex, the queues in which it is not yet first, or kLeft
  std::vector<Vertex> ready_;
};

}  // namespace motley
