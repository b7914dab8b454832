#include "verify/trailing.hpp"

#include <gtest/gtest.h>

#include <set>
#include <thread>

#include "base/hash.hpp"
#include "support/pipeline.hpp"

namespace motley::test {
namespace {

struct Listed {
  explicit Listed(const Graph& rows) {
    Buffer<Offset> offsets = Buffer<Offset>::zeroed(rows.size() + 1);
    std::vector<Vertex> targets;
    for (Vertex v = 0; v < rows.size(); ++v) {
      targets.insert(targets.end(), rows[v].begin(), rows[v].end());
      offsets[v + 1] = targets.size();
      loops += std::count(rows[v].begin(), rows[v].end(), v);
    }
    shard = whole_graph(std::move(offsets), Buffer<Vertex>::copy_of(targets));
  }

  bool vouches_for(const std::vector<Color>& plain, bool closed = true) const {
    const Colors colors = Colors::from_plain(plain);
    TrailingCheck check(shard, closed);
    check.offer(colors, shard.last);
    check.close(1);
    check.follow(std::this_thread::yield);
    return check.passed(colors, loops);
  }

  Shard shard;
  std::uint64_t loops = 0;
};

bool nets_differ(const Graph& graph, const std::vector<Color>& colors, bool closed) {
  for (Vertex v = 0; v < graph.size(); ++v) {
    std::set<Vertex> members(graph[v].begin(), graph[v].end());
    if (closed) members.insert(v);
    std::set<Color> seen;
    for (const Vertex u : members) seen.insert(colors[u]);
    if (seen.size() < members.size() || colors[v] == kNoColor) return false;
  }
  return true;
}

std::vector<Color> own_colors(Vertex count, Color period) {
  std::vector<Color> colors(count);
  for (Vertex v = 0; v < count; ++v) colors[v] = v % period;
  return colors;
}

TEST(TrailingCheck, AgreesWithTheDefinitionOnListsOfAnyLength) {
  constexpr Vertex kVertices = 250;
  Random random(1);
  int valid = 0, invalid = 0;
  for (const std::size_t edges : {200, 600, 1100, 2200}) {
    const Graph graph = random_graph(kVertices, edges, edges);
    Graph looped = graph;
    for (Vertex v = 0; v < kVertices; v += 2)
      looped[v].insert(looped[v].begin() + random.below(graph[v].size() + 1), v);
    const Listed plain(graph), with_loops(looped);
    for (int trial = 0; trial < 150; ++trial) {
      std::vector<Color> colors = own_colors(kVertices, kVertices);
      const Vertex v = random.below(kVertices);
      Vertex u = v;
      for (int step = trial % 5; step > 0 && !graph[u].empty(); --step)
        u = graph[u][random.below(graph[u].size())];
      colors[v] = trial % 50 == 0 ? kNoColor : colors[u];
      SCOPED_TRACE(testing::Message() << edges << " edges, " << v << " and " << u);
      for (const bool closed : {false, true}) {
        ++(nets_differ(graph, colors, closed) ? valid : invalid);
        ASSERT_EQ(plain.vouches_for(colors, closed), nets_differ(graph, colors, closed)) << closed;
        ASSERT_EQ(with_loops.vouches_for(colors, closed), nets_differ(looped, colors, closed)) << closed;
      }
    }
  }
  EXPECT_GT(std::min(valid, invalid), 100);
}

TEST(TrailingCheck, DeclinesRepeatsAndWideCodes) {
  EXPECT_TRUE(Listed({{1}, {0}}).vouches_for({0, 253}));
  EXPECT_FALSE(Listed({{1}, {0}}).vouches_for({0, 256}));
  EXPECT_FALSE(Listed({{1, 1}, {0, 0}}).vouches_for({0, 1}));
  EXPECT_FALSE(Listed({{1, 1}, {0, 0}}).vouches_for({0, 1}, false));
}

TEST(TrailingCheck, FollowsAnotherThreadAndVouchesOnlyForWhatItSaw) {
  constexpr Vertex kVertices = 30000;
  const Listed ring(cycle(kVertices));
  const Colors colors = Colors::from_plain(own_colors(kVertices, 3));
  for (const Vertex offered : {kVertices, kVertices - 1, Vertex{0}}) {
    TrailingCheck check(ring.shard, true);
    std::thread follower([&] { check.follow(std::this_thread::yield); });
    for (Vertex end = 0; end < offered; end += 777) check.offer(colors, end);
    check.offer(colors, offered);
    check.close(1);
    follower.join();
    EXPECT_EQ(check.passed(colors, ring.loops), offered == kVertices);
    EXPECT_FALSE(check.passed(Colors::from_plain(own_colors(kVertices, 5)), ring.loops));
  }
}

TEST(TrailingCheck, GivesWayWhenFarBehind) {
  const Listed ring(cycle(9));
  const Colors colors = Colors::from_plain(own_colors(9, 3));
  TrailingCheck check(ring.shard, true);
  check.offer(colors, 9);
  check.close(2);
  check.follow(std::this_thread::yield);
  EXPECT_FALSE(check.passed(colors, ring.loops));
}

}  // namespace
}  // namespace motley::test
