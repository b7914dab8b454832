// Highway compiles this file once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/vector_sweeps.cpp"
#include <hwy/foreach_target.h>

#include "kernel/periodic_sweep-inl.hpp"
#include "kernel/vector_scans-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {

#if MOTLEY_LANES

// Colors a vertex whose list is long or has high codes, if the codes are bytes.
template <bool kSorted, class OffsetType, class Id, class Narrow>
HWY_INLINE bool color_long(BasicLists<OffsetType, Id> lists, Narrow* codes, Vertex floor, Vertex v,
                           Code& most) {
  if constexpr (sizeof(Narrow) == 1) {
    if (lists.degree(v) > kLongestSwept) return false;
    Code code = 0;
    if constexpr (kSorted) {
      const std::ptrdiff_t ahead = std::max<std::ptrdiff_t>(lists.offsets[v + 4] - lists.offsets[v], 0);
      const bool even = 2 * lists.degree(v + 4) > lists.degree(v);
      code = fit_by_bytes(lists[v], codes, v, even ? ahead : 128, most);
      most = std::max(most, code);
    } else if (lists.degree(v) >= kLanes) {
      code = fit_by_sifting(lists[v], codes, floor, v);
    }
    if (code != 0) store_relaxed(codes[v], code);
    return code != 0;
  }
  return false;
}

// Longer lists soon need more than the 32 codes of a lane.
constexpr std::size_t kLongestGathered = 48;

template <bool kSorted, class OffsetType, class Id, class Narrow>
Vertex gather_sweep(BasicLists<OffsetType, Id> lists, Narrow* codes, Stretch stretch) {
  const auto [floor, begin, end, spare] = stretch;
  Code most = 0;
  for (Vertex v = begin; v < end; ++v) {
    const std::span<const Id> list = lists[v];
    if (list.size() <= kLongestGathered) __builtin_prefetch(list.data() + 256);
    if (*list.data() < floor && !list.empty()) [[unlikely]]
      return v;
    if (const Code code =
            list.size() > kLongestGathered ? 0 : fit_by_gathers<kSorted>(list, codes, floor, v, spare);
        code != 0) {
      store_relaxed(codes[v], code);
    } else if (!color_long<kSorted>(lists, codes, floor, v, most)) {
      return v;
    }
  }
  return end;
}

// A tree of ORs, so that a code stored a moment ago is a few steps from the result.
template <std::size_t kCount, class Narrow>
HWY_INLINE std::uint64_t codes_of(const Vertex* ids, const Narrow* codes) {
  if constexpr (kCount == 1) {
    return bit_or_all(load_relaxed(codes[*ids]));
  } else {
    std::uint64_t bits =
        codes_of<kCount / 2>(ids, codes) | codes_of<kCount - kCount / 2>(ids + kCount / 2, codes);
    asm("" : "+r"(bits));  // the compiler would make it a chain
    return bits;
  }
}

constexpr std::size_t kIds = 16;  // covers the lower half of most lists in a mesh

// Writes the first kIds lower neighbors, the least of them first if it is below `floor`, and `spare` for
// those that are missing. A list too long to sift gets no `spare`.
template <bool kSorted, class Id>
HWY_INLINE void list_lower(std::span<const Id> list, Vertex floor, Vertex v, Vertex spare, Vertex* out) {
  const hn::CappedTag<Vertex, kIds> d;
  if constexpr (kSorted) {
    for (std::size_t at = 0; at < kIds; at += hn::Lanes(d)) {
      const std::ptrdiff_t left = std::ssize(list) - static_cast<std::ptrdiff_t>(at);
      hn::Store(lower_ids(d, list.data() + at, left, v, spare), d, out + at);
    }
  } else if (list.size() > kLongestGathered) {
    std::fill_n(out, kIds, v);
  } else {
    Vertex* end = out;
    Vector least = hn::Set(IdLanes(), v);
    const Id* next = list.data();
    std::ptrdiff_t left = std::ssize(list);
    do {
      for (std::size_t at = 0; at < kIds; at += kLanes, next += kLanes, left -= kLanes) {
        if (floor > 1) least = hn::Min(least, lower_ids(IdLanes(), next, left, v, spare));
        end = sift(next, left, v, end);
      }
    } while (left > 0);
    for (std::size_t at = 0; at < kIds; at += hn::Lanes(d)) hn::StoreU(hn::Set(d, spare), d, end + at);
    if (any_less(least, floor)) *out = 0;
  }
}

