// Bounds for the problems of derivatives. They hold for every subgraph, and so for the densest one.
#include "improve/bound/bound.hpp"
#include "improve/core/gathered_core.hpp"
#include "order/order.hpp"

namespace motley {
namespace {

// Each two of k colors span a forest, so there are at most (k - 1) n - k (k - 1) / 2 edges. That holds for k
// up to n, since a class can be split.
Color colors_for_forests(std::uint64_t vertices, std::uint64_t edges) {
  if (vertices == 0) return 0;
  std::uint64_t k = edges / vertices + 1;
  while ((k - 1) * vertices - k * (k - 1) / 2 < edges) ++k;
  return static_cast<Color>(k);
}

// A product has a number for each row, or for each column.
Color colors_for_products(std::uint64_t vertices, std::uint64_t columns, std::uint64_t entries) {
  return entries == 0 ? 0 : static_cast<Color>(divide_up(entries, std::max(columns, vertices - columns)));
}

Color colors_for(const Task& task, std::uint64_t vertices, std::uint64_t columns, std::uint64_t edges) {
  return task.sides ? colors_for_products(vertices, columns, edges) : colors_for_forests(vertices, edges);
}

Color density_bound(Comm& comm, const Task& task) {
  const Shard& shard = task.shard;
  const auto degree = [&](Vertex v) { return shard.degree(v); };
  const std::uint64_t edges = comm.sum(sum_over(shard.first, shard.last, degree)) / 2;
  const Color whole =
      colors_for(task, shard.global_vertices(), task.sides ? task.sides->colored() : 0, edges);
  if (2 * edges + shard.global_vertices() > kSmallGraph) return whole;
  if (comm.alone()) return dense_part_bound(task);
  return dense_part_bound({GatheredCore::whole(comm, shard).graph(), task.sides});
}

}  // namespace

// Each start of the smallest-last order is a core (Charikar 2000).
Color dense_part_bound(const Task& task) {
  const Shard& shard = task.shard;
  std::vector<bool> inside(shard.size);
  std::uint64_t vertices = 0;
  std::uint64_t columns = 0;
  std::uint64_t edges = 0;
  Color best = 0;
  for (const Vertex v : smallest_last(shard)) {
    shard.for_each_neighbor(v, [&](Vertex u) { edges += inside[u] ? 1 : 0; });
    inside[v] = true;
    columns += task.needs_color(v) ? 1 : 0;
    best = std::max(best, colors_for(task, ++vertices, columns, edges));
  }
  return best;
}

Bound acyclic_bound(Comm& comm, const Task& task, const Colors& colors, Color colors_used) {
  Bound bound = clique_bound(comm, task, colors, colors_used);
  if (bound.colors < colors_used) raise(bound, {density_bound(comm, task)});
  return bound;
}

// Two colors do only for a forest of stars.
Bound star_bound(Comm& comm, const Task& task, const Colors& colors, Color colors_used) {
  Bound bound = acyclic_bound(comm, task, colors, colors_used);
  if (bound.colors != 2 || colors_used == 2) return bound;
  const Shard& shard = task.shard;
  const auto joins_forks = [&](Vertex v) {
    bool joins = false;
    if (shard.degree(v) > 1) shard.for_each_neighbor(v, [&](Vertex u) { joins |= shard.degree(u) > 1; });
    return joins;
  };
  if (comm.any(sum_over(shard.first, shard.last, joins_forks) > 0)) bound.colors = 3;
  return bound;
}

Bound bicolor_bound(Comm& comm, const Task& task, const Colors& /*colors*/, Color /*colors_used*/) {
  return {density_bound(comm, task)};
}

}  // namespace motley
