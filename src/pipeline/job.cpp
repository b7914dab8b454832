#include "pipeline/job.hpp"

#include "base/stopwatch.hpp"
#include "io/bytes/output_file.hpp"
#include "io/coloring_file.hpp"
#include "io/read_graph.hpp"
#include "pipeline/plan/plan.hpp"
#include "problem/problem.hpp"
#include "shard/shard.hpp"
#include "verify/census.hpp"

namespace motley {

Prepared prepare(Comm& comm, Rows&& rows, const std::optional<Sides>& sides, PartitionOptions options,
                 const Settings& settings, Progress& progress) {
  const Stopwatch watch;
  options.seed = settings.seed;
  Partitioned parts = partition(comm, std::move(rows), options, progress);
  if (record_of(settings.problem).second_layer) add_second_layer(comm, parts.shard, sides);
  return {std::move(parts.shard), parts.method, parts.reason, sides, comm.max_seconds(watch.seconds())};
}

Input read_for(Comm& comm, const std::string& graph, ReadOptions options, Problem problem,
               Progress& progress) {
  options.side = record_of(problem).side;
  return read_graph(comm, graph, options, progress);
}

ColorOutcome run(Comm& comm, const ColorJob& job, Progress& progress) {
  check_settings(job.settings);
  if (!job.output.empty()) check_writable(comm, job.output);

  const Stopwatch watch;
  Input input = read_for(comm, job.graph, job.read, job.settings.problem, progress);
  const double reading = comm.max_seconds(watch.seconds());
  const Prepared prepared =
      prepare(comm, std::move(input.rows), input.sides, job.partition, job.settings, progress);
  Solution solution = solve(comm, prepared.task(), job.settings, progress);
  FullReport report = describe(comm, prepared.task(), job.settings, solution);
  if (!job.output.empty()) {
    progress.begin("write");
    const Shard& shard = prepared.shard;
    write_coloring(comm, job.output, input,
                   to_input_order(comm, shard, solution.coloring.colors.plain(shard.first, shard.last)),
                   report.column_colors);
  }

  report.edges = input.edges;
  report.seconds.read = reading;
  report.seconds.partition = prepared.seconds;
  close_report(comm, watch.seconds(), report);
  return {std::move(input), prepared.partition, prepared.partition_reason, std::move(report),
          std::move(solution.coloring.phases)};
}

VerifyOutcome run(Comm& comm, const VerifyJob& job, Progress& progress) {
  Input input = read_for(comm, job.graph, job.read, job.settings.problem, progress);
  const Buffer<Color> read = read_coloring(comm, job.coloring, input);
  progress.begin("verify");
  const Shard shard = make_shard(comm, std::move(input.rows));
  std::vector<Color> plain(shard.size, kNoColor);
  std::copy(read.begin(), read.end(), plain.begin() + shard.first);
  Colors colors = Colors::from_plain(plain);
  const Task task{shard, input.sides};
  Verdict verdict = record_of(job.settings.problem).check(comm, task, colors);
  // Each side of a bicoloring counts its colors from 0.
  std::array<std::vector<Color>, 2> by_side;
  for (Vertex v = shard.first; v < shard.last; ++v) by_side[task.needs_color(v) ? 0 : 1].push_back(plain[v]);
  const std::uint64_t count = count_distinct(comm, by_side[0]);
  return {std::move(input), std::move(verdict), count + count_distinct(comm, by_side[1])};
}

}  // namespace motley
