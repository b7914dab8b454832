#include "support/definitions.hpp"

#include <algorithm>
#include <map>

namespace motley::test {
namespace {

// Whether a walk in the colors of v and u goes on from the edge between them for `steps` more edges.
bool goes_on(const Graph& graph, const std::vector<Color>& colors, Vertex v, Vertex u, int steps) {
  return steps == 0 || std::any_of(graph[u].begin(), graph[u].end(), [&](Vertex w) {
           return w != v && colors[w] == colors[v] && goes_on(graph, colors, u, w, steps - 1);
         });
}

bool lies_on_cycle(const Graph& graph, const std::vector<Color>& colors, Vertex v, Vertex u) {
  std::map<Vertex, Vertex> parents{{u, v}};
  for (std::vector<Vertex> open{u}; !open.empty();) {
    const Vertex x = open.back();
    open.pop_back();
    for (const Vertex y : graph[x]) {
      if (y == parents[x] || colors[y] != colors[parents[x]]) continue;
      if (y == v) return true;
      if (parents.emplace(y, x).second) open.push_back(y);
    }
  }
  return false;
}

}  // namespace

bool fits(Problem problem, const Graph& graph, const std::vector<Color>& colors, Vertex v) {
  return std::none_of(graph[v].begin(), graph[v].end(), [&](Vertex u) {
    const auto alone = [&](Vertex a, Vertex b) {
      return colors[a] != kNoColor && !goes_on(graph, colors, a, b, 1);
    };
    if (problem == Problem::bicolor) return !alone(v, u) && !alone(u, v);
    if (colors[u] == kNoColor) return false;
    if (colors[u] == colors[v]) return true;
    if (problem == Problem::acyclic) return lies_on_cycle(graph, colors, v, u);
    return goes_on(graph, colors, v, u, 2) || (!alone(v, u) && !alone(u, v));
  });
}

bool is_valid(Problem problem, const Graph& graph, const std::vector<Color>& colors) {
  for (Vertex v = 0; v < graph.size(); ++v) {
    if ((colors[v] == kNoColor && problem != Problem::bicolor) || !fits(problem, graph, colors, v))
      return false;
  }
  return true;
}

std::vector<Color> first_fit(Problem problem, const Graph& graph) {
  std::vector<Color> colors(graph.size(), kNoColor);
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (colors[v] = 0; !fits(problem, graph, colors, v);) ++colors[v];
  }
  return colors;
}

bool can_color(Problem problem, const Graph& graph, Color count, std::vector<Color> colors, Vertex v) {
  if (v == graph.size()) return true;
  colors.resize(graph.size(), kNoColor);
  for (colors[v] = 0; colors[v] < std::min(count, v + 1); ++colors[v]) {
    if (fits(problem, graph, colors, v) && can_color(problem, graph, count, colors, v + 1)) return true;
  }
  return false;
}

}  // namespace motley::test
