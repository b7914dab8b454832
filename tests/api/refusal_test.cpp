// What the call refuses, and how it says so.
#include <cmath>

#include "api/arrays.hpp"

namespace motley::test {
namespace {

// The default algorithm runs before the lists are checked.
TEST(Library, WildIdsAreRefusedWithoutAStrayRead) {
  Random random(1);
  for (const Graph& graph : {grid(30, 30, 30), random_graph(20000, 90000, 1), band(1500, 120, 0.9, 1)}) {
    for (const int wild : {-1, -9, static_cast<int>(graph.size()), 2'000'000'000}) {
      Arrays<int> arrays(graph);
      for (int i = 0; i < 3000; ++i) arrays.targets[random.below(arrays.targets.size())] = wild;
      expect_refusal([&] { color(arrays.offsets, arrays.targets, {.threads = 2}); },
                     "has the target " + std::to_string(wild));
      for (const Problem problem : {Problem::distance2, Problem::columns})
        expect_refusal([&] { color(arrays.offsets, arrays.targets, {.problem = problem, .threads = 4}); },
                       "has the target");
    }
  }
}

// The colorer may see only the low half of a wide id. The check looks at sixteen ids at a time.
TEST(Library, AWideIdIsRefusedForItsHighHalfAtAnyPlace) {
  Arrays<long> arrays(random_graph(3000, 20000, 1));
  for (std::size_t at = 20000; at < 20032; ++at) {
    const long good = std::exchange(arrays.targets[at], at % 3 == 0 ? 3000 : arrays.targets[at] + (1L << 32));
    expect_refusal([&] { color(arrays.offsets, arrays.targets); },
                   "has the target " + std::to_string(arrays.targets[at]));
    arrays.targets[at] = good;
  }
}

TEST(Library, OneWildIdIsRefusedWhereverItLies) {
  Arrays<int> arrays(random_graph(90000, 200000, 1), 1);
  for (const Problem problem : {Problem::distance2, Problem::columns}) {
    const Options options{.problem = problem, .threads = 2, .index_base = 1};
    const Result sound = color(arrays.offsets, arrays.targets, options);
    ASSERT_TRUE(sound.report().valid);
    for (const std::size_t row : {0, 4095, 4096, 4097, 50000, 89999}) {
      const int at = std::min<int>(arrays.offsets[row], arrays.targets.size()) - 1;
      const int good = std::exchange(arrays.targets[at], 2'000'000'000);
      expect_refusal([&] { color(arrays.offsets, arrays.targets, options); }, "has the target 2000000000");
      arrays.targets[at] = good;
    }
  }
}

TEST(Library, RefusesBadOffsetsAndOptions) {
  using Ints = std::vector<int>;
  expect_refusal([] { color(Ints{}, Ints{}); }, "offsets is empty");
  expect_refusal([] { color(Ints{1, 2, 3}, Ints{2, 1}); }, "index_base is 0");
  expect_refusal([] { color(Ints{0, 2, 1}, Ints{1, 0}); }, "offsets[2] is 1");
  expect_refusal([] { color(Ints{0, 1, -1}, Ints{1, 0}); }, "offsets[2] is -1");
  expect_refusal([] { color(Ints{0, 1, 3}, Ints{1, 0}); }, "there are 2 targets");
  expect_refusal([] { color_rows(cycle(4), {.threads = -1}); }, "threads");
  expect_refusal([] { color_rows(cycle(4), {.improve = NAN}); }, "improve");
  expect_refusal([] { color_rows(cycle(4), {.order = Order{77}}); }, "order");
  expect_refusal([] { color_rows(cycle(4), {.order = Order::sl, .deterministic = true}); }, "deterministic");
}

}  // namespace
}  // namespace motley::test
