#include <gtest/gtest.h>

#include "shard/promises.hpp"

namespace motley::test {
namespace {

TEST(ShardOnRanks, MatchesTheGraph) {
  for (const Graph& graph : awkward_graphs()) expect_shard_of(graph, blocks_of(graph));
}

TEST(ShardOnRanks, TakesIdsPast32Bits) {
  // The ranks stand for some of a larger job, whose other ranks hold 2^40 vertices.
  Comm& comm = test::world();
  constexpr GlobalId kFar = GlobalId{1} << 40;
  Rows rows{Ranges::even(2 * comm.size(), comm.size()), Buffer<Offset>(3)};
  for (GlobalId& start : rows.ranges.starts) start += kFar;
  const GlobalId base = rows.ranges.first(comm.rank());
  const GlobalId end = rows.ranges.total();
  rows.ranges.starts.push_back(end + kFar);
  const std::vector<GlobalId> targets{base + 1, end + 5, end + kFar - 1, base, end + kFar - 1};
  std::copy(targets.begin(), targets.end(), rows.targets.emplace<1>(targets.size()).begin());
  std::copy_n(std::array{0, 3, 5}.begin(), 3, rows.offsets.begin());

  const Shard shard = make_shard(comm, std::move(rows));
  EXPECT_EQ(std::vector(shard.targets.begin(), shard.targets.end()), (std::vector<Vertex>{1, 2, 3, 0, 3}));
  for (std::size_t e = 0; e < targets.size(); ++e) EXPECT_EQ(shard.global_id(shard.targets[e]), targets[e]);
  ASSERT_EQ(shard.links.size(), 1U);
  EXPECT_EQ(shard.links[0].rank, comm.size());
}

TEST(HaloOnRanks, SendsARunAndSinglesInAnyOrderAndNothingElse) {
  const Shard shard = blocks_of(random_graph(300, 3000, 2));
  const auto is_sent = [&](GlobalId id) {
    return id - shard.ranges.first(shard.ranges.owner(id)) < 10 || id % 7 == 0;
  };
  std::vector<std::uint64_t> values(shard.size);
  std::vector<Vertex> singles;
  for (Vertex v = shard.last; v-- > shard.first;) {
    values[v] = ~shard.global_id(v);
    if (v >= shard.first + 10 && is_sent(shard.global_id(v))) singles.push_back(v);
  }
  const Received received =
      update_ghosts(world(), shard, values.data(), {shard.first, shard.first + 10, singles});
  std::vector<Vertex> expected;
  for (Vertex v = 0; v < shard.size; ++v) {
    if (shard.owns(v)) continue;
    EXPECT_EQ(values[v], is_sent(shard.global_id(v)) ? ~shard.global_id(v) : 0);
    if (values[v] != 0) expected.push_back(v);
  }
  EXPECT_EQ(ascending(received.ghosts(), shard.size), expected);
}

}  // namespace
}  // namespace motley::test
