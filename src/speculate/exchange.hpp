#pragma once

#include <functional>

#include "comm/comm.hpp"
#include "shard/shard.hpp"
#include "speculate/kernel.hpp"

namespace motley {

// Owned vertices whose colors the other ranks do not know yet. Interior ones may be among them.
struct News {
  Vertex first = 0;  // all of [first, last)
  Vertex last = 0;
  std::span<const Vertex> others;  // ascending
};

// Collective. Sends the news to the ranks that have these vertices as ghosts, and takes in theirs.
// meanwhile() runs while the messages are under way.
void exchange_colors(Comm& comm, const Shard& shard, Colors& colors, Painter& painter, const News& news,
                     const std::function<void()>& meanwhile = {});

}  // namespace motley
