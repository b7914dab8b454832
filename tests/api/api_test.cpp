#include <sys/wait.h>
#include <unistd.h>

#include <omp.h>

#include <cmath>
#include <map>

#include "api/arrays.hpp"
#include "base/hash.hpp"
#include "motley/motley.h"

namespace motley::test {
namespace {

template <class OffsetType = int, class Id = OffsetType>
Result color_rows(const Graph& rows, const Options& options = {.threads = 1}) {
  const Arrays<OffsetType, Id> arrays(rows, options.index_base);
  return color(arrays.offsets, arrays.targets, options);
}

TEST(Library, AnyIndexTypeGivesFirstFit) {
  const Graph graph = random_graph(3000, 20000, 1);
  for (const Options& options : {Options{.threads = 1},
                                 {.algorithm = Algorithm::jp},
                                 {.threads = 1, .index_base = 1},
                                 {.threads = 1, .trusted = true}}) {
    for (const Result& result :
         {color_rows<int>(graph, options), color_rows<long>(graph, options),
          color_rows<std::size_t, unsigned>(graph, options), color_rows<int, long long>(graph, options)}) {
      EXPECT_EQ(colors_of(result), first_fit(graph));
    }
  }
}

TEST(Library, ClassesAndReportDescribeTheColors) {
  const Result result = color_rows(clique(5));
  EXPECT_TRUE(result.report().valid && result.report().optimal);
  EXPECT_EQ(result.report().edges, 10U);
  EXPECT_EQ(result.report().clique, (std::vector<std::uint64_t>{0, 1, 2, 3, 4}));

  const int threads_before = omp_get_max_threads();
  const Result large = color_rows(random_graph(70000, 200000, 2), {.threads = 3});
  EXPECT_EQ(omp_get_max_threads(), threads_before);
  ASSERT_EQ(large.classes().size(), large.report().colors);
  for (Color c = 0; c < large.report().colors; ++c) {
    std::vector<Vertex> members;
    for (Vertex v = 0; v < 70000; ++v) {
      if (large.colors()[v] == c) members.push_back(v);
    }
    EXPECT_TRUE(
        std::equal(members.begin(), members.end(), large.classes()[c].begin(), large.classes()[c].end()));
    EXPECT_EQ(large.report().class_sizes[c], members.size());
  }
  EXPECT_TRUE(color_rows({}).classes().empty());
}

TEST(Library, UntidyListsMeanTheSameGraph) {
  const Graph graph = band(3000, 90, 0.9, 1);
  Graph reversed = graph, doubled = graph, diagonal = graph;
  for (Vertex v = 0; v < graph.size(); ++v) {
    std::reverse(reversed[v].begin(), reversed[v].end());
    doubled[v].insert(doubled[v].begin(), graph[v].front());
    diagonal[v].insert(std::lower_bound(diagonal[v].begin(), diagonal[v].end(), v), v);
  }
  const std::vector<Color> expected = first_fit(graph);
  for (const Graph& rows : {reversed, doubled, diagonal, upper_triangle(graph)}) {
    EXPECT_EQ(colors_of(color_rows(rows)), expected);
    EXPECT_EQ(colors_of(color_rows(rows, {.algorithm = Algorithm::jp})), expected);
    const Result threaded = color_rows(rows, {.threads = 3});
    EXPECT_TRUE(is_proper(graph, colors_of(threaded)));
    EXPECT_EQ(threaded.report().edges, color_rows(graph).report().edges);
  }
  EXPECT_EQ(color_rows({{1}, {2}, {0}}).report().colors, 3U);
}

std::vector<Options> many_options() {
  std::vector<Options> all{{.deterministic = true}, {.recolor = 2}, {.balance = true}};
  for (const Order order :
       {Order::random, Order::lf, Order::sl, Order::sll, Order::sdl, Order::id, Order::dsatur})
    all.push_back({.order = order});
  for (const Algorithm algorithm : {Algorithm::gm1, Algorithm::gm2, Algorithm::jp, Algorithm::luby,
                                    Algorithm::segments, Algorithm::greedy})
    all.push_back({.algorithm = algorithm});
  for (const Problem problem : {Problem::distance2, Problem::columns, Problem::rows}) {
    all.push_back({.problem = problem});
    all.push_back({.problem = problem, .order = Order::llf});
    all.push_back({.problem = problem, .order = Order::lf, .recolor = 1, .balance = true});
  }
  return all;
}

TEST(Library, EachOptionGivesTheSameOnAnyFormOfTheArrays) {
  const Graph graph = random_graph(700, 4000, 1);
  Graph doubled = graph;
  for (std::vector<Vertex>& list : doubled) list.insert(list.end(), list.begin(), list.end());
  for (Options options : many_options()) {
    options.threads = 1;
    const bool matrix = options.problem == Problem::columns || options.problem == Problem::rows;
    const Result tidy = color_rows(graph, options);
    options.index_base = 1;
    std::vector<Graph> forms{matrix ? graph : with_diagonal(graph), doubled};
    if (!matrix) forms.push_back(upper_triangle(graph));
    // The serial orders break ties by the places in a list.
    if (options.order != Order::sl && options.order != Order::id) forms.push_back(shuffled_lists(forms[0]));
    for (const Graph& rows : forms) {
      const Result result = color_rows<long>(rows, options);
      EXPECT_EQ(colors_of(result), colors_of(tidy)) << result.plan();
      EXPECT_EQ(result.report().edges, tidy.report().edges) << result.plan();
      EXPECT_EQ(result.report().checksum, tidy.report().checksum) << result.plan();
      if (options.problem != Problem::distance1) {
        EXPECT_EQ(result.report().clique.size(), tidy.report().lower_bound);
      }
    }
  }
}

// A hash matches the mirror images, and a lattice's neighbors have sums in common.
TEST(Library, AClearedRowIsNotTakenForSymmetric) {
  const Graph graph = grid(150, 150);
  const Options options{.problem = Problem::distance2, .deterministic = true};
  const std::vector<Color> expected = colors_of(color_rows(graph, options));
  for (const Vertex v : {0, 151, 7777, 11111, 22499}) {
    Graph rows = graph;
    rows[v].clear();
    EXPECT_EQ(colors_of(color_rows(rows, options)), expected);
  }
}

TEST(Library, ThreadsShareTheNetsOfUntidyMatrices) {
  for (const Graph& graph : {random_graph(30000, 200000, 1), grid(14, 14, 300)}) {
    Graph rows = shuffled_lists(with_diagonal(graph));
    for (Vertex v = 0; v < rows.size(); v += 7) rows[v].back() = rows[v].front();
    for (const Problem problem : {Problem::distance2, Problem::columns, Problem::rows}) {
      const Result result =
          color_rows(problem == Problem::distance2 ? shuffled_lists(with_diagonal(graph)) : rows,
                     {.problem = problem, .threads = 4});
      EXPECT_EQ(result.threads_used(), 4) << result.plan();
      for (Vertex v = 0; v < rows.size() && problem != Problem::rows; ++v) {
        std::map<Color, Vertex> holder;
        for (const Vertex u : rows[v]) ASSERT_EQ(holder.emplace(result.colors()[u], u).first->second, u);
      }
    }
  }
}

TEST(Library, ASmallGraphsReportOutlivesItsArrays) {
  std::optional<Arrays<int>> arrays(clique(6));
  const Result result = color(arrays->offsets, arrays->targets);
  arrays.reset();
  EXPECT_EQ(result.classes().size(), 6U);
  EXPECT_EQ(result.report().edges, 15U);
  EXPECT_TRUE(result.report().optimal);
}

TEST(Library, TakesNoMemoryForACopyOfTheLists) {
  const Graph graph = band(12000, 100, 0.9, 1);
  const auto expect_no_copy = [](const Graph& rows, const std::vector<Options>& all) {
    const Arrays<long> arrays(rows, 1);
    for (Options options : all) {
      const bool transposed = options.problem == Problem::columns || options.problem == Problem::rows;
      options.threads = 2;
      options.index_base = 1;
      options.balance &= options.problem == Problem::distance1;  // slow in so many nets
      std::string plan;
      const auto taken = memory_taken([&] { plan = color(arrays.offsets, arrays.targets, options).plan(); });
      if (!taken) GTEST_SKIP() << "cannot measure memory here";
      EXPECT_LT(*taken, (transposed ? 1.8 : 0.7) * sizeof(Vertex) * arrays.targets.size()) << plan;
    }
  };
  Graph untidy = shuffled_lists(with_diagonal(graph));
  expect_no_copy(untidy, many_options());
  for (std::vector<Vertex>& list : untidy) list.push_back(list.front());
  for (const Graph& rows : {untidy, upper_triangle(graph)}) expect_no_copy(rows, {Options()});
}

// Too rare for the sample, so the check finds them, and the plan says so.
TEST(Library, ASingleUntidyListStillGivesFirstFit) {
  const Graph graph = grid(40, 40, 10);
  Graph one_way = graph, unsorted = graph;
  one_way[3001].erase(one_way[3001].begin(), one_way[3001].begin() + 2);
  std::erase(one_way[3001], 3000);
  std::reverse(unsorted[3001].begin(), unsorted[3001].end());
  for (const auto& [rows, form] :
       {std::pair{one_way, "one-way lists; colored again"}, {unsorted, "unsorted lists; colored again"}}) {
    const Result result = color_rows(rows);
    EXPECT_EQ(colors_of(result), first_fit(graph));
    EXPECT_NE(result.plan().find(form), std::string::npos) << result.plan();
    EXPECT_EQ(result.report().edges, color_rows(graph).report().edges);
    EXPECT_EQ(result.threads_used(), 1);
  }
}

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

// On scattered ids, one thread colors while the other is still checking them.
TEST(Library, OneWildIdIsRefusedWhereverItLies) {
  Arrays<int> arrays(random_graph(90000, 200000, 1), 1);
  for (const std::size_t row : {0, 4095, 4096, 4097, 50000, 89999}) {
    const int at = std::min<int>(arrays.offsets[row], arrays.targets.size()) - 1;
    const int good = std::exchange(arrays.targets[at], 2'000'000'000);
    expect_refusal(
        [&] {
          color(arrays.offsets, arrays.targets,
                {.problem = Problem::distance2, .threads = 2, .index_base = 1});
        },
        "has the target 2000000000");
    arrays.targets[at] = good;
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

// One product with the sum of each color's columns holds every entry of those columns, unmixed.
TEST(Library, RecoversAJacobianFromOneProductPerColor) {
  constexpr Vertex kRows = 300, kColumns = 500;
  Random random(3);
  Graph pattern(kRows);
  std::vector<std::vector<double>> jacobian(kRows, std::vector<double>(kColumns));
  for (int i = 0; i < 1800; ++i) {
    const Vertex row = random.below(kRows), column = random.below(kColumns);
    pattern[row].push_back(column);
    jacobian[row][column] = 1 + random.unit();
  }
  for (const Problem problem : {Problem::columns, Problem::rows}) {
    const bool by_columns = problem == Problem::columns;
    const Result result = color_rows(pattern, {.problem = problem, .columns = kColumns});
    ASSERT_EQ(result.colors().size(), by_columns ? kColumns : kRows);
    EXPECT_LT(result.report().colors, 30U);
    std::vector<std::vector<double>> products;
    for (const std::span<const Vertex> group : result.classes()) {
      std::vector<double>& product = products.emplace_back(by_columns ? kRows : kColumns);
      for (const Vertex member : group) {
        for (Vertex i = 0; i < product.size(); ++i)
          product[i] += by_columns ? jacobian[i][member] : jacobian[member][i];
      }
    }
    for (Vertex row = 0; row < kRows; ++row) {
      for (const Vertex column : pattern[row]) {
        EXPECT_EQ(
            by_columns ? products[result.colors()[column]][row] : products[result.colors()[row]][column],
            jacobian[row][column]);
      }
    }
  }
}

TEST(CLibrary, ColorsListsClassesAndReportsErrors) {
  const Arrays<std::int64_t> ring(cycle(5), 1);
  motley_options options{};
  options.index_base = 1;
  std::vector<std::int32_t> colors(5, -1);
  motley_report report{};
  EXPECT_EQ(motley_color64(5, ring.offsets.data(), ring.targets.data(), nullptr, colors.data(), nullptr),
            MOTLEY_BAD_INPUT);
  EXPECT_STREQ(motley_last_error(), "offsets[0] is 1, but index_base is 0");
  EXPECT_EQ(colors[0], -1);
  ASSERT_EQ(motley_color64(5, ring.offsets.data(), ring.targets.data(), &options, colors.data(), &report),
            MOTLEY_OK);
  EXPECT_STREQ(motley_last_error(), "");
  EXPECT_EQ(colors, (std::vector{0, 1, 0, 1, 2}));
  EXPECT_EQ(report.lower_bound, 3);

  std::vector<std::int32_t> starts(4), members(5);
  ASSERT_EQ(motley_classes32(5, colors.data(), 3, starts.data(), members.data()), MOTLEY_OK);
  EXPECT_EQ(starts, (std::vector{0, 2, 4, 5}));
  EXPECT_EQ(members, (std::vector{0, 2, 1, 3, 4}));
  EXPECT_EQ(motley_classes32(5, colors.data(), 2, starts.data(), members.data()), MOTLEY_BAD_INPUT);
  EXPECT_EQ(motley_color32(2, nullptr, nullptr, nullptr, colors.data(), nullptr), MOTLEY_BAD_INPUT);
}

TEST(CLibrary, NeverWritesPastAStatedLength) {
  const Arrays<std::int32_t> tall(Graph{{0}, {1}, {0, 1}, {}});
  motley_options options{};
  options.problem = MOTLEY_COLUMNS;
  options.colors_length = 2;
  std::vector<std::int32_t> colors(4, -1);
  const auto call = [&](const std::int32_t* offsets) {
    return motley_color32(4, offsets, tall.targets.data(), &options, colors.data(), nullptr);
  };
  EXPECT_EQ(call(tall.offsets.data()), MOTLEY_BAD_INPUT);
  EXPECT_STREQ(motley_last_error(),
               "colors_length is 2, but there are 4 columns; while `columns` is 0, the matrix is square");
  options.columns = MOTLEY_NO_COLUMNS;
  EXPECT_EQ(call(tall.offsets.data()), MOTLEY_BAD_INPUT);
  EXPECT_EQ(call(std::vector(5, 0).data()), MOTLEY_OK);
  EXPECT_EQ(colors, std::vector(4, -1));
  options.columns = 2;
  EXPECT_EQ(call(tall.offsets.data()), MOTLEY_OK);
  EXPECT_EQ(colors, (std::vector{0, 1, -1, -1}));
}

TEST(CLibrary, TakesNullArraysForNoRowsAndNamesItsOwnFields) {
  motley_report report{};
  EXPECT_EQ(motley_color32(0, nullptr, nullptr, nullptr, nullptr, &report), MOTLEY_OK);
  EXPECT_EQ(report.valid, 1);
  motley_options options{};
  options.problem = MOTLEY_ROWS;
  options.index_base = 1;
  EXPECT_EQ(motley_color64(0, nullptr, nullptr, &options, nullptr, &report), MOTLEY_OK);
  options.order = MOTLEY_DSATUR;
  EXPECT_EQ(motley_color64(0, nullptr, nullptr, &options, nullptr, nullptr), MOTLEY_BAD_INPUT);
  EXPECT_TRUE(std::string_view(motley_last_error()).starts_with("order dsatur needs problem distance1"));
}

// Programs built against a release pass these structures to every later one.
static_assert(sizeof(motley_options) == 128 && sizeof(motley_report) == 192);

TEST(Api, AForkedChildCanColor) {
  const Arrays<int> arrays(grid(50, 50, 50));
  const auto count = [&] { return color(arrays.offsets, arrays.targets, {.threads = 2}).report().colors; };
  ASSERT_EQ(count(), 2U);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(static_cast<int>(count()));
  }
  int status = 0;
  waitpid(child, &status, 0);
  EXPECT_TRUE(WIFEXITED(status) && WEXITSTATUS(status) == 2) << status;
}

}  // namespace
}  // namespace motley::test
