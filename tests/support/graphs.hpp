// Small graphs that every rank holds whole, and plain serial references for them.
#pragma once

#include <utility>
#include <vector>

#include "comm/comm.hpp"
#include "graph/rows.hpp"

namespace motley::test {

using Graph = std::vector<std::vector<Vertex>>;  // sorted and symmetric
using Edges = std::vector<std::pair<Vertex, Vertex>>;

Graph from_edges(Vertex vertices, const Edges& edges);  // drops loops and repeats
Graph clique(Vertex vertices);
Graph cycle(Vertex vertices);
Graph grid(Vertex x, Vertex y, Vertex z = 1);
Graph complete_bipartite(Vertex left, Vertex right);
Graph random_graph(Vertex vertices, std::size_t edges, std::uint64_t seed);
Graph band(Vertex vertices, Vertex width, double density, std::uint64_t seed);

// This rank's even share of the rows.
Rows rows_of(Comm& comm, const Graph& graph);

// First fit in the given order, or in natural order.
std::vector<Color> first_fit(const Graph& graph, const std::vector<Vertex>& order = {});

// Neighbors differ, and the colors are 0 to k-1, all used.
bool is_proper(const Graph& graph, const std::vector<Color>& colors);
Color count_colors(const std::vector<Color>& colors);
Vertex max_degree(const Graph& graph);

}  // namespace motley::test
