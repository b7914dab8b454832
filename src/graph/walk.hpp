#pragma once

#include <algorithm>
#include <span>

#include "graph/lists.hpp"

namespace motley {

// Vertices whose lists outweigh waking a thread.
inline constexpr std::size_t kListGrain = 512;

// Calls visit(v) along a sequence. Its lists lie scattered, so each is fetched some steps early, and
// its offset earlier still.
template <class Visit>
void walk(Lists lists, std::span<const Vertex> sequence, const Visit& visit) {
  constexpr std::size_t kAhead = 8;
  constexpr std::size_t kLine = 64 / sizeof(Vertex);
  constexpr std::size_t kMostFetched = 32 * kLine;
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    if (i + 2 * kAhead < sequence.size()) {
      __builtin_prefetch(lists.offsets + sequence[i + 2 * kAhead]);
      const Vertex soon = sequence[i + kAhead];
      const std::span<const Vertex> list = lists[soon];
      for (std::size_t at = 0; at < std::min(list.size(), kMostFetched); at += kLine)
        __builtin_prefetch(&list[at]);
      __builtin_prefetch(lists.targets + lists.offsets[soon + 1]);
    }
    visit(sequence[i]);
  }
}

}  // namespace motley
