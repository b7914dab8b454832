// The one place that decides how to color.
#pragma once

#include "base/options.hpp"
#include "speculate/paths.hpp"
#include "speculate/speculative.hpp"

namespace motley {

// What runs. It may differ from the algorithm that was asked for, where that gives the same colors sooner.
enum class Method {
  speculative,
  in_order,
  rank_by_rank,
  relay,
  net_relay,
  moved_blocks,
  round_robin,
  greedy,
  greedy_behind_order,
  gm1,
  gm2,
  jp,
  luby,
  segments,
  stars,
  stars_in_turns,
  acyclic,
  acyclic_gathered,
  layers
};

// A bicoloring in layers. Each takes the longest rows, or columns, that are left, and colors them by their
// entries that no earlier layer has.
struct Layering {
  struct Layer {
    Side side;
    Vertex shortest;  // of the lines that it takes
  };
  std::vector<Layer> layers;
  std::uint64_t least_colors = 0;
};

struct Plan {
  Method method = Method::speculative;
  Workers workers;
  Schedule schedule;  // its sequence is the order, for the methods that take one
  Keys keys;          // the order, for those that compare neighbors; none is natural order
  enum class Mending { none, seams, highest_classes, all_classes };
  Mending mending = Mending::none;
  Code period = 0;         // of round_robin
  std::string_view reads;  // what the kernel goes by, unless that is the lists

  Course course;                    // for stars and acyclic
  std::vector<Layering> layerings;  // to be tried in this order
  std::string_view caveat;          // what a user might not expect

  // In a few words, for the report.
  std::string describe(const Settings& settings, Form form, bool alone) const;
};

// Collective. From the options and a sample of the graph; it also finds the order.
Plan make_plan(Comm& comm, const Task& task, const Settings& settings);

// The same for a star or acyclic coloring in the order of these keys, which need no ghosts.
Plan plan_paths_by(Comm& comm, const Task& task, const Settings& settings, Keys keys);

// What a caller's lists must offer, for the plan to take them as they are.
enum class Needs {
  nothing,
  mirrors_in_the_end,  // as below, but the colorer copes without, so they may be inspected meanwhile
  mirrors,             // each entry of a graph has its mirror image
  degrees,             // and none comes twice
  tidy,
};
Needs needs_of(const Settings& settings, bool alone);

// Throws, with the reason, for settings that cannot work together. It names them as this caller does.
enum class Caller { program, library };
void check_settings(const Settings& settings, Caller caller = Caller::program);

// Clears the options that belong to other algorithms and orders, which check_settings would refuse.
Settings without_foreign_options(Settings settings);

constexpr bool has_chunks(Algorithm algorithm) {
  return algorithm == Algorithm::speculative || algorithm == Algorithm::jp || algorithm == Algorithm::luby;
}

}  // namespace motley
