// From the names that a file gives its vertices to their labels. All calls are collective.
#pragma once

#include "graph/build/pairs.hpp"
#include "io/bytes/source.hpp"
#include "io/input/input.hpp"
#include "io/input/name_table.hpp"

namespace motley {

// Makes one vertex of the names that spell one number or differ only in Unicode form, and keeps the first
// spelling. If all are whole numbers they go in numeric order. The pairs are renumbered to match. It warns of
// names that only look the same.
Labels settle_names(const Source& source, NameTable table, PairPile& pairs, Warnings& warnings);

// The labels of vertices that a file declares in order, whose names rank 0 has.
Labels declared_labels(Comm& comm, NameTable table);

}  // namespace motley
