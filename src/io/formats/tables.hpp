// The readers for each reading of a table. They are collective.
#pragma once

#include "io/formats/readers.hpp"
#include "io/table/judge.hpp"

namespace motley {

Input read_edge_rows(Source& source, const TableLayout& layout, const Scanner& head, Side side,
                     Warnings& warnings);
Input read_dense(Source& source, const TableSample& sample, DenseFrame frame, char separator, Side side);
Input read_adjacency(Source& source, const Scanner& head, ListStyle style, Side side, Warnings& warnings);

}  // namespace motley
