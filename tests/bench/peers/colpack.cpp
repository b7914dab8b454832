#include <ColPack/ColPackHeaders.h>
#include <ColPack/SMPGCColoring.h>

#include <filesystem>
#include <fstream>
#include <map>

#include "peers.hpp"

namespace {

// The OpenMP colorers take a graph only from a file, and read slowly. They get a stand-in, then the lists.
class Threaded : public ColPack::SMPGCColoring {
 public:
  Threaded(const std::string& stand_in, const Contest& contest) : SMPGCColoring(stand_in, "MM", nullptr) {
    m_ia = contest.offsets;
    m_ja = contest.targets;
    for (int v = 0; v < contest.vertices; ++v) m_max_degree = std::max(m_max_degree, m_ia[v + 1] - m_ia[v]);
    global_natural_ordering();
  }
};

void run_threaded(const Contest& contest) {
  const std::string stand_in = contest.path + ".stand-in";
  std::ofstream(stand_in) << "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n";
  Threaded graph(stand_in, contest);
  std::filesystem::remove(stand_in);
  std::vector<int> colors;
  int count = 0;
  const bool far = contest.two_steps();
  const auto three_phases = [&] {
    far ? graph.D2_OMP_GM3P(contest.threads, count, colors)
        : graph.D1_OMP_GM3P(contest.threads, count, colors);
  };
  const auto many_phases = [&] {
    far ? graph.D2_OMP_GMMP(contest.threads, count, colors)
        : graph.D1_OMP_GMMP(contest.threads, count, colors);
  };
  contest.report("ColPack GM3P", contest.time(three_phases), colors);
  contest.report("ColPack GMMP", contest.time(many_phases), colors);
}

// ADOL-C's layout: each row is its length, then its entries.
struct Pattern {
  explicit Pattern(const Contest& contest) {
    cells.reserve(contest.targets.size() + contest.vertices);
    for (int v = 0; v < contest.vertices; ++v) {
      rows.push_back(&cells.emplace_back(contest.offsets[v + 1] - contest.offsets[v]));
      cells.insert(cells.end(), contest.targets.begin() + contest.offsets[v],
                   contest.targets.begin() + contest.offsets[v + 1]);
    }
  }

  std::vector<unsigned> cells;
  std::vector<unsigned*> rows;
};

// These two run once, since ColPack keeps its results for the next call.
void run_order(const Contest& contest, const std::string& order, const std::string& kind = "DISTANCE_ONE") {
  Pattern pattern(contest);
  ColPack::GraphColoringInterface graph(SRC_MEM_ADOLC, pattern.rows.data(), contest.vertices);
  const double seconds = contest.time([&] { graph.Coloring(order, kind); }, 1);
  std::vector<int> colors;
  graph.GetVertexColors(colors);
  contest.report("ColPack", seconds, colors);
}

void run_columns(const Contest& contest) {
  Pattern pattern(contest);
  ColPack::BipartiteGraphPartialColoringInterface matrix(SRC_MEM_ADOLC, pattern.rows.data(), contest.vertices,
                                                         contest.vertices);
  const double seconds =
      contest.time([&] { matrix.PartialDistanceTwoColoring("NATURAL", "COLUMN_PARTIAL_DISTANCE_TWO"); }, 1);
  std::vector<int> colors;
  matrix.GetVertexPartialColors(colors);
  contest.report("ColPack", seconds, colors);
}

}  // namespace

void run_colpack(Contest& contest) {
  const std::map<std::string, std::string> orders{
      {"lf", "LARGEST_FIRST"}, {"sl", "SMALLEST_LAST"}, {"id", "INCIDENCE_DEGREE"}};
  if (orders.count(contest.problem) > 0) run_order(contest, orders.at(contest.problem));
  if (contest.problem == "distance1" || contest.problem == "distance2") run_threaded(contest);
  if (contest.problem == "star") run_order(contest, "NATURAL", "STAR");
  if (contest.problem == "acyclic") run_order(contest, "NATURAL", "ACYCLIC");
  if (contest.problem == "columns") run_columns(contest);
  if (contest.problem == "read") {
    double seconds = 0;
    const ColPack::SMPGCColoring graph(contest.path, "MM", &seconds);
    contest.report("ColPack", seconds, 0);
  }
}
