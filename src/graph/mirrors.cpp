// Highway compiles this file once for each instruction set, and picks one at run time.
#include "graph/mirrors.hpp"

#include <optional>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "graph/mirrors.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t kWindow = 16;  // ids that are searched at once
constexpr std::size_t kLongestUnsorted = 256;

// Whether one of the first `count` ids, at most kWindow, is `id`. The array ends at `end`.
template <class Id>
HWY_INLINE bool in_window(const Id* ids, std::size_t count, Id id, const Id* end) {
  if (end - ids < static_cast<std::ptrdiff_t>(kWindow)) return std::find(ids, ids + count, id) != ids + count;
  const hn::CappedTag<Id, kWindow> d;
  std::uint64_t found = 0;
  for (std::size_t at = 0; at < kWindow; at += hn::Lanes(d)) {
    std::uint64_t bits = 0;
    hn::StoreMaskBits(d, hn::Eq(hn::LoadU(d, ids + at), hn::Set(d, id)),
                      reinterpret_cast<std::uint8_t*>(&bits));
    found |= bits << at;
  }
  return (found & ((std::uint64_t{1} << count) - 1)) != 0;
}

// An entry whose mirror image is to be found.
struct Query {
  Vertex row;
  Vertex column;
  Vertex after;  // how many entries follow it. In a mesh, about as many come before its image
};

// The lists lie scattered, so all of a batch are fetched before the first is searched.
template <class OffsetType, class Id>
HWY_INLINE bool finds_all(BasicLists<OffsetType, Id> lists, std::span<const Query> queries, Vertex base,
                          bool ascending, const Id* end) {
  constexpr std::size_t kAhead = 16;
  const auto window_of = [&](const Query& query) {
    const std::span<const Id> list = lists[query.column];
    const std::size_t length = std::min(list.size(), kWindow);
    return list.subspan(
        std::min<std::size_t>(std::max<Vertex>(query.after, kWindow / 2) - kWindow / 2, list.size() - length),
        length);
  };
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (i + 2 * kAhead < queries.size()) __builtin_prefetch(lists.offsets + queries[i + 2 * kAhead].column);
    if (i + kAhead < queries.size()) {
      const Id* const ids = window_of(queries[i + kAhead]).data();
      __builtin_prefetch(ids), __builtin_prefetch(ids + kWindow - 1);
    }
    const Id id = queries[i].row + base;
    if (const auto window = window_of(queries[i]); in_window(window.data(), window.size(), id, end)) continue;
    const std::span<const Id> list = lists[queries[i].column];
    if (ascending ? !std::ranges::binary_search(list, id)
                  : list.size() > kLongestUnsorted || std::ranges::find(list, id) == list.end())
      return false;
  }
  return true;
}

// Ascending lists have no repeats. If each entry above the diagonal has its image, and there are just as many
// below, then those are the images. Returns how many more lie above, or nothing if an image is missing.
std::optional<std::int64_t> count_surplus(const Arrays& arrays, bool ascending, Vertex first, Vertex last) {
  return arrays.visit([&](auto lists) -> std::optional<std::int64_t> {
    constexpr std::size_t kBatch = 2048;
    const Vertex base = arrays.index_base;
    const auto* const end = lists.targets + lists.offsets[arrays.rows];
    std::vector<Query> queries(kBatch);
    std::size_t count = 0;
    std::int64_t surplus = 0;
    for (Vertex row = first; row < last; ++row) {
      const auto list = lists[row];
      if (count + list.size() > queries.size()) {
        if (!finds_all(lists, {queries.data(), std::exchange(count, 0)}, base, ascending, end)) return {};
        queries.resize(std::max(queries.size(), list.size()));
      }
      Query* const out = queries.data();
      auto after = static_cast<Vertex>(list.size());
      const std::size_t before = count;
      std::size_t loops = 0;
      for (const auto id : list) {
        const auto column = static_cast<Vertex>(id - base);
        out[count] = {row, column, --after};
        count += column > row || !ascending ? 1 : 0;
        loops += column == row ? 1 : 0;
      }
      if (ascending) surplus += static_cast<std::int64_t>(2 * (count - before) + loops - list.size());
    }
    return finds_all(lists, {queries.data(), count}, base, ascending, end) ? std::optional(surplus)
                                                                           : std::nullopt;
  });
}

}  // namespace motley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace motley {

HWY_EXPORT(count_surplus);

bool has_all_mirrors(const Arrays& arrays, bool ascending) {
  const auto run = [&](Vertex first, Vertex last) {
    return HWY_DYNAMIC_DISPATCH(count_surplus)(arrays, ascending, first, last);
  };
  std::int64_t surplus = 0;
  for (const std::optional<std::int64_t> part : map_blocks(0, arrays.rows, run, arrays.grain())) {
    if (!part) return false;
    surplus += *part;
  }
  return surplus == 0;
}

}  // namespace motley
#endif
