// Serial first fit.
#include "graph/lists.hpp"
#include "kernel/first_fit.hpp"
#include "published/published.hpp"

namespace motley {

Coloring color_greedily(const Shard& shard) {
  Coloring coloring{colors_for_any_order(solo(), shard)};
  visit_both(shard, coloring.colors, [&, sorted = shard.form == Form::sorted](auto lists, auto* codes) {
    FirstFit first_fit;
    for (Vertex v = shard.first, last = shard.last; v < last; ++v)
      codes[v] = first_fit(lists[v], codes, sorted ? v : kNoVertex).code;
  });
  return coloring;
}

Coloring color_greedily(const Shard& shard, std::span<const Vertex> sequence) {
  Coloring coloring{colors_for_any_order(solo(), shard)};
  fit_in_order(shard, sequence, coloring.colors, shard.form == Form::sorted ? 0 : kNoVertex);
  return coloring;
}

}  // namespace motley
