// What the C++ call returns.
#include <sys/wait.h>
#include <unistd.h>

#include <omp.h>

#include <map>

#include <filesystem>
#include <set>

#include "api/arrays.hpp"
#include "base/hash.hpp"
#include "support/pipeline.hpp"

namespace motley::test {
namespace {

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

// First fit gives this path three colors. Each edge is in the list of one end, of the other, or of both.
TEST(Library, OneWayListsShowNoOddCycleInAPath) {
  for (int forms = 0; forms < 27; ++forms) {
    Graph rows(4);
    int rest = forms;
    for (const auto& [u, v] : {std::pair{0, 2}, std::pair{2, 3}, std::pair{3, 1}}) {
      if (rest % 3 != 0) rows[u].push_back(v);
      if (rest % 3 != 1) rows[v].push_back(u);
      rest /= 3;
    }
    const Result result = color_rows(rows, {});
    EXPECT_EQ(result.report().colors, 3) << forms;
    EXPECT_LE(result.report().lower_bound, 2) << forms;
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

TEST(Library, ARepeatedEntryCountsOnceWhetherOrNotItHasAMirror) {
  for (const bool mirrored : {true, false}) {
    Graph rows = with_diagonal(grid(30, 30));
    rows[77].insert(rows[77].end(), mirrored ? 1 : 2, mirrored ? 76 : 500);
    EXPECT_EQ(color_rows(rows, {.index_base = 1}).report().edges, 2U * 29 * 30 + (mirrored ? 0 : 1));
  }
}

TEST(Library, ThreadsShareTheNetsOfUntidyMatrices) {
  for (const Graph& graph : {random_graph(30000, 200000, 1), grid(14, 14, 300)}) {
    Graph rows = shuffled_lists(with_diagonal(graph));
    for (Vertex v = 0; v < rows.size(); v += 7) rows[v].back() = rows[v].front();
    for (const Problem problem : {Problem::distance2, Problem::columns, Problem::rows}) {
      const Result result =
          color_rows(problem == Problem::distance2 ? shuffled_lists(with_diagonal(graph)) : rows,
                     {.problem = problem, .order = Order::random, .threads = 4});
      EXPECT_EQ(result.threads_used(), 4) << result.plan();
      for (Vertex v = 0; v < rows.size() && problem != Problem::rows; ++v) {
        std::map<Color, Vertex> holder;
        for (const Vertex u : rows[v]) ASSERT_EQ(holder.emplace(result.colors()[u], u).first->second, u);
      }
    }
  }
}

TEST(Library, TwoThreadsGiveScatteredNetsTheColorsOfOne) {
  const Graph graph = random_graph(90000, 200000, 1);
  Options options{.problem = Problem::distance2, .threads = 1};
  const std::vector<Color> expected = colors_of(color_rows(graph, options));
  Graph repeated = graph, one_way = graph;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph[v]) {
      if (u + v == 90000) repeated[u].push_back(v);
      if (u + v == 90000 && u > v) std::erase(one_way[v], u);
    }
  }
  ASSERT_NE(one_way, graph);
  options.threads = 2;
  for (const Graph& rows : {graph, shuffled_lists(with_diagonal(graph)), repeated, one_way}) {
    options.index_base ^= 1;
    const Result result = color_rows(rows, options);
    EXPECT_EQ(colors_of(result), expected) << result.plan();
    EXPECT_TRUE(result.report().valid);
  }
}

// A matrix is taken for its own transpose only if the inspection finds no flaw.
TEST(Library, TwoThreadsGiveANearlySymmetricMatrixTheColorsOfOne) {
  for (const Graph& graph :
       {with_diagonal(random_graph(90000, 200000, 1)), with_diagonal(skewed(30000, 70, 1))}) {
    Graph cleared = graph, repeated = graph, unsorted = graph;
    const auto row =
        std::find_if(graph.begin() + 777, graph.end(), [](auto& list) { return list.size() > 5; }) -
        graph.begin();
    cleared[row] = {static_cast<Vertex>(row)};
    repeated[row].push_back(graph[row].back());
    std::ranges::reverse(unsorted[row]);
    for (const Problem problem : {Problem::columns, Problem::rows}) {
      for (const Graph& rows : {graph, cleared, repeated, unsorted}) {
        const Result one = color_rows(rows, {.problem = problem, .threads = 1});
        const Result two = color_rows(rows, {.problem = problem, .threads = 2, .index_base = 1});
        EXPECT_EQ(colors_of(two), colors_of(one)) << two.plan();
        EXPECT_EQ(two.report().edges, one.report().edges);
        EXPECT_TRUE(two.report().valid);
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
  const auto expect_no_copy = [](const auto& arrays, const std::vector<Options>& all) {
    for (Options options : all) {
      const bool transposed = options.problem == Problem::columns || options.problem == Problem::rows;
      options.threads = 2;
      options.index_base = static_cast<int>(arrays.offsets.front());
      options.balance &= options.problem == Problem::distance1;  // slow in so many nets
      std::string plan;
      const auto taken = memory_taken([&] { plan = color(arrays.offsets, arrays.targets, options).plan(); });
      if (!taken) GTEST_SKIP() << "cannot measure memory here";
      EXPECT_LT(*taken, (transposed ? 1.8 : 0.7) * sizeof(Vertex) * arrays.targets.size()) << plan;
    }
  };
  Graph untidy = shuffled_lists(with_diagonal(graph));
  expect_no_copy(Arrays<long>(untidy, 1), many_options());
  for (std::vector<Vertex>& list : untidy) list.push_back(list.front());
  for (const Graph& rows : {untidy, upper_triangle(graph), graph}) {
    expect_no_copy(Arrays<long>(rows, 1), {Options()});
    expect_no_copy(Arrays<int>(rows), {Options()});
  }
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

std::set<std::string> threads_of_process() {
  std::set<std::string> ids;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/task"))
    ids.insert(entry.path().filename());
  return ids;
}

TEST(Library, ACallNeitherEndsNorStartsThreads) {
  const ThreadScope callers(12);
  on_threads(12, [](int, int) {});
  const std::set<std::string> pool = threads_of_process();
  for (const Graph& graph : {cycle(50), grid(30, 30, 50), random_graph(30'000, 150'000, 1)}) {
    for (const Problem problem : {Problem::distance1, Problem::columns, Problem::star}) {
      for (const int threads : {0, 3}) {
        EXPECT_TRUE(color_rows(graph, {.problem = problem, .threads = threads}).report().valid);
        const std::set<std::string> now = threads_of_process();
        // Threads that an earlier test has ended may linger for a while.
        EXPECT_TRUE(std::ranges::includes(pool, now));
        on_threads(12, [](int, int) {});
      }
    }
  }
}

}  // namespace
}  // namespace motley::test
