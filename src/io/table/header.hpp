// Which of a table's first rows are a title or header, and which columns hold the vertices.
#pragma once

#include <array>
#include <optional>

#include "io/input/input.hpp"
#include "io/table/sample.hpp"

namespace motley {

struct TableStart {
  std::array<std::size_t, 2> columns{0, 1};
  std::optional<std::size_t> header;  // among the rows
  std::size_t first = 0;              // the first row of edges
  bool named = false;                 // the header says which columns hold the vertices
  bool matrix = false;                // and calls them row and column, or i and j
};

// Whether a header's cell names a column that only numbers the rows.
bool is_index_name(std::string_view cell);

// Whether the row is a header such as source,target.
bool names_vertex_columns(const Row& row);

// The rows must not be empty.
TableStart find_start(std::span<const Row> rows, const ReadOptions& options);

}  // namespace motley
