// The screen for a stencil's rows. There each list is that of `period` rows before, with `period` added to
// each id, so a run of rows meets runs of codes, and whole vectors of those are compared.
//
// Highway includes this once for each instruction set, so the guard toggles.
#if defined(MOTLEY_STENCIL_SCREEN) == defined(HWY_TARGET_TOGGLE)
#ifdef MOTLEY_STENCIL_SCREEN
#undef MOTLEY_STENCIL_SCREEN
#else
#define MOTLEY_STENCIL_SCREEN
#endif

#include <hwy/highway.h>

#include "graph/shares.hpp"

HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t kLongestPeriod = 6;  // the unknowns at a point of a shell
constexpr std::size_t kLongestRun = 1024;  // rows, whose codes stay in the first-level cache

// How many of the first `count` values are `step` less than the one `distance` places on.
template <class T>
HWY_INLINE std::size_t count_shifted(const T* values, std::size_t distance, T step, std::size_t count) {
  const hn::CappedTag<T, 32 / sizeof(T)> d;
  const std::size_t lanes = hn::Lanes(d);
  const T* const later = values + distance;
  std::size_t i = 0;
  for (; i + 2 * lanes <= count; i += 2 * lanes) {
    __builtin_prefetch(later + i + 4096 / sizeof(T));
    const auto first = hn::Sub(hn::LoadU(d, later + i), hn::LoadU(d, values + i));
    const auto second = hn::Sub(hn::LoadU(d, later + i + lanes), hn::LoadU(d, values + i + lanes));
    if (!hn::AllTrue(d, hn::And(hn::Eq(first, hn::Set(d, step)), hn::Eq(second, hn::Set(d, step))))) break;
  }
  while (i < count && static_cast<T>(later[i] - values[i]) == step) ++i;
  return i;
}

// How many rows from `v` on repeat the first `period`, in whole periods; 0 if none do.
template <class OffsetType, class Id>
HWY_INLINE std::size_t run_from(BasicLists<OffsetType, Id> lists, std::size_t period, std::size_t v,
                                std::size_t end) {
  if (end - v < 2 * period) return 0;
  const OffsetType* const offsets = lists.offsets + v;
  const OffsetType entries = offsets[period] - offsets[0];
  if (entries == 0 || offsets[period + 1] - offsets[1] != entries) return 0;
  const std::size_t alike =
      count_shifted(offsets + 1, period, entries, std::min(end - v, kLongestRun) - period) / period;
  const std::size_t repeats =
      count_shifted(lists.targets + offsets[0], entries, static_cast<Id>(period), alike * entries) / entries;
  return repeats == 0 ? 0 : (repeats + 1) * period;
}

// What must differ: a row and each of its entries, all of its entries, or all of those and the row.
enum class Among { neighbors, open_net, closed_net };

// Comparing all pairs of a longer net takes more time than adding up a bit for each member, as screen.cpp
// does.
constexpr std::size_t kLongestPaired = 12;

// Whether the `rows` from `v` on, which repeat with this period, have no conflict.
template <Among kAmong, class AnyList>
HWY_INLINE bool screen_run(AnyList lists, const std::uint8_t* codes, std::size_t period, std::size_t v,
                           std::size_t rows) {
  const hn::CappedTag<std::uint8_t, 32> d;
  // The next run's lists are fetched meanwhile.
  const auto* ahead = reinterpret_cast<const char*>(lists.targets + lists.offsets[v + rows]);
  for (std::size_t row = v; row < v + period; ++row) {
    const auto list = lists[static_cast<Vertex>(row)];
    for (std::size_t at = 0; at <= rows - period; at += hn::Lanes(d)) {
      const auto own = hn::LoadU(d, codes + row + at);
      auto least = hn::Set(d, 1);
      for (const auto& u : list) {
        __builtin_prefetch(ahead += kCacheLine, 0, 2);
        const auto code = hn::LoadU(d, codes + u + at);
        if (kAmong != Among::open_net && u != row) least = hn::Min(least, hn::Min(code, hn::Xor(code, own)));
        for (const auto* other = list.data(); kAmong != Among::neighbors && other != &u; ++other)
          least = hn::Min(least, hn::Xor(code, hn::LoadU(d, codes + *other + at)));
      }
      std::uint64_t faults = 0;
      hn::StoreMaskBits(d, hn::Eq(least, hn::Zero(d)), reinterpret_cast<std::uint8_t*>(&faults));
      // Only one lane in each period is of this row's kind.
      constexpr std::uint64_t kEvery[kLongestPeriod + 1] = {0,          0xffffffff, 0x55555555, 0x49249249,
                                                            0x11111111, 0x42108421, 0x41041041};
      faults &= kEvery[period] << (period == 1 ? 0 : (period - at % period) % period);
      if (faults != 0 && at + std::countr_zero(faults) < rows) return false;
    }
  }
  return true;
}

