// Google Benchmark for the kernels.
// usage: kernels [--benchmark_...] [GRAPH...]
#include <benchmark/benchmark.h>

#include <numeric>

#include "io/read_graph.hpp"
#include "kernel/sweep.hpp"
#include "motley/motley.h"
#include "motley/motley.hpp"
#include "pipeline/solve.hpp"
#include "shard/shard.hpp"

namespace motley {
namespace {

void read_lists_once(benchmark::State& state, const Shard& shard) {
  const auto read = [&](Offset begin, Offset end) {
    return std::accumulate(&shard.targets[begin], &shard.targets[end], Vertex{0}, std::bit_xor());
  };
  while (state.KeepRunning()) benchmark::DoNotOptimize(map_blocks(0, shard.entries(), read));
}

// One thread. The vertices that a sweep leaves get the general first fit.
void run_sweep(benchmark::State& state, const Shard& shard, Sweep<Offset, Vertex, std::uint8_t> sweep) {
  const Vertex end = shard.size - std::min(shard.size, 4 * kSweepOverrun);
  std::vector<std::uint8_t> codes(shard.size + kSweepOverrun, kOverflow<std::uint8_t>);
  FirstFit first_fit;
  while (state.KeepRunning()) {
    for (Vertex v = 0; (v = sweep(shard.lists(), codes.data(), {0, v, end, shard.size})) < end; ++v) {
      codes[v] = first_fit(shard.neighbors(v), codes.data(), v).code;
    }
  }
}

void run_settings(benchmark::State& state, const Shard& shard, const Settings& settings) {
  while (state.KeepRunning())
    benchmark::DoNotOptimize(run_plan(solo(), {shard}, settings, make_plan(solo(), {shard}, settings)));
}

void call_library(benchmark::State& state, const Shard& shard, bool trusted) {
  while (state.KeepRunning())
    benchmark::DoNotOptimize(color(shard.offsets, shard.targets, {.trusted = trusted}));
}

// The loop that a solver would write itself.
void run_textbook(benchmark::State& state, const Shard& shard) {
  while (state.KeepRunning()) {
    std::vector<int> colors(shard.size, -1);
    std::vector<int> barred_for(shard.size + 1, -1);
    for (int v = 0; v < static_cast<int>(shard.size); ++v) {
      for (const Vertex u : shard.neighbors(v)) {
        if (colors[u] >= 0) barred_for[colors[u]] = v;
      }
      for (colors[v] = 0; barred_for[colors[v]] == v;) ++colors[v];
    }
    benchmark::DoNotOptimize(colors.data());
  }
}

void call_from_c(benchmark::State& state, const Shard& shard) {
  const std::vector<std::int32_t> offsets(shard.offsets.begin(), shard.offsets.end());
  const std::vector<std::int32_t> targets(shard.targets.begin(), shard.targets.end());
  std::vector<std::int32_t> colors(shard.size);
  while (state.KeepRunning())
    motley_color32(static_cast<std::int32_t>(shard.size), offsets.data(), targets.data(), nullptr,
                   colors.data(), nullptr);
}

// Benchmarks run in the order of their graphs, so one graph at a time is in memory.
const Shard& shard_of(const std::string& graph) {
  static std::string loaded;
  static Shard shard;
  Progress silent;
  if (std::exchange(loaded, graph) != graph)
    shard = make_shard(solo(), read_graph(solo(), graph, {}, silent).rows);
  return shard;
}

void register_all(const std::string& graph) {
  const auto add = [&](const std::string& name, auto body, auto... arguments) {
    const auto run = [=](benchmark::State& state) { body(state, shard_of(graph), arguments...); };
    benchmark::RegisterBenchmark((graph + "/" + name).c_str(), run)
        ->Unit(benchmark::kMicrosecond)
        ->UseRealTime();
  };
  const auto vector = std::get<0>(vector_loops<Offset, Vertex>(true).sweeps);
  add("read_lists_once", read_lists_once);
  add("plain_sweep", run_sweep, plain_sweep<Offset, Vertex, std::uint8_t>);
  if (vector[0] != nullptr) add("gather_sweep", run_sweep, vector[0]);
  if (vector[1] != nullptr) add("batch_sweep", run_sweep, vector[1]);
  if (vector[2] != nullptr) add("periodic_sweep", run_sweep, vector[2]);
  add("default", run_settings, Settings{});
  add("deterministic", run_settings, Settings{{.deterministic = true}});
  add("library_trusted", call_library, true);
  add("library_checked", call_library, false);
  add("library_c", call_from_c);
  add("textbook", run_textbook);
}

}  // namespace
}  // namespace motley

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  std::vector<std::string> graphs(argv + 1, argv + argc);
  if (graphs.empty())
    graphs = {"gen:grid:128", "gen:fem:56", "gen:rgg:21", "gen:band:50000", "gen:scrambled:20", "gen:rmat:20",
              "gen:random:21",
              // A solver may color thousands of patches of this size.
              "gen:grid:10", "gen:fem:7", "gen:rgg:10", "gen:random:10"};
  for (const std::string& graph : graphs) motley::register_all(graph);
  benchmark::RunSpecifiedBenchmarks();
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
