#include "partition/even_out.hpp"

#include <numeric>

namespace motley {

// The fullest part gives a vertex to a neighboring part that stays emptier than the giver was. So a surplus
// travels across parts that have none, and the loop ends.
void even_out(const WeightedGraph& graph, std::span<const Part> shares, double slack, Parts& parts) {
  std::vector<std::uint64_t> held(shares.size());
  for (std::size_t v = 0; v < parts.size(); ++v) held[parts[v]] += graph.vertex_weights[v];
  const auto load = [&](Part part, std::uint64_t more = 0) {
    return static_cast<double>(held[part] + more) / shares[part];
  };
  const double allowed = (1 + slack) * static_cast<double>(std::reduce(held.begin(), held.end())) /
                         std::reduce(shares.begin(), shares.end());

  std::vector<std::int64_t> pull(shares.size());
  const auto relieve = [&](Part from) {
    std::optional<std::tuple<std::int64_t, Vertex, Part>> best;  // by what the cut loses
    for (Vertex v = 0; v < parts.size(); ++v) {
      if (parts[v] != from) continue;
      const auto for_edges = [&](const auto& visit) {
        for (Offset e = graph.offsets[v]; e < graph.offsets[v + 1]; ++e)
          visit(parts[graph.targets[e]], graph.edge_weights[e]);
      };
      for_edges([&](Part to, std::uint64_t weight) { pull[to] += static_cast<std::int64_t>(weight); });
      for_edges([&](Part to, std::uint64_t) {
        if (load(to, graph.vertex_weights[v]) < load(from))
          best = std::max(best, {{pull[to] - pull[from], v, to}});
      });
      for_edges([&](Part to, std::uint64_t) { pull[to] = 0; });
    }
    if (!best) return false;
    const auto [gain, v, to] = *best;
    held[from] -= graph.vertex_weights[v];
    held[to] += graph.vertex_weights[v];
    parts[v] = to;
    return true;
  };

  std::vector<Part> order(shares.size());
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t moves = 0; moves < parts.size(); ++moves) {
    std::sort(order.begin(), order.end(),
              [&](Part a, Part b) { return std::pair(load(a), a) > std::pair(load(b), b); });
    const auto overfull =
        std::partition_point(order.begin(), order.end(), [&](Part part) { return load(part) > allowed; });
    if (std::none_of(order.begin(), overfull, relieve)) return;
  }
}

}  // namespace motley
