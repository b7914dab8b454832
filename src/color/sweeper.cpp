#include "color/sweeper.hpp"

#include "base/stopwatch.hpp"
#include "color/sweep.hpp"

namespace motley {
namespace {

// Vertices between two looks at the clock: some microseconds of work.
constexpr Vertex kPiece = 2048;

template <class OffsetType, class Id, class Narrow>
struct Entrants {
  explicit Entrants(Vertex vertices) {
    // Graphs that need 32-bit colors spend their time in long lists.
    if constexpr (sizeof(Narrow) < sizeof(Code)) {
      sweeps[count++] = sweep_with<GroupScan>;
      if constexpr (std::is_same_v<Id, Vertex>) {
        sweeps[count] = std::get<Sweep<OffsetType, Id, Narrow>>(best_gather_sweeps());
        if (sweeps[count] != nullptr && vertices * sizeof(Narrow) < std::size_t{1} << 31) ++count;
      }
    }
  }

  std::array<Sweep<OffsetType, Id, Narrow>, Race::kMostEntrants> sweeps{sweep_with<PlainScan>};
  std::size_t count = 1;
};

// Up to here, a sweep's overrun stays inside the arrays.
template <class OffsetType, class Id>
Vertex sweep_limit(BasicLists<OffsetType, Id> lists, Vertex size, Vertex begin, Vertex end) {
  const auto fits = [&](OffsetType offset) { return lists.offsets[size] - offset >= kSweepOverrun; };
  end = std::clamp(size - std::min(size, kSweepOverrun), begin, end);
  if (fits(lists.offsets[end])) return end;
  const OffsetType* ends = lists.offsets + 1;
  return static_cast<Vertex>(std::partition_point(ends + begin, ends + end, fits) - ends);
}

// The processor's own prefetcher loses track of long lists, since their upper halves are skipped.
template <class OffsetType, class Id>
void prefetch_lower_half(BasicLists<OffsetType, Id> lists, Vertex v) {
  constexpr std::size_t kLine = 64 / sizeof(Id);
  constexpr std::size_t kMost = 32 * kLine;
  const std::span<const Id> list = lists[v];
  const std::size_t ids = std::min({list.size(), list.size() / 2 + kLine, kMost});
  for (std::size_t i = 0; i < ids; i += kLine) __builtin_prefetch(list.data() + i);
}

}  // namespace

template <class OffsetType, class Id, class Narrow>
bool Sweeper::color_with_care(BasicLists<OffsetType, Id> lists, Narrow* codes, Vertex floor, Vertex v) {
  std::span<const Id> list = lists[v];
  const std::size_t degree = list.size();
  while (!list.empty() && list.front() < floor) list = list.subspan(1);
  const Fit fit = first_fit_(list, codes, v);
  if (fit.code >= kOverflow<Narrow>) return false;
  if (list.size() < degree) seam.push_back(v);
  if (fit.saw_uncolored) suspects.push_back(v);
  if (!fit.saw_uncolored || unready_ == Unready::speculate) store_relaxed(codes[v], fit.code);
  return true;
}

template <class OffsetType, class Id, class Narrow>
Vertex Sweeper::color_run(BasicLists<OffsetType, Id> lists, Narrow* codes, const Shard& shard, Vertex floor,
                          Vertex begin, Vertex end) {
  const Entrants<OffsetType, Id, Narrow> entrants(shard.size);
  const Vertex limit = sweep_limit(lists, shard.size, begin, end);
  Vertex v = begin;
  for (Stopwatch watch; v < limit;) {
    const Vertex stop = std::min(v + kPiece, limit);
    const std::size_t entrant = race_.next(entrants.count);
    const auto work = static_cast<double>(lists.offsets[stop] - lists.offsets[v]) + 16.0 * (stop - v);
    for (; (v = entrants.sweeps[entrant](lists, codes, floor, v, stop)) < stop; ++v) {
      prefetch_lower_half(lists, v + kSweepOverrun / 2);
      if (!color_with_care(lists, codes, floor, v)) return v;
    }
    race_.record(entrant, watch.lap() / work);
  }
  while (v < end && color_with_care(lists, codes, floor, v)) ++v;
  return v;
}

Vertex Sweeper::color(const View& view, Colors& colors, Vertex floor, Vertex begin, Vertex end) {
  return visit_both(view, colors, [&](auto lists, auto* codes) {
    return color_run(lists, codes, view.shard, floor, begin, end);
  });
}

}  // namespace motley
