#pragma once

#include "base/parallel.hpp"
#include "comm/collectives.hpp"
#include "pipeline/job.hpp"
#include "pipeline/solve.hpp"
#include "shard/shard.hpp"
#include "support/graphs.hpp"

namespace motley::test {

struct Colored {
  std::vector<Color> colors;  // of the whole graph, in input order
  FullReport report;
};

// The pipeline from the partition on.
inline Colored run_pipeline(Comm& comm, const Graph& graph, int threads, const Settings& settings = {},
                            const std::string& method = "block", const std::optional<Sides>& sides = {}) {
  const ThreadScope scope(threads);
  Progress silent;
  const Prepared prepared = prepare(comm, rows_of(comm, graph), sides, {method}, settings, silent);
  const Solution solution = solve(comm, prepared.task(), settings, silent);
  const Shard& shard = prepared.shard;
  const Buffer<Color> mine =
      to_input_order(comm, shard, solution.coloring.colors.plain(shard.first, shard.last));
  const Buffer<Color> all = gather_all_items<Color>(comm, mine);
  return {{all.begin(), all.end()}, describe(comm, prepared.task(), settings, solution)};
}

// A lattice with the 27-point stencil, or with those of its steps that go the same way along all axes.
inline Graph king_lattice(int x, int y, int z, bool all_steps = true) {
  Edges edges;
  for (int v = 0; v < x * y * z; ++v) {
    for (int step = 0; step < 13; ++step) {
      if (!all_steps && (step % 3 == 2 || step / 3 % 3 == 2)) continue;
      const int a = v % x + step % 3 - 1, b = v / x % y + step / 3 % 3 - 1, c = v / x / y + step / 9 - 1;
      if (a >= 0 && a < x && b >= 0 && b < y && c >= 0) edges.emplace_back(v, (c * y + b) * x + a);
    }
  }
  return from_edges(x * y * z, edges);
}

// The nodes of cubes that are each cut into six tetrahedra.
inline Graph cut_cubes(int x, int y, int z) { return king_lattice(x, y, z, false); }

// A sparse random graph with a clique and two hubs among its vertices.
inline Graph skewed(Vertex vertices, Vertex clique_size, std::uint64_t seed) {
  Edges edges;
  const Graph sparse = random_graph(vertices, 4 * vertices, seed);
  const Vertex stride = vertices / 2 / clique_size;
  for (Vertex v = 0; v < vertices; ++v) {
    for (const Vertex u : sparse[v]) edges.emplace_back(v, u);
    if (v % 3 == 0) edges.emplace_back(v, vertices / 3 + v % 2 * (vertices / 2));
  }
  for (Vertex i = 0; i < clique_size; ++i) {
    for (Vertex j = 0; j < i; ++j) edges.emplace_back(i * stride, j * stride);
  }
  return from_edges(vertices, edges);
}

inline std::vector<Color> plain(const Colors& colors) {
  const Buffer<Color> all = colors.plain(0, colors.size());
  return {all.begin(), all.end()};
}

// Between them they take every sweep, and colors of one and two bytes.
inline const std::vector<Graph>& shapes() {
  static const std::vector<Graph> graphs{
      grid(20, 20, 20),       king_lattice(9, 9, 30), random_graph(20000, 130000, 1),
      band(1200, 40, 0.5, 2), band(900, 200, 0.9, 3), band(900, 400, 0.9, 4),
      band(900, 290, 1, 5),   skewed(30000, 70, 6),   skewed(30000, 300, 7)};
  return graphs;
}

}  // namespace motley::test
