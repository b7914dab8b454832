#include "pipeline/call.hpp"

#include "graph/build/build.hpp"
#include "graph/build/deliver.hpp"
#include "graph/build/tidy.hpp"
#include "problem/problem.hpp"

namespace motley {
namespace {

Built build(Comm& comm, const Arrays& arrays, Side side, const std::optional<Sides>& sides) {
  if (!sides) return tidy_rows(comm, arrays);
  check_room(divide_up(arrays.columns, comm.size()), 0);
  return build_bipartite(comm, *sides, entries_of(arrays), side == Side::rows, false);
}

// A matrix's bipartite graph has two kinds of vertices, and is spread over the ranks in its own way.
void keep_colored_side(Comm& comm, const Task& task, const Ranges& wanted, CallOutcome& outcome) {
  const Shard& shard = task.shard;
  const Sides& sides = *task.sides;
  const GlobalId first = sides.colored_before(shard.base);
  Buffer<Color> mine(sides.colored_before(shard.base + shard.owned()) - first);
  outcome.colors.visit([&](const auto* codes) {
    for_each_index(shard.first, shard.last, [&](Vertex v) {
      if (codes[v] != 0) mine[sides.colored_before(shard.global_id(v)) - first] = codes[v] - 1;
    });
  });
  outcome.colors = Colors::from_plain(recut(comm, std::move(mine), wanted.count(comm.rank())));
  outcome.first = 0;
  outcome.last = outcome.colors.size();
  for (GlobalId& id : outcome.report.clique) id = sides.colored_before(id);
}

}  // namespace

CallOutcome run(Comm& comm, const Arrays& arrays, const Settings& settings, bool with_report,
                const Stopwatch& watch) {
  const ProblemRecord& problem = record_of(settings.problem);
  const bool in_place = comm.alone() && takes_any_lists(settings);
  std::optional<Sides> sides;
  if (problem.side != Side::vertices) sides = Sides::of(problem.side, arrays.ranges.total(), arrays.columns);

  Built built = in_place ? Built{} : build(comm, arrays, problem.side, sides);
  const double reading = watch.seconds();
  Shard shard = in_place ? view_shard(arrays) : make_shard(comm, std::move(built.rows));
  if (problem.second_layer) add_second_layer(comm, shard, sides);
  const double partitioning = watch.seconds() - reading;

  Progress silent;
  const Task task{shard, sides};
  const Wanted wanted{!(in_place && settings.trusted), with_report};
  Solution solution = solve(comm, task, settings, silent, wanted);
  CallOutcome outcome{std::move(solution.colors), shard.first, shard.last, std::move(solution.report)};
  if (sides) keep_colored_side(comm, task, arrays.ranges, outcome);
  if (!with_report) return outcome;

  Report& report = outcome.report;
  report.edges = in_place && wanted.check ? count_edges(comm, arrays, inspect(comm, arrays)) : built.edges;
  report.seconds.read = comm.max_seconds(reading);
  report.seconds.partition = comm.max_seconds(partitioning);
  close_report(comm, watch.seconds(), report);
  return outcome;
}

}  // namespace motley
