#include "kernel/first_fit.hpp"

namespace motley {

void fit_in_order(const Shard& shard, std::span<const Vertex> vertices, Colors& colors, Vertex frontier) {
  visit_both(shard, colors, [&](auto lists, auto* codes) { fit_in_order(lists, vertices, codes, frontier); });
}

}  // namespace motley
