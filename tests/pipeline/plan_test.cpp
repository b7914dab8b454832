#include <gtest/gtest.h>

#include "pipeline/plan/sample.hpp"
#include "support/pipeline.hpp"

namespace motley::test {
namespace {

TEST(Plan, RefusalsGiveTheReason) {
  const auto expect_refusal = [](const Settings& settings, const std::string& phrase) {
    try {
      check_settings(settings);
      ADD_FAILURE() << "accepted, though " << phrase;
    } catch (const Error& error) {
      EXPECT_NE(std::string(error.what()).find(phrase), std::string::npos) << error.what();
    }
  };
  expect_refusal({{.order = Order::id, .deterministic = true}}, "depend on the partition");
  expect_refusal({{.algorithm = Algorithm::gm2, .deterministic = true}}, "thread count");
  expect_refusal({{.algorithm = Algorithm::greedy, .deterministic = true}}, "--algorithm jp");
  expect_refusal({{.deterministic = true, .improve = 1}}, "clock");
  expect_refusal({{.problem = Problem::rows, .algorithm = Algorithm::jp}}, "speculative or greedy");
  expect_refusal({{.problem = Problem::distance2, .order = Order::dsatur}}, "direct neighbors");
  expect_refusal({{.problem = Problem::star, .balance = true}}, "--balance is not for");
  expect_refusal({.synchronous = true}, "gm1 and gm2");
  expect_refusal({.segments = 4}, "--algorithm segments");
  expect_refusal({.sll_rounds = 4}, "--order sll");
}

TEST(Plan, FollowsTheGraphAndTheOptions) {
  const auto plan = [](const Graph& graph, const Settings& settings) {
    return run_pipeline(solo(), graph, 2, settings).report.plan;
  };
  const Graph lattice = grid(20, 20, 100);
  const Graph scattered = random_graph(20'000, 100'000, 1);
  EXPECT_EQ(plan(lattice, {}), "speculative 2 long blocks, natural order, sorted lists");
  EXPECT_EQ(plan(scattered, {}), "speculative chunks, natural order, sorted lists");
  EXPECT_EQ(plan(lattice, {{.order = Order::lf}}), "greedy, lf order, sorted lists");
  EXPECT_EQ(plan(scattered, {{.deterministic = true}}), "rank by rank, natural order, sorted lists");
  EXPECT_EQ(plan(lattice, {{.problem = Problem::distance2}}),
            "speculative 2 long blocks, natural order, nets");
}

// So a conflict that the colorer left is an error, and is never colored away.
TEST(Plan, OnlyUntidyListsExcuseAFault) {
  const std::vector<Vertex> offsets{0, 2, 4, 6, 7};
  const std::vector<Vertex> targets{1, 2, 0, 2, 1, 0, 0};  // row 2 is unsorted, and row 0 lacks 3
  const Arrays arrays{BasicLists<Vertex, Vertex>{offsets.data(), targets.data()}, Ranges::even(4, 1), 0, 4,
                      4};
  const auto form = [&](const std::vector<Fault>& faults) {
    return form_at_faults(solo(), view_shard(arrays), {faults.size(), faults});
  };
  EXPECT_EQ(form({{0, 1}}), Form::sorted);
  EXPECT_EQ(form({{0, 2}}), Form::unsorted);
  EXPECT_EQ(form({{0, 3}}), Form::one_way);
  EXPECT_EQ(form({{0, 1}, {0, 3}}), Form::sorted);
  EXPECT_EQ(form({{3, 3}}), Form::sorted);
}

}  // namespace
}  // namespace motley::test
