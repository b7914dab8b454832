#pragma once

#include <functional>
#include <string>
#include <vector>

// The whole graph, on every rank, and what is to be done with it.
struct Contest {
  std::string path;
  std::string problem;  // distance1, distance2, columns, lf, sl, id, read or partition
  int threads = 1;
  int rank = 0;
  int ranks = 1;
  int vertices = 0;
  std::vector<int> offsets;
  std::vector<int> targets;

  bool two_steps() const { return problem == "distance2" || problem == "columns"; }

  // The best of up to `runs` runs; it stops early once 2 s are spent.
  double time(const std::function<void()>& run, int runs = 7) const;

  // Prints a line for compare.py. Colors are checked first, and a wrong coloring is left out.
  void report(const std::string& peer, double seconds, const std::vector<int>& colors) const;
  void report(const std::string& peer, double seconds, long count) const;
};

void run_colpack(Contest& contest);
void run_kokkos(Contest& contest);
void run_motley(Contest& contest);
void run_petsc(Contest& contest);
void run_others(Contest& contest);
