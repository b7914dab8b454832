// Times other colorers on a symmetric Matrix Market pattern, as `motley convert` writes it.
// usage: peers GRAPH PROBLEM THREADS     alone: all but PETSc; under mpirun -n 2 or more: PETSc
#include <mpi.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <numeric>
#include <set>

#include "peers.hpp"

namespace {

void load(Contest& contest) {
  std::ifstream file(contest.path);
  std::string line;
  while (std::getline(file, line) && line[0] == '%') {
  }
  contest.vertices = std::stoi(line);
  std::vector<int> ends;
  for (char* rest = nullptr; std::getline(file, line);) {
    ends.push_back(static_cast<int>(std::strtol(line.c_str(), &rest, 10)) - 1);
    ends.push_back(static_cast<int>(std::strtol(rest, nullptr, 10)) - 1);
  }
  std::vector<int>& offsets = contest.offsets;
  offsets.assign(contest.vertices + 1, 0);
  for (const int v : ends) ++offsets[v + 1];
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  contest.targets.resize(ends.size());
  std::vector<int> next = offsets;
  for (std::size_t i = 0; i < ends.size(); ++i) contest.targets[next[ends[i]]++] = ends[i ^ 1];
  for (int v = 0; v < contest.vertices; ++v) {
    std::sort(contest.targets.begin() + offsets[v], contest.targets.begin() + offsets[v + 1]);
  }
}

bool is_valid(const Contest& contest, const std::vector<int>& colors) {
  if (*std::min_element(colors.begin(), colors.end()) < 0) return false;
  std::vector<int> seen_at(*std::max_element(colors.begin(), colors.end()) + 1, -1);
  for (int v = 0; v < contest.vertices; ++v) {
    if (contest.problem != "columns") seen_at[colors[v]] = v;
    for (int i = contest.offsets[v]; i < contest.offsets[v + 1]; ++i) {
      const int color = colors[contest.targets[i]];
      if (seen_at[color] == v) return false;
      if (contest.two_steps()) seen_at[color] = v;
    }
  }
  return true;
}

}  // namespace

double Contest::time(const std::function<void()>& run, int runs) const {
  std::vector<double> times;
  while (runs-- > 0 && std::accumulate(times.begin(), times.end(), 0.0) < 2) {
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = MPI_Wtime();
    run();
    times.push_back(MPI_Wtime() - start);
    MPI_Allreduce(MPI_IN_PLACE, &times.back(), 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  }
  return *std::min_element(times.begin(), times.end());
}

void Contest::report(const std::string& peer, double seconds, const std::vector<int>& colors) const {
  if (is_valid(*this, colors))
    return report(peer, seconds, static_cast<long>(std::set(colors.begin(), colors.end()).size()));
  if (rank == 0) std::fprintf(stderr, "%s gave an invalid coloring of %s\n", peer.c_str(), path.c_str());
}

void Contest::report(const std::string& peer, double seconds, long count) const {
  if (rank == 0) std::printf("\nresult\t%s\t%.6f\t%ld\n", peer.c_str(), seconds, count);
}

int main(int argc, char** argv) {
  if (argc != 4) return std::fputs("usage: peers GRAPH PROBLEM THREADS\n", stderr), 2;
  Contest contest{argv[1], argv[2], std::atoi(argv[3])};
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &contest.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &contest.ranks);
  if (contest.problem != "read") load(contest);
  run_motley(contest);
  if (contest.ranks > 1) {
    run_petsc(contest);
  } else {
    run_others(contest);
    run_colpack(contest);
    run_kokkos(contest);
  }
  MPI_Finalize();
}
