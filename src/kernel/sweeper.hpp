#pragma once

#include <vector>

#include "kernel/autotuner.hpp"
#include "kernel/first_fit.hpp"
#include "shard/view.hpp"

namespace motley {

// One thread's first fit over runs of vertices in natural order. Aligned, so that two share no cache line.
class alignas(64) Sweeper {
 public:
  // Colors [begin, end) against their lower neighbors from `floor` up. Returns `end`, or the first
  // vertex that needs wider colors.
  Vertex color(const View& view, Colors& colors, Vertex floor, Vertex begin, Vertex end);

  // Another try at a postponed vertex. To speculate is to color it without its uncolored lower neighbors.
  enum class Retry { colored, speculated, unready, too_wide };
  Retry retry(const View& view, Colors& colors, Vertex floor, Vertex v, bool speculate);

  std::vector<Vertex> seam;       // the vertices that have a neighbor below the floor
  std::vector<Vertex> postponed;  // left uncolored, since a lower neighbor still was

 private:
  template <class OffsetType, class Id, class Narrow>
  Vertex color_run(BasicLists<OffsetType, Id> lists, Narrow* codes, const Shard& shard, Vertex floor,
                   Vertex begin, Vertex end);

  template <class OffsetType, class Id, class Narrow>
  bool color_with_care(BasicLists<OffsetType, Id> lists, Narrow* codes, Vertex floor, Vertex v);

  template <class Id, class Narrow>
  Fit fit(std::span<const Id> list, const Narrow* codes, Vertex v, bool may_give_up);

  FirstFit first_fit_;
  Autotuner tuner_;
};

}  // namespace motley
