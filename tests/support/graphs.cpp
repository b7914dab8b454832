#include "support/graphs.hpp"

#include <algorithm>
#include <set>

#include "base/hash.hpp"

namespace motley::test {

Graph from_edges(Vertex vertices, const Edges& edges) {
  Graph graph(vertices);
  for (const auto& [u, v] : edges) {
    if (u == v) continue;
    graph[u].push_back(v);
    graph[v].push_back(u);
  }
  for (auto& list : graph) {
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }
  return graph;
}

Graph clique(Vertex vertices) { return band(vertices, vertices, 1, 0); }

Graph cycle(Vertex vertices) {
  Edges edges;
  for (Vertex v = 0; v < vertices; ++v) edges.emplace_back(v, (v + 1) % vertices);
  return from_edges(vertices, edges);
}

Graph grid(Vertex x, Vertex y, Vertex z) {
  Edges edges;
  for (Vertex v = 0; v < x * y * z; ++v) {
    if (v % x > 0) edges.emplace_back(v, v - 1);
    if (v / x % y > 0) edges.emplace_back(v, v - x);
    if (v >= x * y) edges.emplace_back(v, v - x * y);
  }
  return from_edges(x * y * z, edges);
}

Graph complete_bipartite(Vertex left, Vertex right) {
  Edges edges;
  for (Vertex u = 0; u < left; ++u) {
    for (Vertex v = 0; v < right; ++v) edges.emplace_back(u, left + v);
  }
  return from_edges(left + right, edges);
}

Graph random_graph(Vertex vertices, std::size_t edges, std::uint64_t seed) {
  Random random(seed);
  Edges drawn(vertices > 0 ? edges : 0);
  for (auto& edge : drawn) edge = {random.below(vertices), random.below(vertices)};
  return from_edges(vertices, drawn);
}

Graph band(Vertex vertices, Vertex width, double density, std::uint64_t seed) {
  Random random(seed);
  Edges edges;
  for (Vertex v = 0; v < vertices; ++v) {
    for (Vertex u = v - std::min(v, width); u < v; ++u) {
      if (random.unit() < density) edges.emplace_back(u, v);
    }
  }
  return from_edges(vertices, edges);
}

Rows rows_of(Comm& comm, const Graph& graph) {
  Rows rows{Ranges::even(graph.size(), comm.size())};
  const auto mine = std::span(graph).subspan(rows.ranges.first(comm.rank()), rows.ranges.count(comm.rank()));
  rows.offsets = Buffer<Offset>::zeroed(mine.size() + 1);
  for (std::size_t i = 0; i < mine.size(); ++i) rows.offsets[i + 1] = rows.offsets[i] + mine[i].size();
  auto& targets = rows.targets.emplace<0>(rows.offsets[mine.size()]);
  for (std::size_t i = 0; i < mine.size(); ++i) {
    std::copy(mine[i].begin(), mine[i].end(), targets.data() + rows.offsets[i]);
  }
  return rows;
}

std::vector<Color> first_fit(const Graph& graph, const std::vector<Vertex>& order) {
  std::vector<Color> colors(graph.size(), kNoColor);
  for (Vertex i = 0; i < graph.size(); ++i) {
    const Vertex v = order.empty() ? i : order[i];
    std::vector<char> taken(graph[v].size() + 1);
    for (const Vertex u : graph[v]) {
      if (colors[u] < taken.size()) taken[colors[u]] = 1;
    }
    colors[v] = std::find(taken.begin(), taken.end(), 0) - taken.begin();
  }
  return colors;
}

bool is_proper(const Graph& graph, const std::vector<Color>& colors) {
  if (colors.size() != graph.size()) return false;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph[v]) {
      if (colors[u] == colors[v]) return false;
    }
  }
  return std::set<Color>(colors.begin(), colors.end()).size() == count_colors(colors);
}

Color count_colors(const std::vector<Color>& colors) {
  return colors.empty() ? 0 : *std::max_element(colors.begin(), colors.end()) + 1;
}

Vertex max_degree(const Graph& graph) {
  std::size_t most = 0;
  for (const auto& list : graph) most = std::max(most, list.size());
  return most;
}

}  // namespace motley::test
