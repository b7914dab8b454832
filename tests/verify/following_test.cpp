// The check that follows a colorer must find what the plain one finds, whatever the colorer does.
#include <gtest/gtest.h>

#include "base/hash.hpp"
#include "support/pipeline.hpp"
#include "verify/neighbors.hpp"

namespace motley::test {
namespace {

constexpr Vertex kStride = 1500;

struct Followed {
  Verdict verdict;
  Vertex read_early = 0;
  Vertex read = 0;
};

// The check is shown `early` in two blocks, and must then judge `late`.
Followed follow(const Shard& shard, const std::vector<Color>& early, const std::vector<Color>& late,
                const std::vector<Vertex>& doubtful = {}) {
  std::atomic<Vertex> read = 0;
  NeighborCheck check(shard, [&](Vertex begin, Vertex end) { read += end - begin; });
  const std::vector<Vertex> cuts{0, shard.size / 2, shard.size};
  check.begin(cuts, 200);
  const Colors shown = Colors::from_plain(early);
  for (std::size_t block = 0; block < 2; ++block) {
    for (Vertex end = cuts[block]; end < cuts[block + 1];)
      check.follow(block, end += kStride, doubtful, shown);
  }
  const Vertex read_early = read;
  Colors colors = Colors::from_plain(late);
  const Verdict verdict = check.finish(solo(), colors);
  return {verdict, read_early, read};
}

const std::vector<Graph>& near_graphs() {
  static const std::vector<Graph> graphs{band(24000, 9, 0.6, 1), grid(150, 160)};
  return graphs;
}

TEST(Following, ReadsMostRowsEarlyAndEachOnce) {
  for (const Graph& graph : near_graphs()) {
    const std::vector<Color> colors = first_fit(graph);
    const Followed found = follow(make_shard(solo(), rows_of(solo(), graph)), colors, colors, {5000});
    EXPECT_EQ(found.verdict.faults, 0U);
    EXPECT_GT(found.read_early, graph.size() * 3 / 4);
    EXPECT_EQ(found.read, graph.size());
  }
}

TEST(Following, FindsAClashThatWasThereOrCameLater) {
  Random random(1);
  for (const Graph& graph : near_graphs()) {
    const Shard shard = make_shard(solo(), rows_of(solo(), graph));
    const std::vector<Color> good = first_fit(graph);
    for (int i = 0; i < 24; ++i) {
      const auto v = static_cast<Vertex>(i < 16 ? i * kStride - i % 2 : random.below(graph.size()));
      std::vector<Color> bad = good;
      bad[v] = good[graph[v].at(random.below(graph[v].size()))];
      Colors colors = Colors::from_plain(bad);
      const Verdict plain = check_neighbors(solo(), {shard}, colors);
      ASSERT_GT(plain.faults, 0U);
      for (const Followed& found :
           {follow(shard, bad, bad), follow(shard, good, bad), follow(shard, good, bad, {v})}) {
        EXPECT_EQ(found.verdict.faults, plain.faults) << v;
        EXPECT_EQ(found.verdict.first_faults, plain.first_faults) << v;
      }
      EXPECT_EQ(follow(shard, bad, good, {v}).verdict.faults, 0U) << v;
    }
  }
}

// Only the lower end lists this edge, and long before the higher has a color.
TEST(Following, FindsAClashAtAnEdgeThatOutrunsIt) {
  for (const Vertex far : {9000, 20000}) {
    Graph graph = grid(150, 160);
    const std::vector<Color> colors = first_fit(graph);
    const Vertex v = colors[far] == colors[3000] ? 3000 : 3001;
    graph[v].push_back(far);
    EXPECT_EQ(follow(make_shard(solo(), rows_of(solo(), graph)), colors, colors).verdict.faults, 1U);
  }
}

TEST(Following, AllThreadsReadAGiantAndMissNoneOfIt) {
  const ThreadScope threads(5);
  Graph star(100'000);
  for (Vertex v = 1; v < star.size(); ++v) star[0].push_back(v);
  const Shard shard = make_shard(solo(), rows_of(solo(), star));
  ASSERT_EQ(find_giants(shard.any_lists(), {0, shard.size}, 5), std::vector<Vertex>{0});
  for (const Vertex v : {0, 1, 20'000, 99'999}) {
    std::vector<Color> colors(star.size(), 1);
    colors[0] = colors[v] = 0;
    Colors codes = Colors::from_plain(colors);
    EXPECT_EQ(check_neighbors(solo(), {shard}, codes).faults, v == 0 ? 0U : 1U);
  }
}

}  // namespace
}  // namespace motley::test
