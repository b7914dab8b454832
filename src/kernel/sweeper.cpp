#include "kernel/sweeper.hpp"

#include "base/stopwatch.hpp"
#include "kernel/sweep.hpp"

namespace motley {
namespace {

// The work between two looks at the clock, some microseconds, counted in list entries.
constexpr std::uint64_t kPieceWork = 1 << 16;
constexpr std::uint64_t kTrialWork = kPieceWork / 4;  // a trial is likely to lose, so it is short
constexpr std::uint64_t kVertexWork = 16;             // the end of a list costs about one mispredicted branch

template <class OffsetType, class Id, class Narrow>
Sweeps<OffsetType, Id, Narrow> loops_for(Vertex vertices, bool sorted) {
  if (!sorted) return {unsorted_sweep};
  // Graphs that need 32-bit colors spend their time in long lists.
  if constexpr (sizeof(Narrow) < sizeof(Code) && std::is_same_v<Id, Vertex>) {
    if (vertices * sizeof(Narrow) < std::size_t{1} << 31) {
      const auto vector = std::get<Sweeps<OffsetType, Id, Narrow>>(vector_sweeps());
      return {plain_sweep, vector[0], vector[1]};
    }
  }
  return {plain_sweep};
}

// Up to here, a sweep's overrun stays inside the arrays.
template <class OffsetType, class Id>
Vertex sweep_limit(BasicLists<OffsetType, Id> lists, Vertex last, Vertex begin, Vertex end) {
  const auto fits = [&](OffsetType offset) { return lists.offsets[last] - offset >= kSweepOverrun; };
  end = std::clamp(last - std::min(last, kSweepOverrun), begin, end);
  if (fits(lists.offsets[end])) return end;
  const OffsetType* ends = lists.offsets + 1;
  return static_cast<Vertex>(std::partition_point(ends + begin, ends + end, fits) - ends);
}

// The processor's own prefetcher loses track of long lists, since their upper halves are skipped.
template <class OffsetType, class Id>
void prefetch_lower_half(BasicLists<OffsetType, Id> lists, Vertex v) {
  const std::span<const Id> list = lists[v];
  prefetch_list(list.first(std::min(list.size(), list.size() / 2 + kCacheLine / sizeof(Id))));
}

}  // namespace

template <class Id, class Narrow>
Sweeper::Found Sweeper::fit(std::span<const Id> list, const Narrow* codes, Vertex v, bool may_give_up) {
  if (!sorted_) {
    if (lower_.size() < list.size()) lower_.resize(list.size());
    std::size_t count = 0;
    Id least = v;
    for (const Id u : list) {
      lower_[count] = static_cast<Vertex>(u);
      count += u - floor_ < v - floor_ ? 1 : 0;
      least = std::min(least, u);
    }
    return {first_fit_(std::span<const Vertex>(lower_.data(), count), codes), least < floor_};
  }
  const bool on_seam = !list.empty() && list.front() < floor_;
  while (!list.empty() && list.front() < floor_) list = list.subspan(1);
  if (list.size() > kLongestSwept && may_give_up) {
    // The lower neighbors most likely to be uncolored are the last; two cache lines of them tell.
    constexpr std::ptrdiff_t kLooks = 32;
    const auto upper = std::lower_bound(list.begin(), list.end(), v);
    const auto uncolored = [&](Id u) { return u < v && load_relaxed(codes[u]) == 0; };
    if (std::any_of(upper - std::min(upper - list.begin(), kLooks), upper, uncolored))
      return {{0, true, false}, on_seam};
  }
  if constexpr (sizeof(Narrow) == 1 && std::is_same_v<Id, Vertex>) {
    static const LongFit long_fit = std::get<LongFit>(vector_sweeps());
    if (list.size() > kLongestInWord && long_fit != nullptr) {
      if (const Code code = long_fit(list, codes, v, kLongestInWord, kOverflow<Narrow>); code != 0)
        return {{code, false, false}, on_seam};
    }
  }
  return {first_fit_(list, codes, v), on_seam};
}

template <class Id, class Narrow>
bool Sweeper::color_with_care(std::span<const Id> list, Narrow* codes, Vertex v) {
  const auto [found, on_seam] = fit(list, codes, v, true);
  if (found.code >= kOverflow<Narrow>) return false;
  if (on_seam) seam.push_back(v);
  if (found.saw_uncolored) {
    postponed.push_back(v);
  } else {
    store_relaxed(codes[v], found.code);
  }
  return true;
}

Sweeper::Retry Sweeper::retry(Vertex v, bool speculate) {
  return visit_both(shard_, colors_, [&](auto lists, auto* codes) {
    const Fit found = fit(lists[v], codes, v, !speculate).fit;
    if (found.code >= colors_.overflow()) return Retry::too_wide;
    if (found.saw_uncolored && !speculate) return Retry::unready;
    store_relaxed(codes[v], found.code);
    return found.saw_uncolored ? Retry::speculated : Retry::colored;
  });
}

template <class OffsetType, class Id, class Narrow>
Vertex Sweeper::color_run(BasicLists<OffsetType, Id> lists, Narrow* codes, Vertex begin, Vertex end) {
  const auto loops = loops_for<OffsetType, Id, Narrow>(shard_.size, sorted_);
  const std::size_t count = std::find(loops.begin(), loops.end(), nullptr) - loops.begin();
  const Vertex limit = sweep_limit(lists, shard_.last, begin, end);
  const auto work = [&](Vertex from, Vertex to) {
    return lists.offsets[to] - lists.offsets[from] + kVertexWork * (to - from);
  };
  Vertex v = begin;
  for (Stopwatch watch; v < limit;) {
    const std::size_t loop = tuner_.next(count);
    const std::uint64_t piece =
        divide_up((loop == tuner_.leader() ? kPieceWork : kTrialWork) * (limit - begin), work(begin, limit));
    const Vertex start = v;
    const auto stop = static_cast<Vertex>(std::min<std::uint64_t>(v + piece, limit));
    for (; (v = loops[loop](lists, codes, {floor_, v, stop, shard_.size})) < stop; ++v) {
      prefetch_lower_half(lists, v + kSweepOverrun / 2);
      if (!color_with_care(lists[v], codes, v)) return v;
    }
    tuner_.record(loop, watch.lap() / static_cast<double>(work(start, stop)));
  }
  while (v < end && color_with_care(lists[v], codes, v)) ++v;
  return v;
}

Vertex Sweeper::color(Vertex begin, Vertex end) {
  return visit_both(shard_, colors_,
                    [&](auto lists, auto* codes) { return color_run(lists, codes, begin, end); });
}

}  // namespace motley
