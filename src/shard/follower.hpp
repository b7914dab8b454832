#pragma once

#include "graph/shares.hpp"
#include "shard/colors.hpp"

namespace motley {

// Work that follows each block's thread through the block, and so finds its lists in the cache.
class Follower {
 public:
  virtual ~Follower() = default;

  // The blocks lie between these cuts. Few vertices have a neighbor more than `reach` above them.
  virtual void begin(std::span<const Vertex> cuts, Vertex reach) = 0;

  // A block's thread has colored it up to `end`. Of the new colors, the doubtful ones may still change.
  virtual void follow(std::size_t block, Vertex end, std::span<const Vertex> doubtful,
                      const Colors& colors) = 0;
};

}  // namespace motley
