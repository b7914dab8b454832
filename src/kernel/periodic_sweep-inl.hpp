// First fit on a lattice. Where each list is that of `period` rows before with `period` added to each id, and
// the codes at those ids repeat as well, first fit must repeat itself. Whole vectors show how far that holds.
// vector_scans-inl.hpp says why their loads may race with other threads.
//
// Highway includes this once for each instruction set, so the guard toggles.
#if defined(MOTLEY_PERIODIC_SWEEP) == defined(HWY_TARGET_TOGGLE)
#ifdef MOTLEY_PERIODIC_SWEEP
#undef MOTLEY_PERIODIC_SWEEP
#else
#define MOTLEY_PERIODIC_SWEEP
#endif

#include <hwy/highway.h>

#include <cstring>

#include "kernel/sweep.hpp"

HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// How many of `count` values exceed the one `back` places before by `rise`, up to the first that does not.
template <class T>
HWY_INLINE std::size_t count_rising(const T* values, std::size_t back, T rise, std::size_t count) {
  const hn::CappedTag<T, kCacheLine / sizeof(T)> d;
  const std::size_t lanes = hn::Lanes(d);
  const T* const earlier = values - back;
  for (std::size_t i = 0; count >= lanes; i += lanes) {
    const std::size_t at = std::min(i, count - lanes);
    if constexpr (sizeof(T) > 1) __builtin_prefetch(values + at + 2 * kBytesAhead / sizeof(T));
    const auto other =
        hn::Ne(hn::LoadU(d, values + at), hn::Add(hn::LoadU(d, earlier + at), hn::Set(d, rise)));
    if (!hn::AllFalse(d, other)) return at + hn::FindFirstTrue(d, other);
    if (at + lanes == count) return count;
  }
  std::size_t i = 0;
  while (i < count && load_relaxed(values[i]) == static_cast<T>(load_relaxed(earlier[i]) + rise)) ++i;
  return i;
}

// Colors up to `most` vertices from `v` on like the `period` before, which a scalar sweep has colored or
// would have. Returns how many.
template <class OffsetType, class Id>
HWY_INLINE std::size_t repeat_period(BasicLists<OffsetType, Id> lists, std::uint8_t* codes, Vertex floor,
                                     std::size_t v, std::size_t period, std::size_t most) {
  const OffsetType* const offsets = lists.offsets + v;
  const OffsetType entries = offsets[0] - *(offsets - period);
  if (entries == 0 || offsets[1] - *(offsets + 1 - period) != entries) return 0;
  std::size_t rows = count_rising(offsets + 1, period, entries, most);

  // For each run of consecutive ids. The codes from `v` on will repeat in any case.
  for (std::size_t row = v - period; row < v && rows > 0; ++row) {
    const std::span<const Id> list = lists[static_cast<Vertex>(row)];
    // The ids below the floor are ignored, and so must stay there.
    std::size_t i = 0;
    while (i < list.size() && list[i] < floor) ++i;
    if (i > 0)
      rows = std::min<std::size_t>(rows, floor - std::min<std::size_t>(floor, list[i - 1] + (v - row)));
    for (; i < list.size() && list[i] < row && rows > 0; ++i) {
      const std::size_t from = list[i] + period;
      while (i + 1 < list.size() && list[i + 1] == list[i] + 1 && list[i + 1] < row) ++i;
      const std::size_t lead = list[i] + (v - row);  // what the last of them would be for vertex v
      const std::size_t to = std::min(lead + rows, v);
      if (to <= from) continue;
      const std::size_t reached = from + count_rising(codes + from, period, std::uint8_t{0}, to - from);
      if (reached < to) rows = reached - std::min(reached, lead);
    }
  }
  // The ids cost the most, so they come last.
  const std::size_t alike =
      count_rising(lists.targets + offsets[0], entries, static_cast<Id>(period), offsets[rows] - offsets[0]);
  if (alike < offsets[rows] - offsets[0]) rows = alike / entries * period;
  const std::uint8_t* const pattern = codes + v - period;
  for (std::size_t done = 0; done < rows; done = 2 * done + period)
    std::memcpy(codes + v + done, pattern, std::min(done + period, rows - done));
  return rows;
}

// As seam_sweep or as plain_sweep.
template <bool kSeam, class OffsetType, class Id>
Vertex periodic_sweep(BasicLists<OffsetType, Id> lists, std::uint8_t* codes, Stretch stretch) {
  constexpr std::array<Vertex, 5> kPeriods{2, 6, 4, 8,
                                           12};  // two points, with their usual counts of unknowns
  constexpr Vertex kLongestRun = 1024;
  constexpr Vertex kWorthwhile = 8;
  constexpr Vertex kLongestPause = 64;  // a longer one would pass whole lines of a lattice
  std::size_t choice = 0;
  Vertex v = stretch.begin;
  for (Vertex misses = 0; v < stretch.end;) {
    // A line of the lattice has ended, and the next begins with other lists.
    const Vertex pause = misses == 0 ? 2 * kPeriods[choice] : std::min(2 * misses, kLongestPause);
    const Vertex stop = v + std::min(pause, stretch.end - v);
    const Stretch part{stretch.floor, v, stop, stretch.spare};
    if (v = kSeam ? seam_sweep(lists, codes, part) : plain_sweep(lists, codes, part); v < stop) break;
    ++misses;
    for (std::size_t i = 0; i < (misses > 2 ? kPeriods.size() : 1) && v < stretch.end; ++i) {
      const std::size_t trial = (choice + i) % kPeriods.size();
      if (v - stretch.begin < kPeriods[trial]) continue;
      const std::size_t rows = repeat_period(lists, codes, stretch.floor, v, kPeriods[trial],
                                             std::min(kLongestRun, stretch.end - v));
      v += static_cast<Vertex>(rows);
      if (rows < kWorthwhile) continue;
      choice = trial;
      misses = 0;
      break;
    }
  }
  return v;
}

}  // namespace motley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
