#pragma once

#include <forward_list>
#include <vector>

#include "kernel/long_lists.hpp"
#include "kernel/run.hpp"
#include "kernel/tally.hpp"
#include "shard/locality.hpp"

namespace motley {

// One thread's first fit at distance 1 in natural order. A vertex heeds its lower neighbors from `floor` up.
// Aligned, so that two threads' share no cache line.
class alignas(kCacheLine) Sweeper {
 public:
  // With shared access, other threads may be coloring lower vertices. No seam is then kept for long lists.
  Sweeper(const Shard& shard, Colors& colors, Vertex floor, Access access = Access::exclusive,
          const Locality& locality = {});

  // Returns `end`, or the first vertex that needs wider colors.
  Vertex color(Vertex begin, Vertex end);

  // Colors those of the first `count` postponed vertices that are ready. False if one needs wider colors.
  bool catch_up(std::size_t count);

  // All threads read the vertex's list together. All below it are colored. False if it needs wider colors.
  bool color_giant(Vertex v);

  struct Postponed {
    Vertex vertex;
    Vertex awaited;  // a lower neighbor that had no color yet
    Tally* tally;    // what a long list has shown so far
  };

  std::vector<Vertex> seam;          // the vertices that have a neighbor below the floor
  std::vector<Postponed> postponed;  // ascending, and left uncolored

 private:
  enum class Outcome { colored, waiting, too_wide };

  template <class Id, class Narrow>
  Outcome color_with_care(std::span<const Id> list, Narrow* codes, Postponed& vertex);

  template <class Id, class Narrow>
  void count(std::span<const Id> list, const Narrow* codes, Vertex v, Tally& tally) const;

  template <class Id, class Narrow>
  LowerFit fit(std::span<const Id> list, const Narrow* codes, Vertex v);

  template <class Id, class Narrow>
  Vertex find_uncolored(std::span<const Id> ids, const Narrow* codes, Vertex v) const;

  const Shard& shard_;
  Colors& colors_;
  bool sorted_;
  bool reads_halves_;
  bool shared_;
  Vertex floor_;
  LongFits long_fits_;
  Code highest_ = 0;  // of the codes that long lists got
  FirstFit first_fit_;
  std::vector<Vertex> lower_;  // of one unsorted list
  std::forward_list<Tally> tallies_;
  std::vector<Tally*> spare_tallies_;
};

}  // namespace motley
