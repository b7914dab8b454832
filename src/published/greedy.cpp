// Serial first fit.
#include "graph/lists.hpp"
#include "kernel/first_fit.hpp"
#include "published/published.hpp"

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
  coloring.colors.visit([&](auto* codes) { fit_in_order(shard.lists(), sequence, codes, 0); });
  return coloring;
}

Coloring color_by_incidence(const Shard& shard) {
  Coloring coloring{colors_for_any_order(solo(), shard)};
  incidence_degree(shard, [&](std::span<const Vertex> stretch) {
    coloring.colors.visit([&](auto* codes) { fit_in_order(shard.lists(), stretch, codes); });
  });
  return coloring;
}

}  // namespace motley
