// The innermost loops: first fit in natural order, for vertices that need no special care.
//
// Only lower neighbors can have a color yet, so half of each sorted list is read.
#pragma once

#include "graph/lists.hpp"
#include "kernel/first_fit.hpp"

namespace motley {

// Longer lists are likely to fill a CodeSet, and would then be read twice.
inline constexpr std::size_t kLongestInWord = 128;

// Half a page, so that the next is on its way where the processor's own prefetcher stops.
inline constexpr std::size_t kBytesAhead = 2048;

struct Stretch {
  Vertex floor;  // neighbors below this need care
  Vertex begin;
  Vertex end;
  Vertex spare;  // an index into the codes that always holds kOverflow
};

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

// Both sweeps color from `begin` on. They return `end`, or the first vertex that needs more care: one with a
// long list, a neighbor below `floor`, an uncolored lower neighbor, or no free code in a CodeSet.
//
// Here the previous vertex's bit stays in a register, or on a mesh each vertex would wait for a store and two
// loads.
template <class OffsetType, class Id, class Narrow>
[[gnu::noinline]] Vertex sorted_sweep(BasicLists<OffsetType, Id> lists, Narrow* codes, Stretch stretch) {
  const auto [floor, begin, end, spare] = stretch;
  if (begin == 0) return begin;
  std::uint64_t previous = bit_or_all(load_relaxed(codes[begin - 1]));
  const Id* stop = lists.targets + lists.offsets[begin];
  for (std::size_t v = begin; v < end; ++v) {
    const Id* next = std::exchange(stop, lists.targets + lists.offsets[v + 1]);
    __builtin_prefetch(next + kBytesAhead / sizeof(Id));
    std::uint64_t taken = kNoCodes;
    // With a higher neighbor or the vertex itself at its end, a list needs no test for that end.
    if (static_cast<std::size_t>(stop - next) - 1 < kLongestInWord && stop[-1] >= v && *next >= floor)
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

// For lists in any order. It reads them whole, with no branch on an id.
template <class OffsetType, class Id, class Narrow>
[[gnu::noinline]] Vertex unsorted_sweep(BasicLists<OffsetType, Id> lists, Narrow* codes, Stretch stretch) {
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

}  // namespace motley
