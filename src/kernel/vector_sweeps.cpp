// Highway compiles this file once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/vector_sweeps.cpp"
#include <hwy/foreach_target.h>

#include "kernel/vector_scans-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {

// Older instruction sets have neither gathers nor shifts by lane.
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2

// Colors a vertex whose list is long or has high codes, if the codes are bytes.
template <class OffsetType, class Narrow>
HWY_INLINE bool color_long(BasicLists<OffsetType, Vertex> lists, Narrow* codes, Vertex v, Code& most) {
  if constexpr (sizeof(Narrow) == 1) {
    if (lists.degree(v) > kLongestSwept) return false;
    const std::ptrdiff_t ahead = std::max<std::ptrdiff_t>(lists.offsets[v + 4] - lists.offsets[v], 0);
    const bool even = 2 * lists.degree(v + 4) > lists.degree(v);
    const Code code = fit_by_bytes(lists[v], codes, v, even ? ahead : 128, most);
    most = std::max(most, code);
    if (code != 0) store_relaxed(codes[v], code);
    return code != 0;
  }
  return false;
}

template <class OffsetType, class Narrow>
Vertex gather_sweep(BasicLists<OffsetType, Vertex> lists, Narrow* codes, Stretch stretch) {
  const auto [floor, begin, end, spare] = stretch;
  // Longer lists soon need more than the 32 codes of a lane.
  constexpr std::size_t kLongestGathered = 48;
  Code most = 0;
  for (Vertex v = begin; v < end; ++v) {
    const std::span<const Vertex> list = lists[v];
    if (list.size() <= kLongestGathered) __builtin_prefetch(list.data() + 256);
    if (*list.data() < floor && !list.empty()) [[unlikely]]
      return v;
    if (const Code code = list.size() > kLongestGathered ? 0 : fit_by_gathers(list, codes, v, spare);
        code != 0) {
      store_relaxed(codes[v], code);
    } else if (!color_long(lists, codes, v, most)) {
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

// For near ids in lists of uneven length: a fixed count of look-ups for each vertex, so no branch to
// mispredict.
template <class OffsetType, class Narrow>
Vertex batch_sweep(BasicLists<OffsetType, Vertex> lists, Narrow* codes, Stretch stretch) {
  const auto [floor, begin, end, spare] = stretch;
  constexpr Vertex kBatch = 32;             // their ids stay in the first-level cache
  constexpr std::size_t kIds = 2 * kLanes;  // covers the lower half of most lists in a mesh
  const hn::CappedTag<Vertex, kIds> d;
  alignas(64) Vertex ids[kBatch][kIds];
  Code most = 0;
  for (Vertex first = begin; first < end; first += kBatch) {
    const Vertex count = std::min(kBatch, end - first);
    if (lists.offsets[first + count] - lists.offsets[first] > kLongestInWord * count) {
      return gather_sweep(lists, codes, {floor, first, end, spare});
    }
    for (Vertex i = 0; i < count; ++i) {
      const std::span<const Vertex> list = lists[first + i];
      __builtin_prefetch(list.data() + 512);
      for (std::size_t at = 0; at < kIds; at += hn::Lanes(d)) {
        const std::ptrdiff_t left = std::ssize(list) - static_cast<std::ptrdiff_t>(at);
        hn::Store(lower_ids(d, list.data() + at, left, first + i, spare), d, ids[i] + at);
      }
    }
    for (Vertex i = 0; i < count; ++i) {
      const Vertex v = first + i;
      if (ids[i][0] < floor) [[unlikely]]
        return v;
      const std::uint64_t free = ~(codes_of<kIds - 1>(ids[i], codes) | kNoCodes);
      if (ids[i][kIds - 1] == spare && free != 0) [[likely]] {
        store_relaxed(codes[v], std::countr_zero(free));
      } else if (!color_long(lists, codes, v, most)) {
        return v;
      }
    }
  }
  return end;
}

template <class OffsetType, class Narrow>
constexpr Sweeps<OffsetType, Vertex, Narrow> kSweeps{gather_sweep<OffsetType, Narrow>,
                                                     batch_sweep<OffsetType, Narrow>};

// Highway dispatches plain functions only, so one hands over all the instances.
VectorSweeps all_sweeps() {
  return {kSweeps<std::uint32_t, std::uint8_t>, kSweeps<std::uint32_t, std::uint16_t>,
          kSweeps<Offset, std::uint8_t>, kSweeps<Offset, std::uint16_t>, fit_by_bytes};
}

#else
VectorSweeps all_sweeps() { return {}; }
#endif

}  // namespace motley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace motley {

HWY_EXPORT(all_sweeps);

VectorSweeps vector_sweeps() { return HWY_DYNAMIC_DISPATCH(all_sweeps)(); }

}  // namespace motley
#endif
