#pragma once

#include <vector>

#include "kernel/first_fit.hpp"
#include "kernel/long_lists.hpp"

namespace motley {

// One thread's first fit at distance 1 in natural order. A vertex heeds its lower neighbors from `floor` up.
// Aligned, so that two threads' share no cache line.
class alignas(kCacheLine) Sweeper {
 public:
  Sweeper(const Shard& shard, Colors& colors, Vertex floor);

  // Returns `end`, or the first vertex that needs wider colors.
  Vertex color(Vertex begin, Vertex end);

  struct Postponed {
    Vertex vertex;
    Vertex awaited;  // a lower neighbor that had no color yet
  };

  // Another try at a postponed vertex, which may then await another neighbor.
  enum class Outcome { colored, waiting, too_wide };
  Outcome retry(Postponed& vertex);

  std::vector<Vertex> seam;          // the vertices that have a neighbor below the floor
  std::vector<Postponed> postponed;  // ascending, and left uncolored

 private:
  template <class Id, class Narrow>
  Outcome color_with_care(std::span<const Id> list, Narrow* codes, Postponed& vertex);

  template <class Id, class Narrow>
  LowerFit fit(std::span<const Id> list, const Narrow* codes, Vertex v);

  template <class Id, class Narrow>
  Vertex find_uncolored(std::span<const Id> ids, const Narrow* codes, Vertex v) const;

  const Shard& shard_;
  Colors& colors_;
  bool sorted_;
  Vertex floor_;
  LongFits long_fits_;
  Code highest_ = 0;  // of the codes that long lists got
  FirstFit first_fit_;
  std::vector<Vertex> lower_;  // of one unsorted list
};

}  // namespace motley
