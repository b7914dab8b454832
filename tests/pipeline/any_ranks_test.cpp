// Every problem on 2 to 9 ranks, over awkward matrices. Ranks that part ways fail at once, in CheckedComm.
#include <gtest/gtest.h>

#include "base/hash.hpp"
#include "comm/mpi/mpi_comm.hpp"
#include "plan/options.hpp"
#include "support/calls.hpp"
#include "support/checked_comm.hpp"
#include "support/definitions.hpp"
#include "support/nets.hpp"
#include "support/world.hpp"

namespace motley::test {
namespace {

struct Matrix {
  Graph rows;
  Vertex columns;
};

// Thin, banded, empty or scattered, and sometimes with a full row.
Matrix any_matrix(Random& random, bool square) {
  const auto any_size = [&] {
    return static_cast<Vertex>(random.below(3) == 0 ? random.below(4) : random.below(60));
  };
  const Vertex height = any_size();
  Matrix matrix{Graph(height), square || random.below(2) == 0 ? height : any_size()};
  const std::uint64_t kind = random.below(5);
  const auto width = static_cast<std::int64_t>(random.below(4));
  for (std::int64_t row = 0; row < height; ++row) {
    for (std::int64_t column = 0; column < matrix.columns; ++column) {
      const bool in_band = std::abs(row - column) <= width;
      const bool by_chance = random.below(10) == 0;
      if (std::array{false, in_band, in_band && !by_chance, by_chance, in_band || row == 0}.at(kind))
        matrix.rows[row].push_back(column);
    }
  }
  return matrix;
}

// Many shares are empty.
Ranges any_ranges(Random& random, GlobalId rows, int ranks) {
  Ranges ranges = Ranges::even(rows, ranks);
  for (int r = 1; r < ranks; ++r)
    ranges.starts[r] = random.below(4) == 0 ? ranges.starts[r - 1] : random.below(rows + 1);
  std::ranges::sort(ranges.starts);
  return ranges;
}

Settings any_settings(Random& random, Problem problem) {
  for (;;) {
    Settings settings{
        {.problem = problem, .deterministic = random.below(5) == 0, .recolor = random.below(6) == 0 ? 1 : 0}};
    settings.order =
        std::array{Order::natural, Order::natural, Order::natural, Order::lf, Order::sl}.at(random.below(5));
    settings.schedule =
        std::array{Schedule::automatic, Schedule::blocks, Schedule::chunks, Schedule::in_order}.at(
            random.below(4));
    try {
      check_settings(settings);
      return settings;
    } catch (const Error&) {
      continue;
    }
  }
}

Graph symmetric(const Graph& rows) {
  Edges edges;
  for (Vertex v = 0; v < rows.size(); ++v) {
    for (const Vertex u : rows[v]) edges.emplace_back(v, u);
  }
  return from_edges(rows.size(), edges);
}

Graph transposed(const Matrix& matrix) {
  Graph columns(matrix.columns);
  for (Vertex row = 0; row < matrix.rows.size(); ++row) {
    for (const Vertex column : matrix.rows[row]) columns[column].push_back(row);
  }
  return columns;
}

// By the definition. A bicoloring's columns come first.
bool solves(Problem problem, const Matrix& matrix, const std::vector<Color>& colors) {
  if (problem == Problem::columns) return is_proper(join_members(matrix.columns, matrix.rows), colors);
  if (problem == Problem::rows)
    return is_proper(join_members(matrix.rows.size(), transposed(matrix)), colors);
  if (problem == Problem::bicolor) {
    Graph shifted(matrix.columns);
    shifted.insert(shifted.end(), matrix.rows.begin(), matrix.rows.end());
    return is_valid(problem, symmetric(shifted), colors);
  }
  const Graph graph = symmetric(matrix.rows);
  if (problem == Problem::distance2) return is_proper(distance2(graph).rivals, colors);
  return is_proper(graph, colors) && (problem == Problem::distance1 || is_valid(problem, graph, colors));
}

std::vector<Color> colors_of_job(Comm& comm, const Matrix& matrix, const Settings& settings,
                                 const std::string& method) {
  const Side side = record_of(settings.problem).side;
  if (side == Side::vertices) return run_pipeline(comm, symmetric(matrix.rows), 2, settings, method).colors;
  const Sides sides = Sides::of(side, matrix.rows.size(), matrix.columns);
  const Graph graph = bipartite(side == Side::rows ? transposed(matrix) : matrix.rows, sides);
  const std::vector<Color> all = run_pipeline(comm, graph, 2, settings, method, sides).colors;
  std::vector<Color> colors;
  for (GlobalId i = 0; i < sides.colored(); ++i) colors.push_back(all[sides.colored_id(i)]);
  for (GlobalId i = 0; side == Side::both && i < sides.others(); ++i)
    colors.push_back(all[sides.other_id(i)]);
  return colors;
}

void try_all_problems(Comm& comm, std::uint64_t seed) {
  Random random(seed);
  for (int p = 0; p <= static_cast<int>(Problem::bicolor); ++p) {
    const auto problem = static_cast<Problem>(p);
    const Matrix matrix = any_matrix(random, record_of(problem).side == Side::vertices);
    const Settings settings = any_settings(random, problem);
    SCOPED_TRACE(fmt::format("{} ranks, seed {}, {}, {} x {}, {}", comm.size(), seed, name_of(problem),
                             matrix.rows.size(), matrix.columns, name_of(settings.schedule)));
    const Ranges ranges = any_ranges(random, matrix.rows.size(), comm.size());
    // A call spreads a matrix's columns as it does the rows, so for them it takes only a square one.
    const bool callable = problem == Problem::rows || matrix.columns == matrix.rows.size();
    EXPECT_TRUE(!callable || solves(problem, matrix,
                                    run_call(comm, matrix.rows, matrix.columns, ranges, 2, settings).colors));
    EXPECT_TRUE(
        solves(problem, matrix,
               colors_of_job(comm, matrix, settings, random.below(2) == 0 ? "block" : "metis-whole")));
  }
}

// Two groups of the ranks work at once.
template <class Work>
void on_each_count_of_ranks(const Work& work) {
  for (int first_group = 0; 2 * first_group < world().size(); ++first_group) {
    MPI_Comm group = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, world().rank() < first_group ? 0 : 1, 0, &group);
    {
      const std::unique_ptr<Comm> ranks = make_mpi_comm(group);
      CheckedComm checked(*ranks);
      work(checked);
    }
    world().barrier();  // MPICH would spin in the next split, on a core that the other group needs
    MPI_Comm_free(&group);
  }
}

TEST(AnyRanks, EveryProblemOnAwkwardMatrices) {
  const char* const asked = std::getenv("MOTLEY_SEEDS");
  const int seeds = asked != nullptr ? std::stoi(asked) : 6;
  on_each_count_of_ranks([&](Comm& comm) {
    for (int seed = 0; seed < seeds; ++seed) try_all_problems(comm, 1000 * seed + comm.size());
  });
}

// One rank's share is far larger than the others', so what it would decide alone is not what they would.
TEST(AnyRanks, UnevenSharesOfALargeBand) {
  const Graph graph = band(9000, 6, 0.9, 1);
  const Graph rivals = join_members(graph.size(), graph);
  on_each_count_of_ranks([&](Comm& comm) {
    Ranges ranges = Ranges::even(50, comm.size());
    ranges.starts.back() = graph.size();
    EXPECT_EQ(run_call(comm, graph, graph.size(), ranges, 2, {{.problem = Problem::columns}}).colors,
              first_fit(rivals));
  });
}

TEST(AnyRanks, RowsTakeNoMemoryForEmptyColumns) {
  const Graph rows = band(40, 3, 0.7, 1);
  Graph spread = rows;
  for (std::vector<Vertex>& row : spread) {
    for (Vertex& column : row) column *= 100'000'000;
  }
  on_each_count_of_ranks([&](Comm& comm) {
    const Ranges ranges = Ranges::even(rows.size(), comm.size());
    EXPECT_EQ(
        run_call<GlobalId>(comm, spread, GlobalId{1} << 40, ranges, 2, {{.problem = Problem::rows}}).colors,
        first_fit(join_members(rows.size(), rows)));
  });
}

TEST(AnyRanks, RanksThatPartWaysFailAtOnceAndNameBothPlaces) {
  const int line = __LINE__;
  const auto part_ways = [] {
    if (world().rank() == 1) world().max(1);
    world().sum(1);
  };
  try {
    together(world(), part_ways);
    ADD_FAILURE() << "no error";
  } catch (const Error& error) {
    EXPECT_EQ(error.what(), fmt::format("rank 0 is in the collective at any_ranks_test.cpp:{}, and rank 1 in "
                                        "that at any_ranks_test.cpp:{}",
                                        line + 3, line + 2));
  }
}

}  // namespace
}  // namespace motley::test
