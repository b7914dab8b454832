// Whole calls of motley, timed as the peers' are. $MOTLEY_LIBRARY names the library.
#include <dlfcn.h>
#include <motley/distributed.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <stdexcept>

#include "peers.hpp"

namespace {

template <class Function>
Function* find(const char* name) {
  void* const library = dlopen(std::getenv("MOTLEY_LIBRARY"), RTLD_NOW);
  if (library == nullptr) throw std::runtime_error(dlerror());
  return reinterpret_cast<Function*>(dlsym(library, name));
}

void run_on_ranks(Contest& contest) {
  const auto call = find<decltype(motley_color_distributed32)>("motley_color_distributed32");
  std::vector<int> starts;
  for (long r = 0; r <= contest.ranks; ++r)
    starts.push_back(static_cast<int>(contest.vertices * r / contest.ranks));
  const int first = starts[contest.rank];
  std::vector<int> offsets(&contest.offsets[first], &contest.offsets[starts[contest.rank + 1]] + 1);
  for (int& offset : offsets) offset -= contest.offsets[first];
  motley_options options{};
  options.threads = 1;
  std::vector<int> colors(contest.vertices);
  const double seconds = contest.time([&] {
    call(MPI_COMM_WORLD, starts.data(), offsets.data(), &contest.targets[contest.offsets[first]], &options,
         &colors[first], nullptr);
  });
  MPI_Allreduce(MPI_IN_PLACE, colors.data(), contest.vertices, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  contest.report("motley-ranks", seconds, colors);
}

}  // namespace

void run_motley(Contest& contest) {
  if (std::getenv("MOTLEY_LIBRARY") == nullptr) return;
  if (contest.ranks > 1) return run_on_ranks(contest);
  const auto call = find<decltype(motley_color32)>("motley_color32");
  motley_options options{};
  options.threads = contest.threads;
  if (contest.two_steps()) options.problem = contest.problem == "columns" ? MOTLEY_COLUMNS : MOTLEY_DISTANCE2;
  if (contest.problem == "star") options.problem = MOTLEY_STAR;
  if (contest.problem == "acyclic") options.problem = MOTLEY_ACYCLIC;
  const auto run = [&](const std::string& name, const std::vector<int>& targets) {
    std::vector<int> colors(contest.vertices);
    const double seconds = contest.time([&] {
      call(contest.vertices, contest.offsets.data(), targets.data(), &options, colors.data(), nullptr);
    });
    contest.report(name, seconds, colors);
  };
  run("motley", contest.targets);
  if (options.problem != MOTLEY_DISTANCE1) return;

  std::vector<int> unsorted = contest.targets;
  std::mt19937 random(1);
  for (int v = 0; v < contest.vertices; ++v)
    std::shuffle(unsorted.begin() + contest.offsets[v], unsorted.begin() + contest.offsets[v + 1], random);
  run("motley-unsorted", unsorted);
  options.trusted = 1;
  run("motley-trusted", contest.targets);
}
