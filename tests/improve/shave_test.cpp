#include "improve/classes/shave.hpp"

#include <gtest/gtest.h>

#include "support/pipeline.hpp"
#include "support/world.hpp"

namespace motley::test {
namespace {

// The whole graph's colors after a shave down to `kept`, with a block for each rank.
std::vector<Color> shaved(const Graph& graph, const std::vector<Color>& colors, Code kept) {
  const Shard shard = make_shard(world(), rows_of(world(), graph));
  std::vector<Color> mine(shard.size, kNoColor);
  for (Vertex v = shard.first; v < shard.last; ++v) mine[v] = colors[shard.global_id(v)];
  Coloring coloring{.colors = Colors::from_plain(mine), .conflicts = 1, .block_colors = kept};
  shave(world(), shard, {{shard.base}, 10}, coloring);
  const Buffer<Color> all = gather_all_items<Color>(world(), coloring.colors.plain(shard.first, shard.last));
  return {all.begin(), all.end()};
}

// In one byte, the code 257 would be taken for 1.
TEST(ShaveOnRanks, AWideColorOnOneRankMovesNoOtherVertex) {
  const Graph graph = cycle(6000);
  const std::vector<Color> plain = first_fit(graph);
  std::vector<Color> colors = plain;
  colors[100] = 256;
  EXPECT_EQ(shaved(graph, colors, 256), plain);
}

TEST(ShaveOnRanks, AClassThatIsNeededStays) {
  const Graph graph = cycle(601);
  std::vector<Color> colors = first_fit(graph);
  colors[50] = 3;
  colors = shaved(graph, colors, 2);
  EXPECT_TRUE(is_proper(graph, colors));
  EXPECT_EQ(count_colors(colors), 3U);
}

}  // namespace
}  // namespace motley::test
