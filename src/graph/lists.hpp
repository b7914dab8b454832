// Adjacency lists in compressed sparse rows, as a view of anyone's arrays.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>
#include <variant>

#include "base/parallel.hpp"

namespace motley {

template <class OffsetType, class IdType>
struct BasicLists {
  const OffsetType* offsets = nullptr;
  const IdType* targets = nullptr;

  std::span<const IdType> operator[](Vertex v) const {
    return {targets + offsets[v], targets + offsets[v + 1]};
  }
  Vertex degree(Vertex v) const { return static_cast<Vertex>(offsets[v + 1] - offsets[v]); }
};

// The lists that motley builds, and the widths that a caller's may have.
using Lists = BasicLists<Offset, Vertex>;
using AnyLists =
    std::variant<Lists, BasicLists<std::uint32_t, std::uint32_t>, BasicLists<std::uint64_t, std::uint64_t>>;

// What a colorer may assume of the lists, from most to least. Loops and repeats are always allowed.
enum class Form {
  sorted,    // each ascends, and each entry has its mirror image
  unsorted,  // each entry has its mirror image
  one_way,   // nothing
};

// Whether test(u) holds for an id below `bound`. A sorted list is read only that far.
template <class Id, class Test>
bool any_below(std::span<const Id> list, Vertex bound, Form form, const Test& test) {
  for (const Id u : list) {
    if (u < bound ? test(static_cast<Vertex>(u)) : form == Form::sorted) return u < bound;
  }
  return false;
}

struct Sifted {
  std::span<const Vertex> ids;
  std::size_t lower = 0;  // how many were below the range
};

// The ids of [low, high), copied to `room`. In a list of any order, a branch on the id would be a guess.
template <class Id>
Sifted sift(std::span<const Id> list, Vertex low, Vertex high, std::vector<Vertex>& room) {
  if (room.size() < list.size()) room.resize(list.size());
  Vertex* end = room.data();
  std::size_t lower = 0;
  for (const Id u : list) {
    *end = static_cast<Vertex>(u);
    end += u - low < high - low ? 1 : 0;
    lower += u < low ? 1 : 0;
  }
  return {{room.data(), end}, lower};
}

// Loads are what look-ups are short of, so one fetches two narrow ids.
template <class Id>
[[gnu::always_inline]] inline std::pair<std::uint64_t, std::uint64_t> two_ids(const Id* ids) {
  if constexpr (sizeof(Id) == 8) return {ids[0], ids[1]};
  std::uint64_t word = 0;
  std::memcpy(&word, ids, sizeof(word));
  if constexpr (std::endian::native == std::endian::big) word = std::rotl(word, 32);
  return {static_cast<Vertex>(word), word >> 32};
}

// Vertices whose lists outweigh waking a thread.
inline constexpr std::size_t kListGrain = 512;

// The same for a pass that does little with each entry, where the count of entries is known.
constexpr std::size_t grain_of(std::uint64_t vertices, std::uint64_t entries) {
  return divide_up(2 * kGrain * (vertices + 1), entries + vertices + 1);
}

// The first row of one of so many runs with about as many entries each. Empty rows at the end are in none.
template <class OffsetType>
std::size_t cut_by_entries(const OffsetType* offsets, std::size_t rows, std::size_t runs, std::size_t run) {
  const Offset entry = offsets[0] + even_cut(offsets[rows] - offsets[0], runs, run);
  return std::lower_bound(offsets, offsets + rows, entry) - offsets;
}

inline constexpr std::size_t kCacheLine = 64;

// The processor's own prefetcher takes over after some 32 lines.
template <class Id>
void prefetch_list(std::span<const Id> list) {
  constexpr std::size_t kLine = kCacheLine / sizeof(Id);
  for (std::size_t at = 0; at < std::min(list.size(), 32 * kLine); at += kLine) prefetch(list.data() + at);
  prefetch(list.data() + list.size());
}

// Calls visit(v) for the places [begin, end) of a sequence. Its lists lie scattered, so each is fetched
// some steps early, and its offset earlier still.
template <class AnyList, class Visit>
void walk(AnyList lists, std::span<const Vertex> sequence, std::size_t begin, std::size_t end,
          const Visit& visit) {
  constexpr std::size_t kAhead = 8;  // short lists that take about as long as one read from memory
  for (std::size_t i = begin; i < end; ++i) {
    if (i + 2 * kAhead < sequence.size()) {
      prefetch(lists.offsets + sequence[i + 2 * kAhead]);
      prefetch_list(lists[sequence[i + kAhead]]);
    }
    visit(sequence[i]);
  }
}

// The same for visits so short that no few of them cover a read from memory. It goes by batches, and
// early(v) is called a batch before visit(v), when the list is there.
template <class AnyList, class Early, class Visit>
void walk_in_batches(AnyList lists, std::span<const Vertex> sequence, const Early& early,
                     const Visit& visit) {
  constexpr std::size_t kBatch = 32;
  const auto batch = [&](std::size_t at) {
    return std::span(sequence.data() + std::min(at, sequence.size()),
                     sequence.data() + std::min(at + kBatch, sequence.size()));
  };
  for (std::size_t at = 0; at < sequence.size(); at += kBatch) {
    for (const Vertex v : batch(at + 3 * kBatch)) prefetch(lists.offsets + v);
    for (const Vertex v : batch(at + 2 * kBatch)) {
      prefetch(lists.targets + lists.offsets[v]);
      prefetch(lists.targets + lists.offsets[v + 1]);
    }
    for (const Vertex v : batch(at + kBatch)) early(v);
    for (const Vertex v : batch(at)) visit(v);
  }
}

// The same where what a visit reads of the neighbors lies scattered too. They pass early(u) some steps
// before, and then late(u), which may use what that has fetched.
template <class AnyList, class Early, class Late, class Visit>
void walk_fetching(AnyList lists, std::span<const Vertex> sequence, const Early& early, const Late& late,
                   const Visit& visit) {
  constexpr std::size_t kAhead = 3;
  constexpr Vertex kLongest = 32;  // the reads of a longer list overlap by themselves
  std::size_t at = 0;
  walk(lists, sequence, 0, sequence.size(), [&](Vertex v) {
    const auto pass = [&](std::size_t i, const auto& fetch) {
      if (i >= sequence.size() || lists.degree(sequence[i]) > kLongest) return;
      for (const auto u : lists[sequence[i]]) fetch(static_cast<Vertex>(u));
    };
    pass(at + 2 * kAhead, early);
    pass(at++ + kAhead, late);
    visit(v);
  });
}

template <class AnyList, class Visit>
void walk(AnyList lists, std::span<const Vertex> sequence, const Visit& visit) {
  walk(lists, sequence, 0, sequence.size(), visit);
}

}  // namespace motley
