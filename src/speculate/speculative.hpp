// The default algorithm. All calls are collective.
#pragma once

#include "order/order.hpp"
#include "speculate/kernel.hpp"

namespace motley {

// How a shard is cut up for phase 1; pipeline/plan/plan.cpp chooses.
struct Schedule {
  enum class Blocks {
    dealt,    // natural order, in chunks dealt to the threads
    long_,    // natural order, in one step, with a long block for each thread
    listed,   // the sequence, or natural order if there is none, in chunks
    colored,  // another algorithm has colored each shard, and only the conflicts between ranks are left
  };

  Blocks blocks = Blocks::dealt;
  LongBlocks long_blocks;
  Sequence sequence;

  // How many owned vertices are colored by the end of each step. Conflicts are repaired after each, so more
  // steps keep the count of colors nearer to that of first fit.
  std::vector<Vertex> steps;

  bool may_give_up = false;      // the steps are in natural order, and may be left for color_in_order
  bool repair_in_order = false;  // the losers get the colors that one thread would give them
};

// Ranks that speculate in vain give up in time to finish within this many rounds, if they are few enough.
inline constexpr int kRoundBudget = 29;

void color_speculatively(Comm& comm, const Shard& shard, const Schedule& schedule, Kernel& kernel);

// Two ways to the colors of one thread, which wait where the above would speculate. In the first, each
// pending vertex waits for its earlier rivals, as Kernel::enqueue has them; all ranks know it to be
// uncolored.
void color_in_order(Comm& comm, Kernel& kernel, std::vector<Vertex> pending,
                    std::span<const std::uint64_t> keys = {});
void color_rank_by_rank(Comm& comm, const Shard& shard, Kernel& kernel);

}  // namespace motley
