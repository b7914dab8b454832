// The last step of every reader: from what the file holds to the graph that the problem needs.
#pragma once

#include "graph/build/collector.hpp"
#include "io/bytes/source.hpp"
#include "io/input/input.hpp"

namespace motley {

// What a file declares. A graph is its symmetric adjacency matrix.
struct Shape {
  GlobalId rows = 0;
  GlobalId columns = 0;
  bool symmetric = true;   // an entry stands for its mirror image too
  std::uint64_t line = 1;  // for messages

  static Shape of_graph(GlobalId vertices, std::uint64_t line) { return {vertices, vertices, true, line}; }
};

// Refuses a shape past the limits, or one that does not suit the problem.
void check_shape(const Source& source, const Shape& shape, Side side);

// The collector that suits the problem.
EdgeCollector collector_for(const Source& source, Side side);

// Collective. The entries are (row, column). The labels, if any, are held in rank order, cut anywhere.
// For Side::both they are the columns', and the rows' too unless those are given.
Input assemble(const Source& source, const Shape& shape, EdgeCollector entries, Side side, Labels labels = {},
               std::optional<Labels> row_labels = {});

// Collective. The same for a graph that is built already.
Input assemble(Comm& comm, Built graph, Side side, Labels labels = {});

}  // namespace motley