// For near ids in lists of uneven length: a fixed count of look-ups for each vertex, so no branch to
// mispredict.
template <bool kSorted, class OffsetType, class Id, class Narrow>
Vertex batch_sweep(BasicLists<OffsetType, Id> lists, Narrow* codes, Stretch stretch) {
  const auto [floor, begin, end, spare] = stretch;
  constexpr Vertex kBatch = 32;  // their ids stay in the first-level cache
  alignas(64) Vertex ids[kBatch][kSorted ? kIds : kLongestGathered + kIds];
  Code most = 0;
  for (Vertex first = begin; first < end; first += kBatch) {
    const Vertex count = std::min(kBatch, end - first);
    if (lists.offsets[first + count] - lists.offsets[first] > kLongestInWord * count) {
      return gather_sweep<kSorted>(lists, codes, {floor, first, end, spare});
    }
    for (Vertex i = 0; i < count; ++i) {
      __builtin_prefetch(lists[first + i].data() + 512);
      if constexpr (sizeof(Id) > sizeof(Vertex)) __builtin_prefetch(lists[first + i].data() + 512 + kLanes);
      list_lower<kSorted>(lists[first + i], floor, first + i, spare, ids[i]);
    }
    for (Vertex i = 0; i < count; ++i) {
      const Vertex v = first + i;
      if (ids[i][0] < floor) [[unlikely]]
        return v;
      const std::uint64_t free = ~(codes_of<kIds - 1>(ids[i], codes) | kNoCodes);
      if (ids[i][kIds - 1] == spare && free != 0) [[likely]] {
        store_relaxed(codes[v], std::countr_zero(free));
      } else if (!color_long<kSorted>(lists, codes, floor, v, most)) {
        return v;
      }
    }
  }
  return end;
}

template <class Id>
Code fit_sorted(std::span<const Id> list, const std::uint8_t* codes, Vertex /*floor*/, Vertex v) {
  return fit_by_bytes(list, codes, v, kLongestInWord, kOverflow<std::uint8_t>);
}

template <bool kSorted, class OffsetType, class Id>
VectorLoops<OffsetType, Id> loops() {
  return {{{gather_sweep<kSorted, OffsetType, Id, std::uint8_t>,
            batch_sweep<kSorted, OffsetType, Id, std::uint8_t>,
            kSorted ? periodic_sweep<OffsetType, Id> : nullptr},
           {gather_sweep<kSorted, OffsetType, Id, std::uint16_t>,
            batch_sweep<kSorted, OffsetType, Id, std::uint16_t>}},
          kSorted ? fit_sorted<Id> : fit_by_sifting<Id>};
}

template <bool kSorted>
VectorSweeps loops_for_all_widths() {
  return {loops<kSorted, Offset, Vertex>(), loops<kSorted, std::uint32_t, Vertex>(),
          loops<kSorted, Offset, GlobalId>()};
}

// Highway dispatches plain functions only, so one hands over all the instances.
const VectorSweeps* all_sweeps(bool sorted) {
  static const std::array both{loops_for_all_widths<false>(), loops_for_all_widths<true>()};
  return &both[sorted ? 1 : 0];
}

#else
const VectorSweeps* all_sweeps(bool /*sorted*/) {
  static const VectorSweeps none{};
  return &none;
}
#endif

}  // namespace motley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace motley {

HWY_EXPORT(all_sweeps);

const VectorSweeps& vector_sweeps(bool sorted) { return *HWY_DYNAMIC_DISPATCH(all_sweeps)(sorted); }

}  // namespace motley
#endif
