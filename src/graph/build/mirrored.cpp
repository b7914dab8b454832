#include "graph/build/mirrored.hpp"

#include "graph/shares.hpp"

namespace motley {
namespace {

// Most lists are a few ids, for which a call to the C library would take longer.
template <class Id>
Vertex* append(std::span<const Id> ids, Vertex* out) {
  for (const Id id : ids) *out++ = static_cast<Vertex>(id);
  return out;
}

// Returns whether no row overlaps its column.
template <class Rows, class Transposed>
bool join_rows(Rows rows, Transposed columns, Interval part, Vertex base, Offset* offsets, Vertex* targets) {
  bool apart = true;
  Vertex* out = targets + rows.offsets[part.begin] + columns.offsets[part.begin] - base;
  for (Vertex v = part.begin; v < part.end; ++v) {
    const auto row = rows[v];
    const auto column = columns[v];
    if (row.empty() || column.empty() || column.back() <= row.front()) {
      out = append(row, append(column, out));
    } else {
      out = append(column, append(row, out));
      apart &= row.back() <= column.front();
    }
    offsets[v + 1] = out - targets;
  }
  return apart;
}

// Lists that are not known to ascend must show that too. Each thread stops at the first that fails.
bool is_lower_triangle(const Arrays& arrays, bool known_sorted) {
  const auto count_failures = [&](Vertex begin, Vertex end) {
    return arrays.visit([&, base = arrays.index_base](auto lists) {
      for (Vertex v = begin; v < end; ++v) {
        const auto list = lists[v];
        if (!list.empty() && (list.back() > v + base || !(known_sorted || std::ranges::is_sorted(list))))
          return 1;
      }
      return 0;
    });
  };
  return std::ranges::max(map_rows(arrays.lists, {0, arrays.rows}, count_failures)) == 0;
}

}  // namespace

Mirrored::Mirrored(const Arrays& matrix, Wanted wanted) : Arrays(matrix) {
  if (wanted == Wanted::lower && is_lower_triangle(matrix, false)) return;
  const Columns& transposed = transposed_.emplace(matrix);
  if (wanted == Wanted::lower && is_lower_triangle(transposed, true)) {
    lists = transposed.lists;
    return;
  }
  join(matrix, transposed);
  transposed_.reset();
}

void Mirrored::join(const Arrays& matrix, const Columns& transposed) {
  offsets_ = Buffer<Offset>(std::size_t{rows} + 1);
  targets_ = Buffer<Vertex>(2 * matrix.entries() + index_base + 1);
  offsets_[0] = index_base;
  sorted_ = transposed.rows_ascend();
  const auto run = [&](Vertex begin, Vertex end) {
    const auto both = [&](auto own, auto other) {
      return join_rows(own, other, {begin, end}, index_base, offsets_.data(), targets_.data());
    };
    if (!std::visit(both, matrix.lists, transposed.lists)) store_relaxed(sorted_, false);
  };
  for_blocks(0, rows, run, matrix.grain());
  lists = Lists{offsets_.data(), targets_.data()};
}

}  // namespace motley
