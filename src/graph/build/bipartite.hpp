// A matrix as the graph that joins each row to its columns, numbered as Sides says. Both calls are
// collective.
#pragma once

#include "graph/build/build.hpp"
#include "graph/sides.hpp"

namespace motley {

// The entries are (row, column). In a symmetric matrix each stands for its mirror image too.
Built build_bipartite(Comm& comm, const Sides& sides, PairPile entries, bool color_rows, bool symmetric);

// Of a graph's adjacency matrix, whose diagonal is empty.
Built build_bipartite(Comm& comm, Rows graph);

}  // namespace motley
