#include "pipeline/solve.hpp"

#include <unistd.h>

#include "base/stopwatch.hpp"
#include "improve/search/search.hpp"
#include "pipeline/sample.hpp"
#include "problem/problem.hpp"
#include "published/published.hpp"
#include "verify/census.hpp"

namespace motley {
namespace {

// Recolors, searches and balances as the settings ask, and returns the bound that a search proved.
Bound improve(Comm& comm, const Task& task, const Settings& settings, Colors& colors, Progress& progress) {
  const ProblemRecord& problem = record_of(settings.problem);
  if (settings.recolor > 0) progress.begin("recolor");
  for (int pass = 0; pass < settings.recolor; ++pass) {
    progress.note(fmt::format("{} colors", recolor(comm, task, problem.kernel, colors, settings.seed, pass)));
    progress.advance((pass + 1.0) / settings.recolor);
  }
  Bound bound;
  if (settings.improve > 0) {
    progress.begin("improve");
    const Settings strong{{.order = Order::sll, .seed = settings.seed}};
    const auto color_anew = [&] {
      return run_plan(comm, task, strong, make_plan(comm, task, strong)).colors;
    };
    bound = search(comm, task.shard, {{settings.improve, settings.stop}, settings.seed, color_anew}, colors,
                   progress);
  }
  if (settings.balance) {
    progress.begin("balance");
    balance(comm, task, problem.rivals, colors, settings.seed);
  }
  return bound;
}

// All that `seconds.color` covers.
struct Attempt {
  Plan plan;
  Coloring coloring;
  Bound bound;
  std::uint64_t bytes_sent = 0;  // by this rank
  double seconds = 0;            // on this rank
};

Attempt attempt(Comm& comm, const Task& task, const Settings& settings, Form form, Progress& progress) {
  progress.begin("color");
  comm.barrier();
  const Stopwatch watch;
  const std::uint64_t sent_before = comm.bytes_sent();
  Attempt done{make_plan(comm, task, settings, form)};
  done.coloring = run_plan(comm, task, settings, done.plan);
  done.plan.schedule.sequence = {};
  done.plan.keys = {};
  done.bound = improve(comm, task, settings, done.coloring.colors, progress);
  done.seconds = watch.seconds();
  done.bytes_sent = comm.bytes_sent() - sent_before;
  return done;
}

Attempt fastest_attempt(Comm& comm, const Task& task, const Settings& settings, Progress& progress) {
  const auto stopped = [&] { return comm.any(settings.stop != nullptr && *settings.stop); };
  Attempt best = attempt(comm, task, settings, Form::sorted, progress);
  for (int run = 1; run < settings.repeat && !stopped(); ++run) {
    Attempt next = attempt(comm, task, settings, Form::sorted, progress);
    // A search that was cut short is the fastest for the wrong reason.
    if (comm.max_seconds(next.seconds) < comm.max_seconds(best.seconds) && !stopped()) best = std::move(next);
  }
  return best;
}

Error own_fault(std::uint64_t count, std::string_view what) {
  return {Failure::invalid_coloring,
          fmt::format("the final check found {} {}, so there is no result; this is a fault in motley", count,
                      what)};
}

void describe(Comm& comm, const Shard& shard, const Attempt& done, FullReport& report) {
  Census census = take_census(comm, shard, done.coloring.colors);
  report.colors = static_cast<Color>(census.class_sizes.size());
  report.class_sizes = std::move(census.class_sizes);
  if (const auto unused = std::count(report.class_sizes.begin(), report.class_sizes.end(), 0); unused > 0)
    throw own_fault(unused, "unused colors");
  report.checksum = census.checksum;
  report.ranks = comm.size();
  report.threads = static_cast<int>(comm.max(thread_count()));
  report.threads_used = static_cast<int>(comm.max(done.coloring.threads));
  report.edge_cut = comm.sum(shard.cut_entries) / 2;
  report.rounds = done.coloring.rounds;
  report.bytes_sent = comm.sum(done.bytes_sent);

  struct Row {
    std::uint64_t vertices;
    std::uint64_t conflicts;
    double seconds;
    Color colors;
    std::array<char, 68> host;  // Linux allows 64 characters
  };
  Row mine{census.vertices_here, done.coloring.conflicts, done.seconds, census.colors_here, {}};
  gethostname(mine.host.data(), mine.host.size() - 1);
  for (const Row& row : gather_all(comm, mine)) {
    report.per_rank.push_back({row.host.data(), row.vertices, row.colors, row.conflicts, row.seconds});
    report.vertices += row.vertices;
    report.conflicts += row.conflicts;
    report.seconds.color = std::max(report.seconds.color, row.seconds);
  }
}

}  // namespace

Solution solve(Comm& comm, const Task& task, const Settings& settings, Progress& progress, Wanted wanted) {
  const ProblemRecord& problem = record_of(settings.problem);
  Attempt done = fastest_attempt(comm, task, settings, progress);
  FullReport report;

  progress.begin("verify");
  std::string_view revised;
  while (wanted.check && !report.valid) {
    const Verdict verdict = problem.check(comm, task, done.coloring.colors);
    report.valid = verdict.faults == 0;
    if (report.valid) break;
    // The plan's form is a guess from a sample. Only lists that refute it, at each fault, excuse the colorer.
    const Form form = form_at_faults(comm, task.shard, verdict);
    if (form <= done.plan.workers.form) throw own_fault(verdict.faults, "conflicts");
    revised = "; colored again, since a sample had missed that";
    const double lost_seconds = done.seconds;
    done = attempt(comm, task, settings, form, progress);
    done.seconds += lost_seconds;
  }

  if (wanted.report) {
    describe(comm, task.shard, done, report);
    report.plan = done.plan.describe(settings).append(revised);
  }
  if (wanted.report && wanted.check) {
    if (done.bound.colors < report.colors)
      raise(done.bound, problem.bound(comm, task, done.coloring.colors, report.colors));
    report.lower_bound = done.bound.colors;
    report.optimal = report.lower_bound == report.colors;
    report.clique = std::move(done.bound.clique);
  }
  return {std::move(done.coloring.colors), std::move(report), std::move(done.coloring.phases)};
}

Coloring run_plan(Comm& comm, const Task& task, const Settings& settings, const Plan& plan) {
  const Shard& shard = task.shard;
  const Sequence& sequence = plan.schedule.sequence;
  Coloring coloring;
  switch (plan.method) {
    case Method::jp:
      return color_jones_plassmann(comm, shard, {plan.keys}, plan.workers.chunk);
    case Method::luby:
      return color_luby(comm, shard, plan.keys, settings.seed, plan.workers.chunk);
    case Method::segments:
      return color_segments(comm, shard, plan.keys, settings.segments);
    case Method::greedy_behind_order:
      return color_by_incidence(shard);
    case Method::greedy:
      coloring = sequence.empty() ? color_greedily(shard) : color_greedily(shard, sequence);
      if (comm.alone()) return coloring;
      break;
    case Method::gm1:
    case Method::gm2:
      coloring = (plan.method == Method::gm1 ? color_gm1 : color_gm2)(shard, sequence, settings.synchronous);
      break;
    case Method::speculative:
    case Method::in_order:
    case Method::rank_by_rank:
      coloring.colors = Colors(shard.size);
  }
  const std::unique_ptr<Kernel> kernel =
      record_of(settings.problem).kernel(comm, task, plan.workers, coloring);
  if (plan.method == Method::in_order) {
    color_in_order(comm, *kernel, {sequence.begin(), sequence.end()}, plan.keys);
  } else if (plan.method == Method::rank_by_rank) {
    color_rank_by_rank(comm, shard, *kernel);
  } else {
    color_speculatively(comm, shard, plan.schedule, *kernel);
  }
  return coloring;
}

void close_report(Comm& comm, double seconds, Report& report) {
  report.peak_bytes = comm.max(memory::peak_bytes());
  report.seconds.total = comm.max_seconds(seconds);
}

}  // namespace motley
