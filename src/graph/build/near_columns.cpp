// Each thread takes a run of rows, and has counters of its own for the columns that they reach.
#include <numeric>

#include "graph/build/column_sorts.hpp"

namespace motley {
namespace {

template <class OffsetType>
struct RowRun {
  Vertex begin = 0;
  Vertex end = 0;
  Vertex low = kNoVertex;  // its ids are within [low, high)
  Vertex high = 0;
  Buffer<OffsetType> places;  // by id: how many entries, then where the next goes
  bool ascends = true;
};

// False if the ids spread further than `widest`.
template <class AnyList, class OffsetType>
bool count_columns(const Arrays& matrix, AnyList lists, GlobalId widest, RowRun<OffsetType>& run) {
  constexpr GlobalId kStep = 1024;  // the bounds move by this much, or most rows would move one
  const GlobalId base = matrix.index_base;
  const GlobalId count = matrix.id_count(sizeof(*lists.targets));
  run.places = Buffer<OffsetType>::zeroed(base + count);
  OffsetType* const counts = run.places.data();
  GlobalId low = run.low;
  GlobalId width = 0;
  const auto* const stop = lists.targets + lists.offsets[run.end];
#pragma GCC unroll 4
  for (const auto* next = lists.targets + lists.offsets[run.begin]; next != stop; ++next) {
    const GlobalId id = *next;
    if (id - low >= width) [[unlikely]] {
      if (id - base >= count) matrix.check_ids();
      run.low = static_cast<Vertex>(low = std::min(low, std::max(base, id / kStep * kStep)));
      run.high = std::max(run.high, static_cast<Vertex>(std::min(base + count, (id / kStep + 1) * kStep)));
      width = run.high - low;
      if (width > widest + 2 * kStep) return false;
    }
    ++counts[id];
  }
  return true;
}

template <class AnyList, class OffsetType>
void scatter_rows(AnyList lists, Vertex base, RowRun<OffsetType>& run, Vertex* targets) {
  OffsetType* const places = run.places.data();
  run.ascends = scan_rows(lists, run.begin, run.end,
                          [=](Vertex row, GlobalId id) { targets[places[id]++] = row + base; });
}

}  // namespace

template <class OffsetType>
std::optional<SortedEntries<OffsetType>> sort_near_entries(const Arrays& matrix) {
  const Offset total = matrix.entries();
  const Vertex base = matrix.index_base;
  const auto columns = static_cast<Vertex>(matrix.columns);
  std::vector<RowRun<OffsetType>> runs(threads_for(total));
  const GlobalId widest = (total + 2 * Offset{columns}) / runs.size();
  std::atomic<bool> near = true;
  for_shares(runs.size(), [&](std::size_t r) {
    runs[r] = {cut_by_entries(matrix, runs.size(), r), cut_by_entries(matrix, runs.size(), r + 1)};
    if (!matrix.visit([&](auto given) { return count_columns(matrix, given, widest, runs[r]); }))
      near = false;
  });
  if (!near) return {};

  SortedEntries<OffsetType> sorted{Buffer<OffsetType>::zeroed(std::size_t{columns} + 1),
                                   Buffer<Vertex>(base + total + 1)};
  OffsetType* const ends = sorted.offsets.data() + 1 - base;  // by id
  const Blocks<Vertex> blocks(base, base + columns, kEven);
  const auto for_counters = [&](std::size_t b, const auto& body) {
    for (RowRun<OffsetType>& run : runs) {
      const Vertex end = std::min(blocks.start(b + 1), run.high);
      for (std::size_t id = std::max(blocks.start(b), run.low); id < end; ++id)
        body(ends[id], run.places[id]);
    }
  };
  std::vector<std::uint64_t> starts(blocks.count());
  for_tasks(blocks.count(), [&](std::size_t b) {
    for_counters(b, [](OffsetType& end, OffsetType count) { end += count; });
    starts[b] = std::reduce(ends + blocks.start(b), ends + blocks.start(b + 1), OffsetType{0});
  });
  exclusive_scan(starts);
  for_tasks(blocks.count(), [&](std::size_t b) {
    OffsetType* const first = ends + blocks.start(b);
    std::exclusive_scan(first, ends + blocks.start(b + 1), first, static_cast<OffsetType>(base + starts[b]));
    for_counters(b, [](OffsetType& end, OffsetType& place) { end += std::exchange(place, end); });
  });
  sorted.offsets[0] = base;

  for_shares(runs.size(), [&](std::size_t r) {
    matrix.visit([&](auto given) { scatter_rows(given, base, runs[r], sorted.rows.data()); });
  });
  sorted.rows_ascend = std::all_of(runs.begin(), runs.end(), [](const auto& run) { return run.ascends; });
  return sorted;
}

template std::optional<SortedEntries<std::uint32_t>> sort_near_entries(const Arrays&);
template std::optional<SortedEntries<Offset>> sort_near_entries(const Arrays&);

}  // namespace motley
