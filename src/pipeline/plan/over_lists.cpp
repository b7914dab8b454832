// The plan where a vertex's rivals are its neighbors.
#include <bit>

#include "pipeline/plan/cuts.hpp"
#include "pipeline/plan/planner.hpp"
#include "shard/locality.hpp"
#include "speculate/tiling.hpp"

namespace motley {
namespace {

class ListPlanner : Planner {
 public:
  using Planner::Planner;

  Plan plan() && {
    if (settings_.algorithm != Algorithm::speculative) {
      plan_published(settings_.algorithm);
    } else if (settings_.deterministic && natural()) {
      plan_deterministic();
    } else if (settings_.deterministic) {
      plan_published(comm_.alone() && thread_count() < kThreadsForJp ? Algorithm::greedy : Algorithm::jp);
    } else if (natural()) {
      plan_natural();
      plan_mending();
    } else {
      plan_ordered();
    }
    return std::move(plan_);
  }

 private:
  // Jones-Plassmann gives the colors of serial first fit with all workers busy, but does several times the
  // work.
  static constexpr int kThreadsForJp = 6;

  // A lattice's seams leave no conflicts, and two planes hold all of its pattern.
  static constexpr GlobalId kLeastLatticeSeams = 2;

  // A relay does about twice the work of one thread, and fetches each list on its own, which a long one
  // repays. Each rank needs some batches to follow by.
  static constexpr int kFewestInRelay = 3;
  static constexpr Vertex kLeastRelayDegree = 128;
  static constexpr int kMostRanksInRelay = kRoundBudget - 8;

  // With room for fewer blocks, even one seam is a large part of a dense band.
  static constexpr GlobalId kLeastBandRoom = 16;

  // Long blocks need no traffic between threads. Where there is room for only a few, they are still better
  // for a chained graph, since every dealt chunk would begin with a conflict.
  void plan_natural() {
    if (shard_.form == Form::one_way) {
      plan_.workers.threads = 1;
      return;
    }
    const int threads = threads_worth_waking();
    const std::uint64_t workers = comm_.sum(threads);
    if (settings_.chunk > 0 || workers == 1) return use_chunks(threads);
    // First fit keeps a lattice's pattern only in the input's order.
    if (shard_.migrated && measure_locality(comm_, task_, Ids::input).lattice)
      return plan_published(Algorithm::jp);
    // After a migration the reach says nothing of the boundary.
    if (shard_.migrated && needs_steps()) return use_chunks(threads);
    const Locality locality = measure_locality(comm_, task_);
    const GlobalId least = (locality.lattice ? kLeastLatticeSeams : kLeastSeams) * locality.reach;
    const GlobalId room = shard_.global_vertices() / least;
    // One seam costs a dense band up to a tenth more colors, and a short one more than that.
    if (!shard_.migrated && locality.dense_band() && comm_.size() <= kMostRanksInRelay &&
        (workers >= kFewestInRelay || room < kLeastBandRoom))
      return use_exact(locality, workers);
    if (room >= (locality.chained ? std::max(comm_.size(), 2) : workers)) {
      if (!shard_.migrated) plan_.mending = Plan::Mending::seams;
      if (shard_.may_guess && locality.lattice && locality.reach >= kLeastTiledReach)
        plan_.workers.tiled_reach = static_cast<Vertex>(locality.reach);
      return use_long_blocks(cut_for_threads(comm_, shard_, threads, least, locality.reach), locality.reach);
    }
    // Workers that are all alike and densely joined would choose the same colors, step after step.
    if (!shard_.migrated && comm_.size() <= kMostRanksInRelay &&
        ((locality.chained && locality.degree >= kLeastRelayDegree) || locality.lattice ||
         ((locality.chained || !comm_.alone()) && comm_.sum(shard_.work()) <= kSmallGraph)))
      return use_exact(locality, workers);
    use_chunks(threads);
  }

  // Two ranks cost a color or two in a hundred, and more ranks several.
  void plan_mending() {
    if (plan_.method != Method::speculative || comm_.size() <= 2) return;
    if (shard_.migrated && comm_.sum(shard_.work()) <= kSmallGraph) {
      plan_.mending = Plan::Mending::all_classes;
    } else if (plan_.schedule.steps.size() > 1) {
      plan_.mending = Plan::Mending::highest_classes;
    }
  }