template <Among kAmong, class Id>
HWY_INLINE bool screen_row(std::size_t row, std::span<const Id> list, const std::uint8_t* codes,
                           Interval known) {
  for (const Id& u : list) {
    if (!known.holds(u) ||
        (kAmong != Among::open_net && (codes[u] == 0 || (codes[u] == codes[row] && u != row))))
      return false;
    for (const Id* other = list.data(); kAmong != Among::neighbors && other != &u; ++other) {
      if (codes[*other] == codes[u]) return false;
    }
  }
  return true;
}

constexpr std::size_t kShortestRun = 12;  // rows; fewer are sooner checked one by one

// After how many rows the lists of [begin, end) repeat, or 0 if they do not. It looks at a few places, since
// one may fall on a lattice's edge.
template <class AnyList>
HWY_INLINE std::size_t find_period(AnyList lists, Vertex begin, Vertex end) {
  if (end - begin <= kLongestRun) return 0;
  for (const std::size_t v : {begin + 101, begin + 202, begin + 303}) {
    for (std::size_t period = 1; period <= kLongestPeriod; ++period) {
      if (run_from(lists, period, v, v + 3 * kShortestRun) >= kShortestRun) return period;
    }
  }
  return 0;
}

// Whether screen_run would stay within the known codes. It loads whole vectors, from a run's own ids and from
// those that it names.
template <class AnyList>
HWY_INLINE bool run_is_in_bounds(AnyList lists, Interval known, std::size_t period, std::size_t v,
                                 std::size_t rows) {
  constexpr std::size_t kVector = 32;
  const auto* const ids = lists.targets;
  return v + rows + kVector <= known.end &&
         std::all_of(ids + lists.offsets[v], ids + lists.offsets[v + period],
                     [=](GlobalId u) { return u >= known.begin && u <= known.end - rows - kVector; });
}

// Screens the rows from `begin` on, for as long as two in three come in runs, and moves `begin` past them.
// The caller screens the rest. False if a row fails.
template <Among kAmong, class AnyList>
HWY_NOINLINE bool screen_stencil(AnyList lists, const std::uint8_t* codes, Interval known, Vertex& begin,
                                 Vertex end) {
  const std::size_t period = find_period(lists, begin, end);
  if (period == 0) return true;
  std::size_t v = begin;
  for (std::size_t singles = 0; v < end && 3 * singles < v - begin + kLongestRun;) {
    const auto entries = lists.offsets[std::min<std::size_t>(v + period, end)] - lists.offsets[v];
    if (kAmong != Among::neighbors && entries > kLongestPaired * period) break;
    const std::size_t rows = run_from(lists, period, v, end);
    if (rows >= kShortestRun && run_is_in_bounds(lists, known, period, v, rows)) {
      if (!screen_run<kAmong>(lists, codes, period, v, rows)) return false;
      v += rows;
      continue;
    }
    for (const std::size_t stop = v + std::max<std::size_t>(rows, 1); v < stop; ++v, ++singles) {
      if (!screen_row<kAmong>(v, lists[static_cast<Vertex>(v)], codes, known)) return false;
    }
  }
  begin = static_cast<Vertex>(v);
  return true;
}

}  // namespace motley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
