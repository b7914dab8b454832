#pragma once

#include <vector>

#include "kernel/first_fit.hpp"
#include "kernel/sweep.hpp"
#include "shard/shard.hpp"

namespace motley {

// One thread's first fit over runs of vertices in natural order, against their lower neighbors from `floor`
// up. Aligned, so that two share no cache line.
class alignas(kCacheLine) Sweeper {
 public:
  Sweeper(const Shard& shard, Colors& colors, Vertex floor);

  // From now on it runs the loop that the other has found fastest, and times none. That suits threads that
  // work side by side: their chunks are alike, and too short for each to pay for trials.
  void follow(const Sweeper& guide) { guide_ = &guide; }

  // It will be given up to [begin, end) in short runs, which together may pay for trials.
  void expect(Vertex begin, Vertex end) { expected_work_ = work(begin, end); }

  // Returns `end`, or the first vertex that needs wider colors.
  Vertex color(Vertex begin, Vertex end);

  // Another try at a postponed vertex. To speculate is to color it without its uncolored lower neighbors.
  enum class Retry { colored, speculated, unready, too_wide };
  Retry retry(Vertex v, bool speculate);

  std::vector<Vertex> seam;       // the vertices that have a neighbor below the floor
  std::vector<Vertex> postponed;  // left uncolored, since a lower neighbor still was

 private:
  std::uint64_t work(Vertex begin, Vertex end) const;

  template <class OffsetType, class Id, class Narrow>
  Vertex color_run(BasicLists<OffsetType, Id> lists, Narrow* codes, Vertex begin, Vertex end);

  // Colors from `v` to `stop`, or on a seam up to `limit`. Returns how far it came, which is short of `stop`
  // only if a vertex needs wider colors.
  template <class OffsetType, class Id, class Narrow>
  Vertex color_piece(Sweep<OffsetType, Id, Narrow> loop, BasicLists<OffsetType, Id> lists, Narrow* codes,
                     Vertex v, Vertex stop, Vertex limit);

  template <class Id, class Narrow>
  bool color_with_care(std::span<const Id> list, Narrow* codes, Vertex v);

  template <class Id, class Narrow>
  LowerFit fit(std::span<const Id> list, const Narrow* codes, Vertex v, bool may_give_up);

  const Shard& shard_;
  Colors& colors_;
  Offset mean_degree_;
  bool sorted_;
  bool repeats_;  // the lists look like a lattice's
  Vertex floor_;
  std::uint64_t expected_work_ = 0;
  FirstFit first_fit_;
  Autotuner tuner_;
  const Sweeper* guide_ = nullptr;
  Vertex waiting_ = kNoVertex;                   // the last to be unready, whose list need not be read again
  Vertex awaited_ = 0;                           // before this neighbor has a color
  std::vector<Vertex> lower_;                    // of one unsorted list
  alignas(kCacheLine) std::size_t fastest_ = 0;  // for those that follow
};

}  // namespace motley
