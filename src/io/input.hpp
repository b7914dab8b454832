// From a user's file to adjacency lists. docs/formats.md says what each format means.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/progress.hpp"
#include "comm/comm.hpp"
#include "graph/rows.hpp"
#include "graph/sides.hpp"
#include "io/labels.hpp"
#include "motley/options.hpp"

namespace motley {

struct ReadOptions {
  Problem problem = Problem::distance1;
  std::string format;  // empty: told by content
  std::string member;  // the file to read of an archive; empty: the one that looks like a graph

  // For edge lists; each is told by content unless set.
  std::optional<char> separator;     // ' ' is any run of blanks
  std::optional<bool> header;        // whether the first row names the columns
  std::vector<std::string> columns;  // the two that hold the vertices, by name or number from 1
};

struct Input {
  Rows rows;
  Labels labels;
  std::string format;

  // Over all ranks. For columns and rows, `edges` counts the matrix's distinct entries.
  std::uint64_t edges = 0;
  std::uint64_t self_loops = 0;
  std::uint64_t repeated_edges = 0;

  // Set for columns and rows: `rows` is then the matrix's bipartite graph.
  std::optional<Sides> sides;

  std::string header;  // for an edge list that has one: which columns were read

  // The vertices that get a color.
  GlobalId vertices() const { return sides ? sides->colored() : labels.ranges.total(); }
};

// The values that ReadOptions::format may take.
std::vector<std::string_view> format_names();

// Which of the vertices that get a color, counted among themselves, each rank has read.
Ranges colored_ranges(const Input& input);

// Collective. The source is a file, `-` or `gen:KIND:SIZE[:SEED]`.
Input read_graph(Comm& comm, const std::string& source, const ReadOptions& options, Progress& progress);

}  // namespace motley
