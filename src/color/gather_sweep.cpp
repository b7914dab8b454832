// Highway compiles this file once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/gather_sweep.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/sweep.hpp"

HWY_BEFORE_NAMESPACE();
namespace motley::HWY_NAMESPACE {

// Older instruction sets have no gather.
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2

namespace hn = hwy::HWY_NAMESPACE;

// Eight lanes on AVX-512 too: most lower lists fit, and sixteen measured slower.
using Lanes = hn::CappedTag<std::int32_t, 8>;

struct GatherScan {
  static constexpr Code kLimit = 31;

  // The gather races with other threads' stores, and reads a few bytes beyond each code. That is safe:
  // a code is aligned and written once, so its bytes arrive together as 0 or the final value; a 0
  // sends the vertex the slow way; and the other bytes are dropped.
  template <class Narrow>
  static CodeSet lower_codes(std::span<const Vertex> list, const Narrow* codes, Vertex v) {
    const Lanes d;
    const hn::RebindToUnsigned<Lanes> du;
    const auto lanes = static_cast<std::ptrdiff_t>(hn::Lanes(d));
    const auto self = hn::Set(du, v);
    auto bits = hn::Zero(du);
    const Vertex* next = list.data();
    std::ptrdiff_t left = std::ssize(list);
    do {
      const auto ids = hn::IfThenElse(hn::FirstN(du, left), hn::Min(hn::LoadU(du, next), self), self);
      const auto places = hn::BitCast(d, hn::ShiftLeft<std::countr_zero(sizeof(Narrow))>(ids));
      const auto words = hn::GatherOffset(du, reinterpret_cast<const std::uint32_t*>(codes), places);
      const auto found = hn::Min(hn::And(words, hn::Set(du, kOverflow<Narrow>)), hn::Set(du, kLimit));
      bits = hn::Or(bits, hn::IfThenZeroElse(hn::Eq(ids, self), hn::Shl(hn::Set(du, 1), found)));
      left -= lanes;
      next += lanes;
    } while (left > 0 && *next < v);
    return CodeSet(or_of_lanes(du, bits));
  }

  template <class D, class V>
  static std::uint32_t or_of_lanes(D, V bits) {
    if constexpr (hn::MaxLanes(D()) == 1) {
      return hn::GetLane(bits);
    } else {
      const hn::Half<D> half;
      return or_of_lanes(half, hn::Or(hn::LowerHalf(half, bits), hn::UpperHalf(half, bits)));
    }
  }
};

template <class OffsetType, class Narrow>
[[gnu::flatten]] Vertex sweep(BasicLists<OffsetType, Vertex> lists, Narrow* codes, Vertex floor, Vertex begin,
                              Vertex end) {
  return sweep_with<GatherScan>(lists, codes, floor, begin, end);
}

// Highway dispatches plain functions only, so one hands over all the instances.
GatherSweeps gather_sweeps() {
  return {sweep<std::uint32_t, std::uint8_t>, sweep<std::uint32_t, std::uint16_t>,
          sweep<Offset, std::uint8_t>, sweep<Offset, std::uint16_t>};
}

#else
GatherSweeps gather_sweeps() { return {}; }
#endif

}  // namespace motley::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace motley {

HWY_EXPORT(gather_sweeps);

const GatherSweeps& best_gather_sweeps() {
  static const GatherSweeps sweeps = HWY_DYNAMIC_DISPATCH(gather_sweeps)();
  return sweeps;
}

}  // namespace motley
#endif
