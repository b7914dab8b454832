#include "pipeline/job.hpp"

#include "base/stopwatch.hpp"
#include "io/bytes/output_file.hpp"
#include "io/coloring_file.hpp"
#include "io/read_graph.hpp"
#include "published/algorithms.hpp"
#include "shard/shard.hpp"
#include "verify/census.hpp"

namespace motley {

ColorOutcome run(Comm& comm, ColorJob job, Progress& progress) {
  check_settings(job.settings);
  if (!job.output.empty()) check_writable(comm, job.output);
  job.read.problem = job.settings.problem;

  const Stopwatch watch;
  Input input = read_graph(comm, job.graph, job.read, progress);
  const double reading = comm.max_seconds(watch.seconds());
  const Prepared prepared =
      prepare(comm, std::move(input.rows), input.sides, job.partition, job.settings, progress);
  Solution solution = solve(comm, prepared.task(), job.settings, progress);
  if (!job.output.empty()) {
    progress.begin("write");
    const std::span<const Color> owned(solution.colors.data() + prepared.shard.first, prepared.shard.owned());
    write_coloring(comm, job.output, input, to_input_order(comm, prepared.shard, owned));
  }

  Report& report = solution.report;
  report.edges = input.edges;
  report.seconds.read = reading;
  report.seconds.partition = prepared.seconds;
  close_report(comm, watch.seconds(), report);
  return {std::move(input), prepared.partition, std::move(report), std::move(solution.phases)};
}

VerifyOutcome run(Comm& comm, const VerifyJob& job, Progress& progress) {
  Input input = read_graph(comm, job.graph, job.read, progress);
  const Buffer<Color> read = read_coloring(comm, job.coloring, input);
  progress.begin("verify");
  const Shard shard = make_shard(comm, std::move(input.rows));
  Buffer<Color> colors(shard.size);
  std::copy(read.begin(), read.end(), colors.begin() + shard.first);
  Verdict verdict = verify(comm, {shard, job.read.problem, input.sides}, colors);
  return {std::move(input), std::move(verdict), count_distinct(comm, shard, colors)};
}

}  // namespace motley
