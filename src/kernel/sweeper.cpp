#include "kernel/sweeper.hpp"

#include <numeric>

#include "base/hash.hpp"
#include "base/stopwatch.hpp"

namespace motley {
namespace {

// The work between two looks at the clock, some microseconds, counted in list entries.
constexpr std::uint64_t kPieceWork = 1 << 16;
constexpr std::uint64_t kTrialWork = kPieceWork / 4;  // a trial is likely to lose, so it is short
constexpr std::uint64_t kVertexWork = 16;             // the end of a list costs about one mispredicted branch

constexpr std::size_t kSeamShare = 4;  // a piece is not timed if one vertex in so many is on the seam

// Longer lists have more lower neighbors than a batch has places.
constexpr Offset kLongestBatched = 40;

// Whether most of a few lists are those of some rows before, moved by as much.
bool lists_repeat(const Shard& shard) {
  static constexpr Vertex kShift = 12;  // a multiple of the usual counts of unknowns at a point
  constexpr Vertex kProbes = 7;
  if (shard.form != Form::sorted || shard.owned() < kGrain) return false;
  Vertex hits = 0;
  Random random(0);
  shard.visit([&](auto lists) {
    for (Vertex probe = 0; probe < kProbes; ++probe) {
      const auto v = static_cast<Vertex>(shard.first + random.below(shard.owned() - kShift));
      const auto moved = [](auto one, auto other) { return one + kShift == other; };
      hits += !lists[v].empty() && std::equal(lists[v].begin(), lists[v].end(), lists[v + kShift].begin(),
                                              lists[v + kShift].end(), moved)
                  ? 1
                  : 0;
    }
  });
  return 2 * hits > kProbes;
}

template <class OffsetType, class Id, class Narrow>
Sweeps<OffsetType, Id, Narrow> loops_for(Vertex vertices, std::uint64_t pieces, Offset mean_degree,
                                         bool sorted, bool repeats) {
  const auto plain = sorted ? plain_sweep<OffsetType, Id, Narrow> : unsorted_sweep<OffsetType, Id, Narrow>;
  // Graphs that need 32-bit colors spend their time in long lists.
  if constexpr (sizeof(Narrow) < sizeof(Code)) {
    if (vertices * sizeof(Narrow) < std::size_t{1} << 31) {
      const auto& vector = std::get<sizeof(Narrow) - 1>(vector_loops<OffsetType, Id>(sorted).sweeps);
      const auto periodic = mean_degree <= kLongestInWord ? vector[2] : nullptr;
      // A short block cannot make up for a trial that noise has let a slow loop win.
      constexpr std::uint64_t kFewPieces = 64;
      if (repeats && periodic != nullptr) return {periodic, pieces > kFewPieces ? plain : nullptr};
      if (mean_degree > kLongestBatched) return {plain, vector[0], periodic};
      return {plain, vector[0], vector[1], periodic};
    }
  }
  return {plain};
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

template <class OffsetType, class Id, class Narrow>
Sweep<OffsetType, Id, Narrow> seam_loop_for(bool repeats) {
  if constexpr (sizeof(Narrow) == 1) {
    if (const auto periodic = repeats ? vector_loops<OffsetType, Id>(true).periodic_seam : nullptr)
      return periodic;
  }
  return seam_sweep<OffsetType, Id, Narrow>;
}

}  // namespace

Sweeper::Sweeper(const Shard& shard, Colors& colors, Vertex floor)
    : shard_(shard),
      colors_(colors),
      mean_degree_(shard.entries() / (shard.owned() + 1)),
      sorted_(shard.form == Form::sorted),
      repeats_(lists_repeat(shard)),
      floor_(floor) {}

std::uint64_t Sweeper::work(Vertex begin, Vertex end) const {
  return shard_.entries(begin, end) + kVertexWork * (end - begin);
}

template <class Id, class Narrow>
LowerFit Sweeper::fit(std::span<const Id> list, const Narrow* codes, Vertex v, bool may_give_up) {
  bool on_seam = false;
  if (sorted_) {
    on_seam = !list.empty() && list.front() < floor_;
    while (!list.empty() && list.front() < floor_) list = list.subspan(1);
  }
  constexpr std::size_t kShortestProbed = 32;  // a shorter list is as soon read whole
  if (sorted_ && may_give_up && list.size() >= kShortestProbed) {
    // The lower neighbors most likely to be uncolored are the last; of a hub, two cache lines of them tell.
    const std::ptrdiff_t looks = std::min<std::ptrdiff_t>(std::ssize(list) / 32 + 2, 32);
    const auto upper = std::lower_bound(list.begin(), list.end(), v);
    const auto uncolored = [&](Id u) { return u >= floor_ && u < v && load_relaxed(codes[u]) == 0; };
    if (std::any_of(upper - std::min(upper - list.begin(), looks), upper, uncolored))
      return {0, true, on_seam};
  }
  if constexpr (sizeof(Narrow) == 1) {
    constexpr std::size_t kShortestSifted = 16;
    const LongFit<Id> long_fit = list.size() > (sorted_ ? kLongestInWord : kShortestSifted)
                                     ? vector_loops<Offset, Id>(sorted_).long_fit
                                     : nullptr;
    if (const LowerFit found = long_fit == nullptr ? LowerFit() : long_fit(list, codes, floor_, v);
        found.code != 0)
      return {found.code, found.saw_uncolored, found.on_seam || on_seam};
  }
  if (sorted_) {
    const Fit found = first_fit_(list, codes, v);
    // A caller's list may only seem sorted, and an id below the floor may never get a color.
    if (!found.saw_uncolored || !shard_.given || floor_ == 0 || std::ranges::min(list) >= floor_)
      return {found.code, found.saw_uncolored, on_seam};
  }

  const Sifted sifted = sift(list, floor_, v, lower_);
  const Fit found = first_fit_(sifted.ids, codes);
  return {found.code, found.saw_uncolored, on_seam || sifted.lower > 0};
}

template <class Id, class Narrow>
bool Sweeper::color_with_care(std::span<const Id> list, Narrow* codes, Vertex v) {
  const LowerFit found = fit(list, codes, v, true);
  if (found.code >= kOverflow<Narrow>) return false;
  if (found.on_seam) seam.push_back(v);
  if (found.saw_uncolored) {
    postponed.push_back(v);
  } else {
    store_relaxed(codes[v], found.code);
  }
  return true;
}

Sweeper::Retry Sweeper::retry(Vertex v, bool speculate) {
  return visit_both(shard_, colors_, [&](auto lists, auto* codes) -> Retry {
    if (v == waiting_ && !speculate && load_relaxed(codes[awaited_]) == 0) return Retry::unready;
    const LowerFit found = fit(lists[v], codes, v, !speculate);
    if (found.code >= colors_.overflow()) return Retry::too_wide;
    if (found.saw_uncolored && !speculate) {
      // The highest is the last to get a color.
      const auto list = lists[v];
      const auto upper = sorted_ ? std::lower_bound(list.begin(), list.end(), v) : list.end();
      waiting_ = v;
      awaited_ = shard_.size;
      for (auto at = upper; at != list.begin();) {
        const auto u = *--at;
        if (u < floor_ || u >= v || load_relaxed(codes[u]) != 0) continue;
        if (awaited_ == shard_.size || u > awaited_) awaited_ = static_cast<Vertex>(u);
        if (sorted_) break;
      }
      // It waits only for a vertex that is sure to get a color. No ghost does while this rank is at work.
      return shard_.owns(awaited_) ? Retry::unready : retry(v, true);
    }
    store_relaxed(codes[v], found.code);
    return found.saw_uncolored ? Retry::speculated : Retry::colored;
  });
}

template <class OffsetType, class Id, class Narrow>
Vertex Sweeper::color_piece(Sweep<OffsetType, Id, Narrow> loop, BasicLists<OffsetType, Id> lists,
                            Narrow* codes, Vertex v, Vertex stop, Vertex limit) {
  const auto seam_loop = seam_loop_for<OffsetType, Id, Narrow>(repeats_);
  while (v < stop && (v = loop(lists, codes, {floor_, v, stop, shard_.size})) < stop) {
    if (const Vertex past = sorted_ ? seam_loop(lists, codes, {floor_, v, limit, shard_.size}) : v;
        past > v) {
      seam.resize(seam.size() + (past - v));
      std::iota(seam.end() - (past - v), seam.end(), v);
      v = past;
      continue;
    }
    prefetch_lower_half(lists, v + kSweepOverrun / 2);
    if (!color_with_care(lists[v], codes, v)) break;
    ++v;
  }
  return v;
}

template <class OffsetType, class Id, class Narrow>
Vertex Sweeper::color_run(BasicLists<OffsetType, Id> lists, Narrow* codes, Vertex begin, Vertex end) {
  const auto loops = loops_for<OffsetType, Id, Narrow>(
      shard_.size, std::max(work(begin, end), expected_work_) / kPieceWork, mean_degree_, sorted_, repeats_);
  const std::size_t count = std::find(loops.begin(), loops.end(), nullptr) - loops.begin();
  const Vertex limit = sweep_limit(lists, shard_.last, begin, end);
  Vertex v = begin;
  if (guide_ != nullptr) {
    const std::size_t loop = load_relaxed(guide_->fastest_);
    if (v = color_piece(loops[loop < count ? loop : 0], lists, codes, v, limit, limit); v < limit) return v;
  }
  while (v < limit) {
    const std::size_t loop = tuner_.next(count);
    const std::uint64_t piece =
        divide_up((loop == tuner_.leader() ? kPieceWork : kTrialWork) * (limit - begin), work(begin, limit));
    const Vertex start = v;
    const auto stop = static_cast<Vertex>(std::min<std::uint64_t>(v + piece, limit));
    const std::size_t seam_before = seam.size();
    const Stopwatch watch;
    if (v = color_piece(loops[loop], lists, codes, v, stop, limit); v < stop) return v;
    // Time spent on a seam says nothing about the loop.
    if (kSeamShare * (seam.size() - seam_before) < v - start)
      tuner_.record(loop, watch.seconds() / static_cast<double>(work(start, v)));
    if (fastest_ != tuner_.leader()) store_relaxed(fastest_, tuner_.leader());
  }
  while (v < end && color_with_care(lists[v], codes, v)) ++v;
  return v;
}

Vertex Sweeper::color(Vertex begin, Vertex end) {
  return visit_both(shard_, colors_,
                    [&](auto lists, auto* codes) { return color_run(lists, codes, begin, end); });
}

}  // namespace motley
