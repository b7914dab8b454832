#include "base/parallel.hpp"
#include "graph/lists.hpp"
#include "order/order.hpp"

namespace motley {

Vertex depth_of(const Shard& shard, std::span<const Vertex> sequence) {
  auto depths = Buffer<Vertex>::zeroed(shard.size);
  Vertex deepest = 0;
  walk(shard.lists(), sequence, [&](Vertex v) {
    Vertex depth = 0;
    for (const Vertex u : shard.neighbors(v)) depth = std::max(depth, depths[u]);
    depths[v] = depth + 1;
    deepest = std::max(deepest, depth + 1);
  });
  return deepest;
}

Vertex largest_degree(const Shard& shard) {
  return static_cast<Vertex>(max_over(
      shard.first, shard.last, [&](Vertex v) { return shard.degree(v); }, kEven));
}

}  // namespace motley
