// The innermost loop: first fit in natural order, for vertices that need no special care.
//
// Only lower neighbors can have a color yet and lists are sorted, so half of each list is read.
#pragma once

#include <tuple>

#include "color/first_fit.hpp"
#include "graph/lists.hpp"

namespace motley {

// A sweep reads this many ids past the end of a list, and this many offsets past its vertex.
inline constexpr Vertex kSweepOverrun = 16;

// Longer lists are likely to fill a CodeSet, and would then be read twice.
inline constexpr std::size_t kLongestSwept = 128;

// Colors vertices from `begin` on. It returns `end`, or the first vertex that has a long list, a
// neighbor below `floor`, an uncolored lower neighbor, or no free code below Scan's limit.
template <class OffsetType, class Id, class Narrow>
using Sweep = Vertex (*)(BasicLists<OffsetType, Id>, Narrow* codes, Vertex floor, Vertex begin, Vertex end);

// Always inlined, so that it is compiled for the instruction set of the Scan.
template <class Scan, class OffsetType, class Id, class Narrow>
[[gnu::always_inline]] inline Vertex sweep_with(BasicLists<OffsetType, Id> lists, Narrow* codes, Vertex floor,
                                                Vertex begin, Vertex end) {
  for (Vertex v = begin; v < end; ++v) {
    const std::span<const Id> list = lists[v];
    __builtin_prefetch(lists.targets + lists.offsets[v + kSweepOverrun]);
    // An empty list shows the next one's first id, which at worst sends it the slow way.
    if (list.size() > kLongestSwept || *list.data() < floor) [[unlikely]]
      return v;
    const Fit fit = Scan::lower_codes(list, codes, v).fit();
    if (fit.saw_uncolored || fit.code >= Scan::kLimit) [[unlikely]]
      return v;
    store_relaxed(codes[v], fit.code);
  }
  return end;
}

// Least work, and so the fastest where list lengths follow a pattern that the processor can predict.
struct PlainScan {
  static constexpr Code kLimit = CodeSet::kLimit;

  template <class Id, class Narrow>
  static CodeSet lower_codes(std::span<const Id> list, const Narrow* codes, Vertex v) {
    return FirstFit::in_word(list, codes, v);
  }
};

// Eight neighbors at a time with no branch between them: fewer mispredictions where lengths vary.
// Places past the last lower neighbor repeat the first.
struct GroupScan {
  static constexpr Code kLimit = CodeSet::kLimit;

  template <class Id, class Narrow>
  static CodeSet lower_codes(std::span<const Id> list, const Narrow* codes, Vertex v) {
    constexpr std::ptrdiff_t kGroup = 8;
    CodeSet taken;
    const Id* next = list.data();
    for (auto left = std::ssize(list); left > 0 && *next < v; left -= kGroup, next += kGroup) {
      const Id first = *next;
#pragma GCC unroll 8
      for (std::ptrdiff_t i = 0; i < kGroup; ++i) {
        const Id u = next[i];
        const Id keep = -static_cast<Id>((i < left) & (u < v));
        taken.add(load_relaxed(codes[first ^ ((first ^ u) & keep)]));
      }
    }
    return taken;
  }
};

// The sweeps that gather codes with this machine's vector instructions; null if it has none.
// Gathers take signed offsets, so all codes must lie within 2^31 bytes.
using GatherSweeps =
    std::tuple<Sweep<std::uint32_t, Vertex, std::uint8_t>, Sweep<std::uint32_t, Vertex, std::uint16_t>,
               Sweep<Offset, Vertex, std::uint8_t>, Sweep<Offset, Vertex, std::uint16_t>>;
const GatherSweeps& best_gather_sweeps();

}  // namespace motley
