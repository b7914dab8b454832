// A counting sort. Each thread takes a run of rows, and has counters of its own for the columns that they
// reach.
#include "graph/build/columns.hpp"

#include <numeric>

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

template <class AnyList, class OffsetType>
void count_columns(const Arrays& matrix, AnyList lists, RowRun<OffsetType>& run) {
  const GlobalId base = matrix.index_base;
  const GlobalId count = matrix.id_count(sizeof(*lists.targets));
  run.places = Buffer<OffsetType>::zeroed(base + count);
  OffsetType* const counts = run.places.data();
  GlobalId low = run.low;
  GlobalId high = 0;
  for (const GlobalId id :
       std::span(lists.targets + lists.offsets[run.begin], lists.targets + lists.offsets[run.end])) {
    if (id < low || id >= high) [[unlikely]] {
      if (id - base >= count) matrix.check_ids();
      low = std::min(low, id);
      high = std::max(high, id + 1);
    }
    ++counts[id];
  }
  run.low = static_cast<Vertex>(low);
  run.high = static_cast<Vertex>(high);
}

template <class AnyList, class OffsetType>
void scatter_rows(AnyList lists, Vertex base, RowRun<OffsetType>& run, Vertex* targets) {
  // Where the run's columns outgrow the cache, a counter is fetched this many entries early, and the place
  // that it names half as many.
  constexpr std::size_t kAhead = 32;
  constexpr Vertex kCached = 1 << 14;
  OffsetType* const places = run.places.data();
  const auto* const stop = lists.targets + lists.offsets[run.end];
  bool falls = false;
  for (Vertex row = run.begin; row < run.end; ++row) {
    const auto list = lists[row];
    if (list.empty()) continue;
    const bool far =
        std::max(list.front(), list.back()) - std::min(list.front(), list.back()) > 4 * kCached &&
        static_cast<std::size_t>(stop - list.data()) > list.size() + kAhead;
    GlobalId least = 0;
    for (const auto& id : list) {
      if (far) {
        __builtin_prefetch(places + (&id)[kAhead]);
        __builtin_prefetch(targets + places[(&id)[kAhead / 2]]);
      }
      const GlobalId column = id;
      falls |= column < std::exchange(least, column + 1);
      targets[places[column]++] = row + base;
    }
  }
  run.ascends = !falls;
}

}  // namespace

Columns::Columns(const Arrays& matrix) {
  rows = static_cast<Vertex>(matrix.columns);
  ranges.starts.back() = rows;
  columns = matrix.rows;
  index_base = matrix.index_base;
  if (matrix.entries() < kMostShardVertices) {
    transpose(matrix, narrow_offsets_);
  } else {
    transpose(matrix, wide_offsets_);
  }
}

template <class OffsetType>
void Columns::transpose(const Arrays& matrix, Buffer<OffsetType>& offsets) {
  const Offset total = matrix.entries();
  const Vertex base = index_base;
  // With scattered ids each run touches all its counters, and those should not outweigh the lists.
  std::vector<RowRun<OffsetType>> runs(std::min<Offset>(threads_for(total), total / (rows + Offset{1}) + 2));
  for_shares(runs.size(), [&](std::size_t r) {
    matrix.visit([&](auto given) {
      const auto cut = [&](std::size_t at) {
        const Offset entry = base + even_cut(total, runs.size(), at);
        return static_cast<Vertex>(std::lower_bound(given.offsets, given.offsets + matrix.rows, entry) -
                                   given.offsets);
      };
      runs[r] = {cut(r), cut(r + 1)};
      count_columns(matrix, given, runs[r]);
    });
  });

  offsets = Buffer<OffsetType>::zeroed(std::size_t{rows} + 1);
  OffsetType* const ends = offsets.data() + 1 - base;  // by id
  const Blocks<Vertex> blocks(base, base + rows);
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
  offsets[0] = base;

  targets_ = Buffer<Vertex>(base + total + 1);
  for_shares(runs.size(), [&](std::size_t r) {
    matrix.visit([&](auto given) { scatter_rows(given, base, runs[r], targets_.data()); });
  });
  rows_ascend_ = std::all_of(runs.begin(), runs.end(), [](const auto& run) { return run.ascends; });
  lists = BasicLists<OffsetType, Vertex>{offsets.data(), targets_.data()};
}

std::uint64_t Columns::count_distinct_entries() const {
  if (rows_ascend_) return entries();
  return visit([&](auto each) {
    const auto distinct = [each](Vertex column) {
      const auto list = each[column];
      std::size_t count = list.empty() ? 0 : 1;
      for (std::size_t i = 1; i < list.size(); ++i) count += list[i] != list[i - 1] ? 1 : 0;
      return count;
    };
    return sum_over(0, rows, distinct, grain());
  });
}

}  // namespace motley
