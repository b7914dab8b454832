#include "pipeline/solve.hpp"

#include <unistd.h>

#include "base/parallel.hpp"
#include "base/stopwatch.hpp"
#include "comm/collectives.hpp"
#include "improve/improve.hpp"
#include "published/algorithms.hpp"
#include "verify/census.hpp"
#include "verify/verify.hpp"

namespace motley {
namespace {

struct Attempt {
  Coloring coloring;
  Bound bound;
  std::uint64_t bytes_sent = 0;
  double seconds = 0;  // on this rank
  double slowest = 0;
};

Attempt attempt(Comm& comm, const Task& task, const Settings& settings, Progress& progress) {
  progress.begin("color");
  comm.barrier();
  const Stopwatch watch;
  const std::uint64_t sent_before = comm.bytes_sent();
  Attempt done{run_algorithm(comm, task, settings)};
  done.bound = improve(comm, task, settings, done.coloring.colors, progress);
  done.seconds = watch.seconds();
  done.bytes_sent = comm.sum(comm.bytes_sent() - sent_before);
  done.slowest = comm.max_seconds(done.seconds);
  return done;
}

}  // namespace

Solution solve(Comm& comm, const Task& task, const Settings& settings, Progress& progress) {
  Attempt best = attempt(comm, task, settings, progress);
  for (int run = 1; run < settings.repeat && !comm.any(settings.stop != nullptr && *settings.stop); ++run) {
    Attempt next = attempt(comm, task, settings, progress);
    // A search that was cut short is the fastest for the wrong reason.
    if (next.slowest < best.slowest && !comm.any(settings.stop != nullptr && *settings.stop))
      best = std::move(next);
  }

  progress.begin("verify");
  const Shard& shard = task.shard;
  Solution solution{best.coloring.colors.plain(0, shard.size), {}, std::move(best.coloring.phases)};
  Report& report = solution.report;
  const Verdict verdict = verify(comm, task, solution.colors);
  describe(comm, shard, solution.colors, best.coloring.conflicts, best.seconds, report);
  const auto unused = std::count(report.class_sizes.begin(), report.class_sizes.end(), 0);
  if (verdict.faults > 0 || unused > 0) {
    throw Error(Failure::invalid_coloring,
                fmt::format("the final check found {} conflicts and {} unused colors, so there is no result; "
                            "this is a fault in motley",
                            verdict.faults, unused));
  }
  report.valid = true;
  report.rounds = best.coloring.rounds;
  report.bytes_sent = best.bytes_sent;

  if (best.bound.colors < report.colors) {
    Bound cheap = cheap_bound(comm, task, best.coloring.colors, report.colors);
    if (cheap.colors > best.bound.colors) best.bound = std::move(cheap);
  }
  report.lower_bound = best.bound.colors;
  report.optimal = report.lower_bound == report.colors;
  report.clique = std::move(best.bound.clique);
  return solution;
}

void describe(Comm& comm, const Shard& shard, std::span<const Color> colors, std::uint64_t conflicts,
              double seconds, Report& report) {
  Census census = take_census(comm, shard, colors);
  report.colors = static_cast<Color>(census.class_sizes.size());
  report.class_sizes = std::move(census.class_sizes);
  report.checksum = census.checksum;
  report.ranks = comm.size();
  report.threads = static_cast<int>(comm.max(thread_count()));
  report.edge_cut = comm.sum(shard.cut_entries) / 2;

  struct Row {
    std::uint64_t vertices;
    std::uint64_t conflicts;
    double seconds;
    Color colors;
    std::array<char, 68> host;  // Linux allows 64 characters
  };
  Row mine{census.vertices_here, conflicts, seconds, census.colors_here, {}};
  gethostname(mine.host.data(), mine.host.size() - 1);
  for (const Row& row : gather_all(comm, mine)) {
    report.per_rank.push_back({row.host.data(), row.vertices, row.colors, row.conflicts, row.seconds});
    report.vertices += row.vertices;
    report.conflicts += row.conflicts;
    report.seconds.color = std::max(report.seconds.color, row.seconds);
  }
}

void close_report(Comm& comm, double seconds, Report& report) {
  report.peak_bytes = comm.max(memory::peak_bytes());
  report.seconds.total = comm.max_seconds(seconds);
}

}  // namespace motley
