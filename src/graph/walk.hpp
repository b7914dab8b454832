#pragma once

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
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    if (i + 2 * kAhead < sequence.size()) {
      __builtin_prefetch(lists.offsets + sequence[i + 2 * kAhead]);
      const Vertex soon = sequence[i + kAhead];
      __builtin_prefetch(lists.targets + lists.offsets[soon]);
      __builtin_prefetch(lists.targets + lists.offsets[soon + 1]);
    }
    visit(sequence[i]);
  }
}

}  // namespace motley
