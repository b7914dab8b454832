// Which of a table's first rows are a title or header, and which columns hold the vertices.
#pragma once

#include <array>
#include <optional>

#include "io/input/input.hpp"
#include "io/text/scanner.hpp"

namespace motley {

struct Row {
  Scanner at;
  std::vector<std::string> cells;

  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }
};

struct TableStart {
  std::array<std::size_t, 2> columns{0, 1};
  std::optional<std::size_t> header;  // among the rows
  std::size_t first = 0;              // the first row of edges
};

// The rows must not be empty.
TableStart find_start(std::span<const Row> rows, const ReadOptions& options);

}  // namespace motley
