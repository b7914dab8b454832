#include "speculate/blocks.hpp"

#include "speculate/tiling.hpp"

namespace motley {
namespace {

void sweep_blocks(const Shard& shard, const Workers& workers, const std::vector<Block*>& blocks,
                  Coloring& coloring) {
  std::vector<Vertex> reached(blocks.size());
  for (std::size_t b = 0; b < blocks.size(); ++b) reached[b] = blocks[b]->begin;
  const auto sweep = [&](std::size_t b) {
    Block& block = *blocks[b];
    Sweeper sweeper(shard, coloring.colors, block.floor);
    sweeper.seam = std::move(block.seam);
    reached[b] = workers.tiled_reach > 0 ? color_by_tiling(shard, sweeper, coloring.colors,
                                                           workers.tiled_reach, reached[b], block.end)
                                         : sweeper.color(reached[b], block.end);
    block.seam = std::move(sweeper.seam);
  };
  for (;; coloring.colors.widen()) {
    coloring.count_team(for_tasks(blocks.size(), sweep, workers.threads));
    if (std::equal(blocks.begin(), blocks.end(), reached.begin(),
                   [](const Block* block, Vertex v) { return v == block->end; }))
      return;
  }
}

}  // namespace

std::vector<Block> local_blocks(const Shard& shard, std::span<const GlobalId> cuts) {
  std::vector<Block> blocks(cuts.size());
  for (std::size_t b = 0; b < cuts.size(); ++b) {
    Block& block = blocks[b];
    block.floor = shard.local_bound(cuts[b]);
    block.begin = std::clamp(block.floor, shard.first, shard.last);
    block.end = b + 1 < cuts.size() ? std::clamp(shard.local_bound(cuts[b + 1]), shard.first, shard.last)
                                    : shard.last;
    block.starter = shard.ranges.owner(cuts[b]);
  }
  return blocks;
}

Changed sweep_in_turns(Comm& comm, const Shard& shard, const Workers& workers, std::span<Block> blocks,
                       Coloring& coloring, const std::function<void(const Changed&)>& exchange) {
  std::vector<Block*> mine;
  for (Block& block : blocks) {
    if (block.begin < block.end) mine.push_back(&block);
  }
  const auto turn_of = [&](const Block* block) {
    return static_cast<std::uint64_t>(comm.rank() - block->starter);
  };
  const std::uint64_t last_turn = comm.max(mine.empty() ? 0 : turn_of(mine.front()));
  for (std::uint64_t turn = 0;; ++turn) {
    std::vector<Block*> due;
    std::copy_if(mine.begin(), mine.end(), std::back_inserter(due),
                 [&](Block* b) { return turn_of(b) == turn; });
    sweep_blocks(shard, workers, due, coloring);
    const Changed done = due.empty() ? Changed{} : Changed{due.front()->begin, due.back()->end};
    if (turn == last_turn) return done;
    exchange(done);
  }
}

}  // namespace motley
