#include "pipeline/solve.hpp"

#include "base/stopwatch.hpp"
#include "improve/classes/shave.hpp"
#include "improve/core/codes.hpp"
#include "pipeline/escort.hpp"
#include "pipeline/improve.hpp"
#include "pipeline/layers.hpp"
#include "pipeline/moved_blocks.hpp"
#include "pipeline/plan/sample.hpp"
#include "problem/problem.hpp"
#include "published/published.hpp"
#include "shard/reordered.hpp"
#include "speculate/relay.hpp"

namespace motley {
namespace {

// Rank 0 gets the vertices in their order, and colors them as one process would.
Coloring color_gathered(Comm& comm, const Shard& shard, Settings settings, const Keys& keys) {
  Reordered reordered(comm, shard, keys, Reordered::Onto::first_rank);
  Rows rows = reordered.take_rows();
  const Shard whole = whole_graph(std::move(rows.offsets), std::get<Buffer<Vertex>>(std::move(rows.targets)));
  if (is_serial(std::exchange(settings.order, Order::natural))) settings.algorithm = Algorithm::greedy;
  Coloring coloring = run_plan(solo(), {whole}, settings, make_plan(solo(), {whole}, settings));
  coloring.colors = reordered.bring_back(coloring.colors.plain(0, whole.size));
  coloring.rounds = 1;
  return coloring;
}

// A vertex that lost its color may have been the only one to have it.
Coloring without_empty_classes(Comm& comm, const Shard& shard, Coloring coloring) {
  if (!comm.any(coloring.conflicts > 0)) return coloring;
  Codes codes = to_codes(coloring.colors);
  close_gaps(std::span(codes).subspan(shard.first, shard.owned()), comm);
  coloring.colors = Colors::from_codes(codes);
  return coloring;
}

Solution attempt(Comm& comm, const Task& task, const Settings& settings, Progress& progress, bool inspects) {
  progress.begin("color");
  comm.barrier();
  const Stopwatch watch;
  const std::uint64_t sent_before = comm.bytes_sent();
  Solution done{make_plan(comm, task, settings)};
  const auto color = [&] { done.coloring = run_plan(comm, task, settings, done.plan); };
  std::optional<Escort> escort;
  if (inspects && done.plan.workers.threads == 1) {
    done.inspection = escort.emplace(task.shard).run(done.plan, record_of(settings.problem), color);
  } else if (inspects) {
    done.inspection = inspect(comm, *task.shard.source);
  }
  if (const auto& found = done.inspection;
      found && (!found->symmetric || (!found->ascending && task.shard.form == Form::sorted))) {
    done.true_form = Form::one_way;
    return done;
  }
  if (!escort) color();
  done.plan.schedule.sequence = {};
  done.plan.keys = {};
  done.plan.course = {};
  done.bound = improve(comm, task, settings, watch.seconds(), done.coloring.colors, progress);
  done.seconds = watch.seconds();
  done.valid = escort && escort->vouches_for(done.coloring.colors);
  done.bytes_sent = comm.bytes_sent() - sent_before;
  return done;
}

}  // namespace

Solution solve(Comm& comm, const Task& task, const Settings& settings, Progress& progress,
               Scrutiny scrutiny) {
  const bool inspects = scrutiny == Scrutiny::lists_too;
  const auto stopped = [&] { return comm.any(settings.stop != nullptr && *settings.stop); };
  Solution best = attempt(comm, task, settings, progress, inspects);
  for (int run = 1; run < settings.repeat && !stopped(); ++run) {
    Solution next = attempt(comm, task, settings, progress, inspects);
    // A search that was cut short is the fastest for the wrong reason.
    if (comm.max_seconds(next.seconds) < comm.max_seconds(best.seconds) && !stopped()) best = std::move(next);
  }
  if (scrutiny == Scrutiny::nothing || best.valid || best.true_form) return best;

  progress.begin("verify");
  const Verdict verdict = record_of(settings.problem).check(comm, task, best.coloring.colors);
  best.valid = verdict.faults == 0;
  if (best.valid) return best;
  if (missed_ghosts(comm, task.shard)) {
    best.true_form = task.shard.form;
    return best;
  }
  // A sampled form is a guess. Only lists that refute it, at each fault, excuse the colorer.
  if (task.shard.given && needs_of(settings, comm.alone()) == Needs::nothing)
    best.true_form = form_at_faults(comm, task.shard, verdict);
  if (best.true_form > task.shard.form) return best;
  // So were tiled colors, and the next try reads all lists.
  if (best.plan.workers.tiled_reach == 0) throw own_fault(verdict.faults, "conflicts");
  best.true_form = task.shard.form;
  return best;
}

Error own_fault(std::uint64_t count, std::string_view what) {
  return {Failure::invalid_coloring,
          fmt::format("the final check found {} {}, so there is no result; this is a fault in motley", count,
                      what)};
}

Coloring run_plan(Comm& comm, const Task& task, const Settings& settings, const Plan& plan) {
  const Shard& shard = task.shard;
  const Sequence& sequence = plan.schedule.sequence;
  const ProblemRecord& problem = record_of(settings.problem);
  Coloring coloring;
  switch (plan.method) {
    case Method::jp:
      return color_jones_plassmann(comm, shard, {plan.keys}, plan.workers.chunk);
    case Method::luby:
      return color_luby(comm, shard, plan.keys, settings.seed, plan.workers.chunk);
    case Method::segments:
      return color_segments(comm, shard, plan.keys, settings.segments);
    case Method::relay:
      return color_in_relay(comm, shard, plan.workers.threads, kRoundBudget);
    case Method::net_relay:
      return color_nets_in_relay(task, problem.rivalry == Rivalry::closed_nets, plan.workers.threads);
    case Method::moved_blocks:
      return color_moved_blocks(comm, shard, plan.schedule.long_blocks.cuts);
    case Method::round_robin:
      return color_round_robin(task, plan.period);
    case Method::greedy_behind_order:
      return color_by_incidence(shard);
    case Method::stars:
      if (color_stars(comm, shard, plan.course, coloring))
        return without_empty_classes(comm, shard, std::move(coloring));
      [[fallthrough]];
    case Method::stars_in_turns:
      coloring.colors = color_stars_in_turns(comm, shard, plan.keys);
      coloring.rounds += comm.size();
      return coloring;
    case Method::acyclic:
      return without_empty_classes(comm, shard, color_acyclically(shard, plan.course));
    case Method::acyclic_gathered:
      return color_gathered(comm, shard, settings, plan.keys);
    case Method::layers:
      return color_in_layers(comm, task, settings, plan.layerings);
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
  const std::unique_ptr<Kernel> kernel = problem.rivals.kernel(comm, task, plan.workers, coloring);
  if (plan.method == Method::in_order) {
    color_in_order(comm, *kernel, {sequence.begin(), sequence.end()}, plan.keys);
  } else if (plan.method == Method::rank_by_rank) {
    color_rank_by_rank(comm, shard, *kernel);
  } else {
    color_speculatively(comm, shard, plan.schedule, *kernel);
  }
  if (plan.mending == Plan::Mending::seams) {
    shave(comm, shard, plan.schedule.long_blocks, coloring);
  } else if (plan.mending != Plan::Mending::none) {
    mend(comm, task, plan.mending == Plan::Mending::all_classes, kRoundBudget, settings.seed, coloring);
  }
  return coloring;
}

}  // namespace motley
