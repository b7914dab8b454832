// The check of closed nets, by a thread that would else idle while another colors in natural order.
//
// It enters each vertex's color in the vertex's nets, and so needs symmetric lists. It works on its own copy
// of the colors, and its word counts only if the final ones are the same.
#pragma once

#include <atomic>

#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

class TrailingCheck {
 public:
  // The shard has no ghosts, and its ids have been checked. `threads` would share a check at the end.
  TrailingCheck(const Shard& shard, int threads);

  // For the thread that colors: it has dealt with the vertices below `end`, or will deal with no more.
  void hear(const Colors& colors, Vertex end);
  void close() { closed_.store(true, std::memory_order_release); }

  // For the other. It returns once it is through, or in doubt, or too far behind at close().
  void follow();

  // After both. True only if each vertex has a color, and no net holds one twice.
  bool confirms(const Colors& colors) const;

 private:
  template <class AnyList>
  bool enter(AnyList lists, Vertex begin, Vertex end);

  const Shard& shard_;
  int threads_;
  Buffer<std::uint8_t> codes_;
  std::array<Buffer<std::uint32_t>, 8> bits_;  // for each 32 codes, a word for each net
  std::atomic<Vertex> heard_;
  std::atomic<bool> closed_ = false;
  bool through_ = false;
};

}  // namespace motley
