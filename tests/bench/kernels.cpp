// Google Benchmark for the kernels.
// usage: kernels [--benchmark_...] [GRAPH...]
#include <benchmark/benchmark.h>

#include <numeric>

#include "io/read_graph.hpp"
#include "motley/motley.h"
#include "motley/motley.hpp"
#include "pipeline/run_plan.hpp"
#include "shard/shard.hpp"

namespace motley {
namespace {

void read_lists_once(benchmark::State& state, const Shard& shard) {
  const auto read = [&](Offset begin, Offset end) {
    return std::accumulate(&shard.targets[begin], &shard.targets[end], Vertex{0}, std::bit_xor());
  };
  while (state.KeepRunning()) benchmark::DoNotOptimize(map_blocks(0, shard.entries(), read));
}

void run_settings(benchmark::State& state, const Shard& shard, const Settings& settings) {
  while (state.KeepRunning())
    benchmark::DoNotOptimize(
        run_plan(solo(), {shard}, settings, make_plan(solo(), {shard}, settings, Guessing::allowed)));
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
  add("read_lists_once", read_lists_once);
  add("default", run_settings, Settings{});
  add("deterministic", run_settings, Settings{{.deterministic = true}});
  add("blocks", run_settings, Settings{{}, Schedule::blocks});
  add("chunks", run_settings, Settings{{}, Schedule::chunks});
  add("in_order", run_settings, Settings{{}, Schedule::in_order});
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
