// Who may be colored next, where nets are colored in a fixed order. Each net's members queue up in that
// order, and a vertex is ready once it heads all its queues. So a round costs only what it colors.
#pragma once

#include "kernel/nets.hpp"

namespace motley {

class NetQueues {
 public:
  // The largest key goes first, and then the lowest input id.
  NetQueues(const Nets& nets, std::span<const std::uint64_t> keys);

  // A vertex that has its color leaves its queues.
  void remove(Vertex v);

  // All that can be colored before another ghost is, in an order that they can be colored in. They leave too.
  std::vector<Vertex> take_ready();

 private:
  static constexpr Vertex kLeft = kNoVertex;

  void call_head(Vertex net);

  Nets nets_;
  const Shard& shard_;
  Buffer<Offset> heads_;   // for each net, a place in `queued_`
  Buffer<Vertex> queued_;  // each queue ends with kNoVertex; place 0 is the empty one
  Buffer<Vertex> behind_;  // for each vertex, the queues in which it is not yet first, or kLeft
  std::vector<Vertex> ready_;
};

}  // namespace motley
