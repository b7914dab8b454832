#include "graph/build/used_columns.hpp"

#include "graph/build/renumber.hpp"
#include "graph/build/tidy.hpp"

namespace motley {

std::optional<UsedColumns> UsedColumns::if_few(Comm& comm, const Arrays& matrix) {
  // From here on, what is kept for the empty columns takes more memory than renumbering does.
  constexpr GlobalId kColumnsPerEntry = 4;
  constexpr GlobalId kFewestColumns = GlobalId{1} << 20;
  if (matrix.columns < kFewestColumns || matrix.columns / kColumnsPerEntry < comm.sum(matrix.entries()))
    return {};
  return UsedColumns(comm, matrix);
}

UsedColumns::UsedColumns(Comm& comm, const Arrays& matrix)
    : Arrays(matrix), offsets_(std::size_t{rows} + 1), targets_(matrix.entries() + index_base + 1) {
  PairPile entries = entries_of(matrix);
  entries.visit([](auto pairs) {
    for_each_index(
        0, pairs.size(), [=](std::size_t i) { pairs[i].from = pairs[i].to; }, kEven);
  });
  columns = comm.sum(close_gaps(comm, entries).size());
  entries.visit([&](auto pairs) {
    for_each_index(
        0, pairs.size(), [&](std::size_t i) { targets_[i + index_base] = pairs[i].to + index_base; }, kEven);
  });
  matrix.visit([&](auto given) {
    for_each_index(
        0, offsets_.size(), [&](std::size_t v) { offsets_[v] = given.offsets[v]; }, kEven);
  });
  lists = BasicLists<Offset, GlobalId>{offsets_.data(), targets_.data()};
}

}  // namespace motley
