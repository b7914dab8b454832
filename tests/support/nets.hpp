// Problems over nets, each beside the plain graph of its rivals.
#pragma once

#include "support/pipeline.hpp"

namespace motley::test {

inline Graph join_members(Vertex vertices, const Graph& nets) {
  Edges edges;
  for (const std::vector<Vertex>& net : nets) {
    for (std::size_t i = 0; i < net.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) edges.emplace_back(net[i], net[j]);
    }
  }
  return from_edges(vertices, edges);
}

struct NetCase {
  Graph graph;
  Problem problem;
  std::optional<Sides> sides;
  Graph rivals;

  Colored run(Comm& comm, int threads, Settings settings = {}, const std::string& method = "block") const {
    settings.problem = problem;
    Colored colored = run_pipeline(comm, graph, threads, settings, method, sides);
    std::erase(colored.colors, kNoColor);
    return colored;
  }
};

inline NetCase distance2(const Graph& graph) {
  Graph nets = graph;
  for (Vertex v = 0; v < graph.size(); ++v) nets[v].push_back(v);
  return {graph, Problem::distance2, {}, join_members(graph.size(), nets)};
}

inline Graph bipartite(const Graph& rows, const Sides& sides) {
  Edges edges;
  for (Vertex row = 0; row < rows.size(); ++row) {
    for (const Vertex column : rows[row]) edges.emplace_back(sides.other_id(row), sides.colored_id(column));
  }
  return from_edges(sides.total(), edges);
}

inline NetCase columns_of(const Graph& rows, Vertex columns) {
  const Sides sides(columns, rows.size());
  return {bipartite(rows, sides), Problem::columns, sides, join_members(columns, rows)};
}

}  // namespace motley::test
