// The first rows of a table, from which its layout is told.
#pragma once

#include "io/bytes/source.hpp"
#include "io/text/fields.hpp"

namespace motley {

struct Row {
  Scanner at;
  std::vector<std::string> cells;  // without the empty ones at the end

  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }
  std::string_view line() const { return at.rest_of_line(); }
};

struct TableSample {
  std::vector<Row> rows;
  std::vector<Scanner> comments;
  bool whole = false;  // the file has no other rows
};

// With `marks_start_names`, #tag is a name.
bool is_comment_line(std::string_view line, bool marks_start_names = false);

TableSample sample_table(const Source& source, char separator, bool marks_start_names);

}  // namespace motley
