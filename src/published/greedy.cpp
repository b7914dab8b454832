// Serial first fit.
#include "graph/walk.hpp"
#include "kernel/first_fit.hpp"
#include "published/published.hpp"

namespace motley {
namespace {

// No vertex from `frontier` on has a color. While the sequence mostly ascends, as a mesh's degree order does,
// that spares half of each list.
void color_stretch(const Shard& shard, std::span<const Vertex> stretch, Vertex frontier, Colors& colors) {
  colors.visit([&](auto* codes) {
    const Lists lists = shard.lists();
    FirstFit first_fit;
    Vertex bound = frontier;
    walk(lists, stretch, [&](Vertex v) {
      codes[v] = first_fit(lists[v], codes, bound).code;
      bound = std::max(bound, v + 1);
    });
  });
}

}  // namespace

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
  color_stretch(shard, sequence, 0, coloring.colors);
  return coloring;
}

Coloring color_by_incidence(const Shard& shard) {
  Coloring coloring{colors_for_any_order(solo(), shard)};
  incidence_degree(shard, [&](std::span<const Vertex> stretch) {
    color_stretch(shard, stretch, shard.size, coloring.colors);
  });
  return coloring;
}

}  // namespace motley
