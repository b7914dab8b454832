// The check of nets, for a thread that follows the one that colors in natural order. A net's own list
// would have to wait for its last member, so here each vertex enters its color in the nets that it lists.
#pragma once

#include <atomic>
#include <functional>

#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

// The shard is one process's, with symmetric lists. Like a screen, this only vouches for a coloring: where it
// does not, the whole check must run.
class TrailingCheck {
 public:
  TrailingCheck(const Shard& shard, bool closed)
      : shard_(shard), closed_(closed), codes_(shard.last), offered_(shard.first), checked_(shard.first) {}

  // For the thread that colors: the vertices below `end` have had their turn, and their ids are checked.
  void offer(const Colors& colors, Vertex end);

  // No more will be offered. The follower stops if it is so far behind that the whole check, on these
  // threads, would be done sooner.
  void close(int threads);

  // For the other thread. It calls meanwhile() whenever it has caught up, and returns when all is checked or
  // else after `close`.
  void follow(const std::function<void()>& meanwhile);

  // Afterwards, for lists with so many entries on the diagonal. True only if these are the colors that were
  // offered, and the members of each net differ. It declines for repeats, and for codes wider than a byte.
  bool passed(const Colors& colors, std::uint64_t loops) const;

 private:
  const Shard& shard_;
  bool closed_;                 // each vertex is a member of its own net
  Buffer<std::uint8_t> codes_;  // a copy, since the colorer may move its own
  std::atomic<Vertex> offered_;
  std::atomic<Vertex> checked_;
  std::atomic<bool> dropped_ = false;
  std::uint64_t bits_ = 0;  // in all nets
};

}  // namespace motley
