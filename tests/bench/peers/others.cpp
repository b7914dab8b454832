// Boost, METIS, and the loop from the textbooks.
#include <metis.h>

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/sequential_vertex_coloring.hpp>

#include "peers.hpp"

namespace {

void run_textbook(const Contest& contest) {
  std::vector<int> colors(contest.vertices);
  const auto color = [&] {
    std::vector<int> taken_at(contest.vertices + 2, -1);
    std::fill(colors.begin(), colors.end(), 0);
    for (int v = 0; v < contest.vertices; ++v) {
      for (int i = contest.offsets[v]; i < contest.offsets[v + 1]; ++i)
        taken_at[colors[contest.targets[i]]] = v;
      int free = 1;
      while (taken_at[free] == v) ++free;
      colors[v] = free;
    }
  };
  contest.report("textbook", contest.time(color), colors);
}

void run_boost(const Contest& contest) {
  std::vector<std::pair<int, int>> entries;
  for (int v = 0; v < contest.vertices; ++v) {
    for (int i = contest.offsets[v]; i < contest.offsets[v + 1]; ++i)
      entries.emplace_back(v, contest.targets[i]);
  }
  using None = boost::no_property;
  using Graph = boost::compressed_sparse_row_graph<boost::directedS, None, None, None, unsigned, unsigned>;
  const Graph graph(boost::edges_are_sorted, entries.begin(), entries.end(), contest.vertices);
  std::vector<int> colors(contest.vertices);
  contest.report("Boost", contest.time([&] { boost::sequential_vertex_coloring(graph, colors.data()); }),
                 colors);
}

void run_metis(Contest& contest) {
  idx_t constraints = 1;
  idx_t parts = 2;
  idx_t cut = 0;
  std::vector<idx_t> part(contest.vertices);
  const double seconds = contest.time([&] {
    METIS_PartGraphKway(&contest.vertices, &constraints, contest.offsets.data(), contest.targets.data(),
                        nullptr, nullptr, nullptr, &parts, nullptr, nullptr, nullptr, &cut, part.data());
  });
  contest.report("METIS", seconds, cut);
}

}  // namespace

void run_others(Contest& contest) {
  if (contest.problem == "partition") run_metis(contest);
  if (contest.problem != "distance1") return;
  run_textbook(contest);
  run_boost(contest);
}
