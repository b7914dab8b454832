#include "verify/screen.hpp"

namespace motley {

bool passes_screen(const Shard& shard, const Colors& colors, Vertex begin, Vertex end) {
  return visit_both(
      shard, colors,
      [&, origin = shard.origin, count = shard.size - shard.origin](auto lists, const auto* codes) {
        bool clash = false;
        for (Vertex v = begin; v < end; ++v) {
          const auto code = codes[v];
          clash |= code == 0;
          for (const auto u : lists[v]) {
            if (u - origin >= count) return false;
            clash |= (codes[u] == code) & (u != v);
          }
        }
        return !clash;
      });
}

}  // namespace motley
