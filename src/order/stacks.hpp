// What smallest last and incidence degree share: a count for each vertex, and a stack of vertices for
// each count.
//
// A vertex whose count changes is pushed again and its old entry is left to go stale. That is one
// sequential write, where unlinking it would be several scattered ones. The latest push comes out
// first, so the order stays near the lists that it has just read.
#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "base/parallel.hpp"
#include "shard/shard.hpp"

namespace motley {

// A count may only rise or only fall, so that a stale entry never comes back to life.
template <class Count>
class Stacks {
 public:
  // The count of a ghost, and of a vertex that has its place in the order.
  static constexpr Count kGone = std::numeric_limits<Count>::max();

  template <class Initial>
  Stacks(const Shard& shard, const Initial& initial) : counts_(shard.size) {
    for_each_index(0, shard.size, [&](Vertex v) { counts_[v] = shard.owns(v) ? initial(v) : kGone; });
  }

  Count* counts() { return counts_.data(); }

  // Makes the stacks up to this count.
  void reach(std::size_t count) {
    if (count < stacks_.size()) return;
    stacks_.resize(count + 1);
    memory_.resize(count + 1);
  }

  void push(Count count, Vertex v) {
    Stack& stack = stacks_[count];
    if (stack.top == stack.end) [[unlikely]] {
      make_room(count);
    }
    *stack.top++ = v;
  }

  // The latest vertex that still has this count, or kNoVertex.
  Vertex pop(Count count) {
    Stack& stack = stacks_[count];
    for (const Vertex* bottom = memory_[count].data(); stack.top != bottom;) {
      const Vertex v = *--stack.top;
      if (counts_[v] == count) return v;
    }
    return kNoVertex;
  }

 private:
  struct Stack {
    Vertex* top = nullptr;
    Vertex* end = nullptr;
  };

  static constexpr std::size_t kSmallest = 64;  // a few cache lines
  // So each sweep for stale entries is paid by three times as many pushes.
  static constexpr std::size_t kGrowth = 4;

  // Drops the stale entries, so memory follows the vertices that wait and not the edges seen.
  [[gnu::noinline]] void make_room(Count count) {
    Buffer<Vertex>& memory = memory_[count];
    std::size_t kept = 0;
    for (const Vertex v : memory) {
      memory[kept] = v;
      kept += counts_[v] == count ? 1 : 0;
    }
    const std::size_t wanted = std::max(kSmallest, kGrowth * kept);
    if (2 * memory.size() <= wanted) memory.resize(wanted);
    stacks_[count] = {memory.data() + kept, memory.end()};
  }

  Buffer<Count> counts_;
  std::vector<Stack> stacks_;
  std::vector<Buffer<Vertex>> memory_;
};

// Calls body(a value of the narrowest type that holds `most` and kGone). The counts are read at
// random, so the fewer cache lines they fill the better.
template <class Body>
auto with_count_type(Vertex most, const Body& body) {
  if (most < Stacks<std::uint8_t>::kGone) return body(std::uint8_t{});
  if (most < Stacks<std::uint16_t>::kGone) return body(std::uint16_t{});
  return body(std::uint32_t{});
}

}  // namespace motley
