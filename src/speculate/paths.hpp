// Speculation for star and acyclic coloring, whose conflicts are paths and cycles.
#pragma once

#include "order/order.hpp"
#include "shard/colors.hpp"

namespace motley {

// The owned vertices in the order of coloring, cut up for the workers.
struct Course {
  Sequence sequence;

  // For each stage, the places that cut its part of the sequence into runs, from its start to its end.
  // Threads take the runs of a stage at once, and conflicts are found after each. All ranks have as many.
  std::vector<std::vector<Vertex>> stages;
  std::size_t calm_stages = 0;  // so many of the last wait until no conflict is left
  int threads = 1;
  bool scattered = true;  // neighbors' ids lie far apart

  // Ascending vertices between which each run stays to itself; none if runs may meet anywhere.
  std::vector<Vertex> fences;

  std::span<const Vertex> between(Vertex begin, Vertex end) const {
    return std::span(sequence).subspan(begin, end - begin);
  }

  // Calls color(run, its number, whether threads share the graph), and returns how many threads did.
  template <class Color>
  int for_each_run(const std::vector<Vertex>& stage, const Color& color) const {
    const bool shared = threads > 1 && stage.size() > 2;
    return for_tasks(
        stage.size() - 1, [&](std::size_t run) { color(between(stage[run], stage[run + 1]), run, shared); },
        threads);
  }
};

// Collective. False, with only the counts set, if the ranks go on undoing each other's work.
bool color_stars(Comm& comm, const Shard& shard, const Course& course, Coloring& coloring);

// Collective. The colors of one worker who goes by these keys. Each rank gets a stretch of that order, with a
// second layer of ghosts, and they take turns.
Colors color_stars_in_turns(Comm& comm, const Shard& shard, std::span<const std::uint64_t> keys);

// For one process.
Coloring color_acyclically(const Shard& shard, const Course& course);

}  // namespace motley
