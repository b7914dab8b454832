// The innermost loops: first fit in natural order, for vertices that need no special care.
//
// Only lower neighbors can have a color yet, so half of each sorted list is read.
#pragma once

#include <tuple>

#include "graph/lists.hpp"
#include "kernel/autotuner.hpp"
#include "kernel/first_fit.hpp"

namespace motley {

// A sweep reads this many ids past the end of a list, and this many offsets past its vertex.
inline constexpr Vertex kSweepOverrun = 24;

// Longer lists are likely to fill a CodeSet, and would then be read twice.
inline constexpr std::size_t kLongestInWord = 128;

// A hub is likely to have an uncolored neighbor, and that is worth a look before reading all its list.
inline constexpr std::size_t kLongestSwept = 1024;

// Half a page, so that the next is on its way where the processor's own prefetcher stops.
inline constexpr std::size_t kBytesAhead = 2048;

struct Stretch {
  Vertex floor;  // neighbors below this need care
  Vertex begin;
  Vertex end;
  Vertex spare;  // an index into the codes that always holds kOverflow
};

// Colors vertices from `begin` on. It returns `end`, or the first vertex that it cannot handle: one with a
// neighbor below `floor`, an uncolored lower neighbor, or more colors around it than the sweep can hold.
template <class OffsetType, class Id, class Narrow>
using Sweep = Vertex (*)(BasicLists<OffsetType, Id>, Narrow* codes, Stretch stretch);

// Sweeps that give the same colors, for an Autotuner to choose from; the rest are null.
template <class OffsetType, class Id, class Narrow>
using Sweeps = std::array<Sweep<OffsetType, Id, Narrow>, Autotuner::kMostLoops>;

// The bits of a CodeSet that stand for no code.
inline constexpr std::uint64_t kNoCodes = 1 | std::uint64_t{1} << CodeSet::kLimit;

// An uncolored neighbor fills the set, so one test finds both reasons to give up.
template <class Narrow>
std::uint64_t bit_or_all(Narrow code) {
  static constexpr std::array<std::uint64_t, 256> kBits = [] {
    std::array<std::uint64_t, 256> bits{~std::uint64_t{0}};
    for (Code each = 1; each < CodeSet::kLimit; ++each) bits[each] = std::uint64_t{1} << each;
    return bits;
  }();
  return kBits[std::min<Narrow>(code, kBits.size() - 1)];
}

// The least work, and so the fastest where list lengths follow a pattern that the processor can predict.
// The previous vertex's bit stays in a register: on a lattice each vertex would else wait for a store and two
// loads.
template <class OffsetType, class Id, class Narrow>
Vertex plain_sweep(BasicLists<OffsetType, Id> lists, Narrow* codes, Stretch stretch) {
  const auto [floor, begin, end, spare] = stretch;
  if (begin == 0) return begin;
  std::uint64_t previous = bit_or_all(load_relaxed(codes[begin - 1]));
  const Id* stop = lists.targets + lists.offsets[begin];
  for (std::size_t v = begin; v < end; ++v) {
    const Id* next = std::exchange(stop, lists.targets + lists.offsets[v + 1]);
    __builtin_prefetch(next + kBytesAhead / sizeof(Id));
    std::uint64_t taken = kNoCodes;
    // With a higher neighbor at its end, a list needs no test for that end.
    if (static_cast<std::size_t>(stop - next) - 1 < kLongestInWord && stop[-1] > v && *next >= floor)
        [[likely]] {
      std::size_t u = *next;
#pragma GCC unroll 4
      for (; u < v - 1; u = *++next) taken |= bit_or_all(load_relaxed(codes[u]));
      if (u == v - 1) taken |= previous;
    } else if (next != stop) {
      if (static_cast<std::size_t>(stop - next) > kLongestInWord || *next < floor) return v;
      for (; next != stop && *next < v; ++next) taken |= bit_or_all(load_relaxed(codes[*next]));
    }
    previous = (taken + 1) & ~taken;
    if (previous == 0) [[unlikely]]
      return v;
    store_relaxed(codes[v], std::countr_zero(previous));
  }
  return end;
}

// A block of a lattice begins with a plane of vertices that are all on the seam. This takes only such, with
// sorted lists, and ignores their neighbors below the floor.
template <class OffsetType, class Id, class Narrow>
Vertex seam_sweep(BasicLists<OffsetType, Id> lists, Narrow* codes, Stretch stretch) {
  auto [floor, v, end, spare] = stretch;
  std::size_t below = 1;  // how many ids the last list had under the floor
  for (; v < end; ++v) {
    const std::span<const Id> list = lists[v];
    if (list.size() - 1 >= kLongestInWord || list.front() >= floor || list.back() <= v) break;
    __builtin_prefetch(list.data() + kBytesAhead / sizeof(Id));
    const Id* next = list.data() + (below < list.size() && list[below - 1] < floor ? below : 1);
    while (*next < floor) ++next;
    below = next - list.data();
    std::uint64_t taken = kNoCodes;
    for (; *next - floor < v - floor; ++next) taken |= bit_or_all(load_relaxed(codes[*next]));
    if (~taken == 0) break;
    store_relaxed(codes[v], std::countr_one(taken));
  }
  return v;
}

// For lists in any order. It reads them whole, with no branch on an id.
template <class OffsetType, class Id, class Narrow>
Vertex unsorted_sweep(BasicLists<OffsetType, Id> lists, Narrow* codes, Stretch stretch) {
  const auto [floor, begin, end, spare] = stretch;
  for (Vertex v = begin; v < end; ++v) {
    const std::span<const Id> list = lists[v];
    if (list.size() > kLongestInWord) return v;
    __builtin_prefetch(list.data() + kBytesAhead / sizeof(Id));
    std::uint64_t taken = kNoCodes;
    Id least = v;
    for (const Id u : list) {
      least = std::min(least, u);
      taken |= bit_or_all(load_relaxed(codes[u < v ? u : spare]));
    }
    if (least < floor || ~taken == 0) [[unlikely]]
      return v;
    store_relaxed(codes[v], std::countr_one(taken));
  }
  return end;
}

// For a long list, of which a sorted one must begin at `floor`. The code is 0 where it cannot tell.
template <class Id>
using LongFit = LowerFit (*)(std::span<const Id> list, const std::uint8_t* codes, Vertex floor, Vertex v);

// The loops for this machine's vector instructions; all null if it has none that pay. Gathers take signed
// offsets, so all codes must lie within 2^31 bytes.
template <class OffsetType, class Id>
struct VectorLoops {
  std::tuple<Sweeps<OffsetType, Id, std::uint8_t>, Sweeps<OffsetType, Id, std::uint16_t>> sweeps;
  LongFit<Id> long_fit;
  Sweep<OffsetType, Id, std::uint8_t> periodic_seam;  // as seam_sweep
};
using VectorSweeps = std::tuple<VectorLoops<Offset, Vertex>, VectorLoops<std::uint32_t, Vertex>,
                                VectorLoops<Offset, GlobalId>>;
const VectorSweeps& vector_sweeps(bool sorted);

template <class OffsetType, class Id>
const VectorLoops<OffsetType, Id>& vector_loops(bool sorted) {
  return std::get<VectorLoops<OffsetType, Id>>(vector_sweeps(sorted));
}

}  // namespace motley
