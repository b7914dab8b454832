#include "speculate/blocks.hpp"

#include "kernel/sweeper.hpp"
#include "speculate/palette.hpp"

namespace motley {
namespace {

std::vector<Block> local_blocks(const Shard& shard, std::span<const GlobalId> cuts) {
  std::vector<Block> blocks(cuts.size());
  for (std::size_t b = 0; b < cuts.size(); ++b) {
    Block& block = blocks[b];
    block.floor = b == 0 ? 0 : blocks[b - 1].ceiling;
    block.ceiling = b + 1 < cuts.size() ? shard.local_bound(cuts[b + 1]) : shard.size;
    block.begin = std::clamp(block.floor, shard.first, shard.last);
    block.end = std::clamp(block.ceiling, shard.first, shard.last);
    block.starter = shard.ranges.owner(cuts[b]);
  }
  return blocks;
}

void sweep_blocks(const View& view, Colors& colors, const std::vector<Block*>& blocks) {
  std::vector<Sweeper> sweepers(std::min<std::size_t>(blocks.size(), thread_count()));
  std::vector<Vertex> reached(blocks.size());
  for (std::size_t b = 0; b < blocks.size(); ++b) reached[b] = blocks[b]->begin;
  for (bool finished = blocks.empty(); !finished;) {
    std::atomic<std::size_t> next = 0;
    on_threads(static_cast<int>(sweepers.size()), [&](int thread, int) {
      Sweeper& sweeper = sweepers[thread];
      for (std::size_t b; (b = next++) < blocks.size(); sweeper.seam.clear()) {
        Block& block = *blocks[b];
        reached[b] = sweeper.color(view, colors, block.floor, reached[b], block.end);
        block.seam.insert(block.seam.end(), sweeper.seam.begin(), sweeper.seam.end());
      }
    });
    finished = std::equal(blocks.begin(), blocks.end(), reached.begin(),
                          [](const Block* block, Vertex v) { return v == block->end; });
    if (!finished) colors.widen();
  }
}

}  // namespace

std::vector<Vertex> color_blocks(Comm& comm, const View& view, std::span<const GlobalId> cuts, Colors& colors,
                                 Rounds& rounds) {
  const Shard& shard = view.shard;
  std::vector<Block> blocks = local_blocks(shard, cuts);
  std::vector<Block*> mine;
  for (Block& block : blocks) {
    if (block.begin < block.end) mine.push_back(&block);
  }

  // A block that began on a lower rank goes on here once the ranks before have had their turns.
  Code most = 0;
  const auto turn_of = [&](const Block* block) {
    return static_cast<std::uint64_t>(comm.rank() - block->starter);
  };
  const std::uint64_t last_turn = comm.max(mine.empty() ? 0 : turn_of(mine.front()));
  for (std::uint64_t turn = 0; turn <= last_turn; ++turn) {
    std::vector<Block*> due;
    std::copy_if(mine.begin(), mine.end(), std::back_inserter(due),
                 [&](Block* b) { return turn_of(b) == turn; });
    sweep_blocks(view, colors, due);
    const Changed changed = due.empty() ? Changed{} : Changed{due.front()->begin, due.back()->end};
    rounds.exchange(changed, [&] { most = std::max(most, colors.most(changed.first, changed.last)); });
  }
  if (blocks.size() == 1) return {};

  align_palettes(comm, view, blocks, static_cast<Code>(comm.max(most)), colors);
  const NeighborPainter painter(view, colors);
  std::erase_if(mine, [](const Block* block) { return block->seam.empty(); });
  std::vector<std::vector<Vertex>> losers(mine.size());
  for_tasks(mine.size(),
            [&](std::size_t b) { losers[b] = painter.beaten(mine[b]->seam, 0, mine[b]->floor); });
  return concatenate(std::move(losers));
}

}  // namespace motley
