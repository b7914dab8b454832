#include "api/call.hpp"

#include "api/result.hpp"
#include "base/options.hpp"
#include "base/parallel.hpp"
#include "comm/collectives.hpp"
#include "pipeline/prepare.hpp"
#include "pipeline/solve.hpp"
#include "published/algorithms.hpp"

namespace motley {
namespace {

Buffer<Color> owned_colors(const Shard& shard, Buffer<Color> colors) {
  if (shard.owned() == shard.size) return colors;
  Buffer<Color> owned(shard.owned());
  for_each_index(0, shard.owned(), [&](Vertex i) { owned[i] = colors[shard.first + i]; });
  return owned;
}

// A matrix's bipartite graph is spread over the ranks in its own way.
Buffer<Color> side_colors(Comm& comm, const Shard& shard, const Sides& sides, const Buffer<Color>& colors,
                          const Ranges& wanted) {
  const GlobalId first = sides.colored_before(shard.base);
  Buffer<Color> mine(sides.colored_before(shard.base + shard.owned()) - first);
  for_each_index(shard.first, shard.last, [&](Vertex v) {
    if (colors[v] != kNoColor) mine[sides.colored_before(shard.global_id(v)) - first] = colors[v];
  });
  if (comm.alone()) return mine;
  std::vector<std::span<const Color>> outgoing(comm.size());
  const auto place = [&](GlobalId index) {
    return mine.data() + (std::clamp(index, first, first + mine.size()) - first);
  };
  for (int r = 0; r < comm.size(); ++r) outgoing[r] = {place(wanted.first(r)), place(wanted.last(r))};
  return route(comm, outgoing).items;
}

}  // namespace

Settings checked_settings(const Options& options) {
  for_each_option([&]<class Each>(const Each& option) {
    if constexpr (Each::kInLibrary) check_range(option, options.*option.field);
  });
  if (options.columns > 0 && options.problem != Problem::columns && options.problem != Problem::rows) {
    throw bad_input("a count of columns needs the problem columns or rows");
  }
  const Settings settings{options};
  check_settings(settings);
  return settings;
}

Result color_rows(Comm& comm, const Ranges& ranges, Csr& csr, const Settings& settings,
                  const Stopwatch& watch) {
  std::optional<Sides> sides;
  Built built = csr.to_rows(comm, ranges, settings, sides);
  const double reading = comm.max_seconds(watch.seconds());
  Progress silent;
  const Prepared prepared = prepare(comm, std::move(built.rows), sides, {"block"}, settings, silent);
  Solution solution = solve(comm, prepared.task(), settings, silent);
  Buffer<Color> colors = sides ? side_colors(comm, prepared.shard, *sides, solution.colors, ranges)
                               : owned_colors(prepared.shard, std::move(solution.colors));

  Report& report = solution.report;
  if (sides)
    std::transform(report.clique.begin(), report.clique.end(), report.clique.begin(),
                   [&](GlobalId id) { return sides->colored_before(id); });
  report.edges = built.edges;
  report.seconds.read = reading;
  report.seconds.partition = prepared.seconds;
  close_report(comm, watch.seconds(), report);
  return ResultMaker::make(std::move(colors), std::move(report));
}

Result color(Indices offsets, Indices targets, const Options& options) try {
  const Stopwatch watch;
  const Settings settings = checked_settings(options);
  const ThreadScope threads(settings.threads);
  Csr csr(offsets, targets, settings.index_base);
  if (std::optional<Result> result = color_in_place(csr, settings, watch)) return *result;
  return color_rows(solo(), Ranges::even(csr.rows(), 1), csr, settings, watch);
} catch (...) {
  throw current_error();
}

}  // namespace motley
