// Serial first fit.
#include "color/first_fit.hpp"
#include "color/schedules.hpp"
#include "graph/walk.hpp"

namespace motley {

Coloring color_greedily(const Shard& shard) {
  Coloring coloring{colors_for_any_order(solo(), shard)};
  coloring.colors.visit([&](auto* codes) {
    const Lists lists = shard.lists();
    FirstFit first_fit;
    for (Vertex v = shard.first, last = shard.last; v < last; ++v)
      codes[v] = first_fit(lists[v], codes, v).code;
  });
  return coloring;
}

Coloring color_greedily(const Shard& shard, std::span<const Vertex> sequence) {
  Coloring coloring{colors_for_any_order(solo(), shard)};
  coloring.colors.visit([&](auto* codes) {
    const Lists lists = shard.lists();
    FirstFit first_fit;
    // While the sequence mostly ascends, as a mesh's degree order does, half of each list lies past all
    // colors.
    Vertex frontier = 0;
    walk(lists, sequence, [&](Vertex v) {
      codes[v] = first_fit(lists[v], codes, frontier).code;
      frontier = std::max(frontier, v + 1);
    });
  });
  return coloring;
}

}  // namespace motley
