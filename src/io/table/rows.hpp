// The rows of an edge list, as numbers or as names.
#pragma once

#include "io/input/name_table.hpp"
#include "io/table/layout.hpp"

namespace motley {

enum class Spelling {
  plain,     // all vertices are numbers, written as we would write them
  floating,  // some are written as 1.0e+00
  names,     // some are not numbers; the pairs are then incomplete
};

struct Skipped {
  SkippedLines comments;
  SkippedLines totals;
};

Spelling parse_numbered_rows(const TableLayout& layout, const Scanner& lines, PairList& out,
                             Skipped& skipped);

// Appends two names for each row.
void parse_named_rows(const TableLayout& layout, Scanner in, NameList& out, Skipped& skipped);

}  // namespace motley
