#pragma once

#include "graph/build/column_sorts.hpp"

namespace motley {

// The columns of one process's matrix, as ascending lists of its rows. They count from the matrix's own base.
class Columns : public Arrays {
 public:
  // Throws as Arrays::check_ids does.
  explicit Columns(const Arrays& matrix);

  // Whether each row of the matrix ascends strictly.
  bool rows_ascend() const {
    return std::visit([](const auto& sorted) { return sorted.rows_ascend; }, sorted_);
  }

  std::uint64_t count_distinct_entries() const;

 private:
  template <class OffsetType>
  void transpose(const Arrays& matrix);

  std::variant<SortedEntries<std::uint32_t>, SortedEntries<Offset>> sorted_;
};

}  // namespace motley