  // The colors of serial first fit, on shards that keep the input's order.
  void use_exact(const Locality& locality, std::uint64_t workers) {
    const bool relay = locality.degree >= kLeastRelayDegree && workers >= kFewestInRelay &&
                       comm_.sum(shard_.work()) > kSmallGraph;
    plan_.method = relay ? Method::relay : Method::rank_by_rank;
    plan_.workers.threads = relay || !locality.chained ? threads_worth_waking() : 1;
  }

  void plan_ordered() {
    if (settings_.order == Order::id && comm_.alone()) {
      plan_.method = Method::greedy_behind_order;
      return;
    }
    use_sequence();
    // Threads would break the pattern that a chain hands on, and the bounds that a serial order earns.
    if (!is_serial(settings_.order) && !is_chained(shard_, plan_.schedule.sequence)) return;
    plan_.workers.threads = 1;
    if (comm_.alone()) plan_.method = Method::greedy;
  }

  // Where ids are scattered, few vertices depend on each other at a time, and serial first fit itself runs in
  // parallel. Where they are near, it is one long chain, and is cut into blocks that depend on the graph
  // alone. Users compare these colorings across runs: a change to a constant here changes them.
  void plan_deterministic() {
    // Each seam costs time and may cost a color, so beyond a few blocks they get kSpareRoom times the least
    // length.
    constexpr std::uint64_t kFewBlocks = 8;
    constexpr std::uint64_t kSpareRoom = 8;
    constexpr std::uint64_t kLeastWork = 1 << 18;  // a tenth of a millisecond
    constexpr std::uint64_t kMostBlocks = 1024;    // every rank holds all cuts
    const Locality locality = measure_locality(comm_, task_, Ids::input);
    const GlobalId vertices = shard_.global_vertices();
    const std::uint64_t room = vertices / (kLeastSeams * locality.reach);
    const std::uint64_t blocks =
        std::min({std::max(std::min(room, kFewBlocks), room / kSpareRoom),
                  comm_.sum(shard_.work() - shard_.loops) / kLeastWork, kMostBlocks});
    plan_.workers.chunk = 0;
    if (blocks < 2 || locality.dense_band()) {
      if (shard_.migrated || (comm_.size() > kMostTurns && !locality.chained))
        return plan_published(Algorithm::jp);
      const bool may_relay = locality.chained && comm_.size() <= kMostRanksInRelay;
      return use_exact(locality, may_relay ? comm_.sum(threads_worth_waking()) : 1);
    }
    std::vector<GlobalId> cuts(std::bit_floor(blocks));
    for (std::size_t b = 0; b < cuts.size(); ++b) cuts[b] = even_cut(vertices, cuts.size(), b);
    move_cuts_to_corners(comm_, shard_, cuts, locality.reach);
    use_long_blocks(std::move(cuts), locality.reach);
    plan_.schedule.repair_in_order = true;
    if (shard_.migrated) plan_.method = Method::moved_blocks;
  }

  void plan_published(Algorithm algorithm) {
    constexpr std::array kMethods{Method::speculative, Method::gm1,      Method::gm2,   Method::jp,
                                  Method::luby,        Method::segments, Method::greedy};
    static_assert(kMethods.size() == names_of(Algorithm()).size());
    plan_.method = kMethods.at(static_cast<std::size_t>(algorithm));
    if (algorithm == Algorithm::jp || algorithm == Algorithm::luby || algorithm == Algorithm::segments) {
      if (!natural() || algorithm == Algorithm::luby) plan_.keys = ordered(make_keys);
      return;
    }
    if (!natural() || algorithm != Algorithm::greedy) plan_.schedule.sequence = ordered(make_sequence);
    plan_.schedule.blocks = Blocks::colored;
  }
};

}  // namespace

Plan plan_over_lists(Comm& comm, const Task& task, const Settings& settings) {
  return ListPlanner(comm, task, settings).plan();
}

Needs needs_over_lists(const Settings& settings, bool alone) {
  const bool speculative = settings.algorithm == Algorithm::speculative;
  if (!is_blind(settings.order) || settings.deterministic ||
      !(speculative || settings.algorithm == Algorithm::greedy))
    return alone ? Needs::degrees : Needs::tidy;
  return speculative && settings.order == Order::natural && settings.recolor == 0 && !settings.balance
             ? Needs::nothing
             : Needs::mirrors;
}

}  // namespace motley
