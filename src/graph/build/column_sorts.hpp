// Two counting sorts of a caller's entries by column. Both throw as Arrays::check_ids does.
#pragma once

#include <optional>

#include "graph/arrays.hpp"

namespace motley {

// Offsets and rows count from the matrix's own base.
template <class OffsetType>
struct SortedEntries {
  Buffer<OffsetType> offsets;
  Buffer<Vertex> rows;
  bool rows_ascend = true;  // strictly, in the matrix
};

// Each entry goes straight to its place, which is in the cache if nearby rows name nearby columns. It
// declines if the threads' counters would outweigh the lists.
template <class OffsetType>
std::optional<SortedEntries<OffsetType>> sort_near_entries(const Arrays& matrix);

// In two levels, of which neither misses the cache, and threads write to no line together.
template <class OffsetType>
SortedEntries<OffsetType> sort_scattered_entries(const Arrays& matrix);

// Calls visit(row, id) for the entries of some rows, and returns whether each row ascends strictly.
template <class AnyList, class Visit>
[[gnu::noinline]] bool scan_rows(AnyList lists, Vertex begin, Vertex end, Visit visit) {
  std::size_t falls = 0;
  for (Vertex row = begin; row < end; ++row) {
    const auto list = lists[row];
    __builtin_prefetch(list.data() + 512);
    GlobalId least = 0;
    for (const GlobalId id : list) {
      falls += id < std::exchange(least, id + 1) ? 1 : 0;
      visit(row, id);
    }
  }
  return falls == 0;
}

inline Vertex cut_by_entries(const Arrays& matrix, std::size_t runs, std::size_t run) {
  return matrix.visit(
      [&](auto lists) { return static_cast<Vertex>(cut_by_entries(lists.offsets, matrix.rows, runs, run)); });
}

}  // namespace motley
