// Highway compiles this file once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/vector_sweeps.cpp"
#include <hwy/foreach_target.h>

#include "kernel/lower_batch-inl.hpp"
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
      const LowerFit fit = fit_by_sifting(lists[v], codes, floor, v);
      code = fit.saw_uncolored || fit.on_seam ? 0 : fit.code;
    }
    if (code != 0) store_relaxed(codes[v], code);
    return code != 0;
  }
  return false;
}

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

// For lists of uneven length.
template <bool kSorted, class OffsetType, class Id, class Narrow>
Vertex batch_sweep(BasicLists<OffsetType, Id> lists, Narrow* codes, Stretch stretch) {
  if (!kSorted && stretch.begin <= stretch.floor) return stretch.begin;
  const Vertex vertices = std::max(stretch.end - stretch.begin, 1U);
  LowerBatch<kSorted> lower((lists.offsets[stretch.end] - lists.offsets[stretch.begin]) / vertices);
  Code most = 0;
  for (Stretch batch = stretch; batch.begin < stretch.end; batch.begin = batch.end) {
    const Vertex count = std::min(lower.kVertices, stretch.end - batch.begin);
    batch.end = batch.begin + count;
    if (lists.offsets[batch.end] - lists.offsets[batch.begin] > kLongestInWord * count)
      return gather_sweep<kSorted>(lists, codes, {batch.floor, batch.begin, stretch.end, batch.spare});
    lower.list(lists, batch);
    for (Vertex v = batch.begin; (v = lower.color_from(v, codes)) < batch.end; ++v) {
      if (lower.on_seam(v) || !color_long<kSorted>(lists, codes, batch.floor, v, most)) return v;
    }
  }
  return stretch.end;
}

template <class Id>
LowerFit fit_sorted(std::span<const Id> list, const std::uint8_t* codes, Vertex /*floor*/, Vertex v) {
  return {fit_by_bytes(list, codes, v, kLongestInWord, kOverflow<std::uint8_t>)};
}

template <bool kSorted, class OffsetType, class Id>
VectorLoops<OffsetType, Id> loops() {
  return {{{gather_sweep<kSorted, OffsetType, Id, std::uint8_t>,
            batch_sweep<kSorted, OffsetType, Id, std::uint8_t>,
            kSorted ? periodic_sweep<false, OffsetType, Id> : nullptr},
           {gather_sweep<kSorted, OffsetType, Id, std::uint16_t>,
            batch_sweep<kSorted, OffsetType, Id, std::uint16_t>}},
          kSorted ? fit_sorted<Id> : fit_by_sifting<Id>,
          kSorted ? periodic_sweep<true, OffsetType, Id> : nullptr};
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
