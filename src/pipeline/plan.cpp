#include "pipeline/plan.hpp"

#include <bit>

#include "pipeline/sample.hpp"
#include "problem/problem.hpp"

namespace motley {
namespace {

using Blocks = Schedule::Blocks;

// A long block is at least this many times as long as its seam, which is read three times over.
constexpr GlobalId kLeastSeams = 4;

// A lattice's seams leave no conflicts, and two planes hold all of its pattern.
constexpr GlobalId kLeastLatticeSeams = 2;

// A list entry in natural order is this many times lighter than an item of kGrain.
constexpr std::uint64_t kEntriesInItem = 4;

// What is kept for this many ids stays in the second-level cache.
constexpr GlobalId kCachedReach = 1 << 15;

class Planner {
 public:
  Planner(Comm& comm, const Task& task, const Settings& settings)
      : comm_(comm),
        task_(task),
        shard_(task.shard),
        settings_(settings),
        problem_(record_of(settings.problem)) {}

  Plan plan() && {
    plan_.workers = {thread_count(), settings_.chunk};
    plan_.schedule.steps = {shard_.owned()};
    if (!problem_.rivals_are_neighbors) {
      plan_nets();
    } else if (settings_.algorithm != Algorithm::speculative) {
      plan_published(settings_.algorithm);
    } else if (settings_.deterministic) {
      natural() ? plan_deterministic()
                : plan_published(comm_.alone() && thread_count() < kThreadsForJp ? Algorithm::greedy
                                                                                 : Algorithm::jp);
    } else {
      natural() ? plan_natural() : plan_ordered();
      if (natural()) plan_mending();
    }
    return std::move(plan_);
  }

 private:
  // Jones-Plassmann gives the colors of serial first fit with all workers busy, but does several times the
  // work.
  static constexpr int kThreadsForJp = 6;
  static constexpr int kMostTurns = 8;

  // One thread colors this much work in about a millisecond, which is less than speculation's rounds take.
  static constexpr std::uint64_t kSmallWork = std::uint64_t{1} << 20;

  // A relay does about twice the work of one thread, and needs some batches for each rank to follow by.
  static constexpr int kFewestInRelay = 3;
  static constexpr Vertex kLeastRelayDegree =
      128;  // it fetches each list on its own, which a long one repays
  static constexpr GlobalId kLeastBandRoom = 16;
  static constexpr int kMostRanksInRelay = kRoundBudget - 8;

  bool natural() const { return settings_.order == Order::natural; }
  int threads_worth_waking() const { return threads_for(shard_.work() / kEntriesInItem); }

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
    const Locality locality = measure_locality(comm_, task_);
    const GlobalId least = (locality.lattice ? kLeastLatticeSeams : kLeastSeams) * locality.reach;
    const GlobalId room = shard_.global_vertices() / least;
    if (shard_.migrated) {
      // First fit keeps a lattice's pattern only in the input's order.
      if (measure_locality(comm_, task_, Ids::input).lattice) return plan_published(Algorithm::jp);
      // Here the reach says nothing of the boundary.
      if (needs_steps()) return use_chunks(threads);
    } else if (locality.dense_band() && comm_.size() <= kMostRanksInRelay) {
      // One seam costs up to a tenth more colors, and in a short band more than that.
      if (workers >= kFewestInRelay || room < kLeastBandRoom) return use_exact(locality, workers);
      plan_.mending = Plan::Mending::seam;
    }
    if (room >= (locality.chained ? std::max(comm_.size(), 2) : workers))
      return use_long_blocks(cut_for_threads(threads, least, locality.reach), locality.reach);
    // Workers that are all alike and densely joined would choose the same colors, step after step.
    if (!shard_.migrated && comm_.size() <= kMostRanksInRelay &&
        ((locality.chained && locality.degree >= kLeastRelayDegree) || locality.lattice ||
         ((locality.chained || !comm_.alone()) && comm_.sum(shard_.work()) <= kSmallWork)))
      return use_exact(locality, workers);
    use_chunks(threads);
  }

  // Two ranks cost a color or two in a hundred, and more ranks several.
  void plan_mending() {
    if (plan_.method != Method::speculative || comm_.size() <= 2) return;
    if (shard_.migrated && comm_.sum(shard_.work()) <= kSmallWork) {
      plan_.mending = Plan::Mending::all_classes;
    } else if (plan_.schedule.steps.size() > 1) {
      plan_.mending = Plan::Mending::highest_classes;
    }
  }

  // The colors of serial first fit, on shards that keep the input's order.
  void use_exact(const Locality& locality, std::uint64_t workers) {
    const bool relay = locality.degree >= kLeastRelayDegree && workers >= kFewestInRelay &&
                       comm_.sum(shard_.work()) > kSmallWork;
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

  void plan_nets() {
    const bool exact = settings_.deterministic;
    const bool plain = natural() && settings_.algorithm == Algorithm::speculative && settings_.chunk == 0;
    if (plain && !exact && comm_.sum(threads_worth_waking()) > 1) {
      const Diagonals diagonals = find_diagonals(comm_, task_, problem_.closed_nets);
      plan_.period = diagonals.band;
      if (diagonals.band > 0) {
        plan_.method = Method::round_robin;
        return;
      }
      if (diagonals.full && comm_.size() <= kMostTurns) return use_nets_in_order();
    }
    if (exact && !comm_.alone()) return use_nets_in_order();
    const Locality locality = measure_locality(comm_, task_);
    plan_.workers.scattered = locality.reach > kCachedReach;
    const bool serial = settings_.algorithm == Algorithm::greedy || settings_.deterministic ||
                        is_serial(settings_.order) || (settings_.order == Order::lf && locality.chained);
    if (serial) plan_.workers.threads = 1;
    if (!natural()) return use_sequence();

    // Rivals lie twice as far apart as neighbors, and so a seam is two reaches long.
    const int threads = serial ? 1 : threads_worth_waking();
    const std::uint64_t room = shard_.owned() / (2 * kLeastSeams * locality.reach);
    if (plain && comm_.alone() && room < static_cast<std::uint64_t>(threads_worth_waking()) &&
        pays_in_relay()) {
      plan_.method = Method::relay;
      return;
    }
    if (needs_steps() || settings_.chunk > 0 ||
        (room < static_cast<std::uint64_t>(threads) && !locality.chained))
      return use_chunks(plan_.workers.threads < kFewestSharing ? 1 : plan_.workers.threads);
    std::vector<GlobalId> cuts(std::clamp<std::uint64_t>(room, 1, threads), shard_.base);
    for_each_index(
        1, cuts.size(),
        [&](std::size_t b) {
          const auto from = static_cast<Vertex>(shard_.first + even_cut(shard_.owned(), cuts.size(), b) -
                                                3 * locality.reach / 2);
          const auto to = static_cast<Vertex>(from + locality.reach);
          cuts[b] = shard_.global_id(task_.members != nullptr ? find_plane_start(task_, from, to)
                                                              : find_corner(shard_, from, to).vertex);
        },
        divide_up(4 * kGrain, locality.reach));
    if (cuts.size() == 1 && comm_.alone()) plan_.workers.threads = 1;
    use_long_blocks(std::move(cuts), locality.reach);
  }

  void use_nets_in_order() {
    if (natural() && !shard_.migrated && comm_.size() <= kMostTurns) {
      plan_.method = Method::rank_by_rank;
      return;
    }
    plan_.method = Method::in_order;
    plan_.keys = ordered(make_keys);
    plan_.schedule.sequence = sort_owned(shard_, plan_.keys);
  }

  // Threads would queue for a long net. In a relay each has a word of its colors, and pays for that with a
  // look at every vertex and every net. That is quicker than the nets' tails even on one thread.
  bool pays_in_relay() {
    constexpr std::uint64_t kFewestWords = 4;
    constexpr std::uint64_t kLooksInEntry = 16;  // what an entry costs in the tails
    const Shard& nets = task_.nets();
    const std::uint64_t words = nets.visit([&](auto lists) {
      return max_over(
                 nets.first, nets.last, [lists](Vertex net) { return lists.degree(net); }, 4 * kGrain) /
             64;
    });
    const std::uint64_t team = std::min<std::uint64_t>(threads_for(shard_.work()), words);
    if (words < kFewestWords || words * (shard_.size + nets.size) / team > kLooksInEntry * shard_.work())
      return false;
    plan_.workers.threads = static_cast<int>(team);
    return true;
  }

  void use_long_blocks(std::vector<GlobalId> cuts, GlobalId reach) {
    plan_.schedule.blocks = Blocks::long_;
    plan_.schedule.long_blocks = {std::move(cuts), reach};
  }

  void use_chunks(int threads) {
    const int steps = step_count();
    if (steps == 1) {
      if (settings_.chunk == 0) plan_.workers.threads = threads;
      return;
    }
    plan_.schedule.blocks = Blocks::listed;
    plan_.schedule.may_give_up = true;
    plan_.schedule.steps.resize(steps);
    for (int s = 0; s < steps; ++s)
      plan_.schedule.steps[s] =
          shard_.migrated
              ? shard_.owned_bound(even_cut(shard_.global_vertices(), steps * steps, (s + 1) * (s + 1))) -
                    shard_.first
              : static_cast<Vertex>(even_cut(shard_.owned(), steps, s + 1));
  }

  // A loser repaired after all the others finds the low colors taken, which costs most for the hubs that lead
  // a degree order. So the first steps are the shortest.
  void use_sequence() {
    constexpr Vertex kGrowth = 8;  // without messages, a step may be this small a part of what went before
    Schedule& schedule = plan_.schedule;
    schedule.blocks = Blocks::listed;
    schedule.sequence = ordered(make_sequence);
    schedule.steps.clear();
    const Vertex owned = shard_.owned();
    if (comm_.alone()) {
      for (Vertex done = 0; done < owned;)
        schedule.steps.push_back(done += std::min(done / kGrowth + 1, owned - done));
      return;
    }
    const std::uint64_t steps = step_count();
    for (std::uint64_t s = 1; s <= steps; ++s)
      schedule.steps.push_back(static_cast<Vertex>(even_cut(owned, steps * steps * steps, s * s * s)));
  }

  // With over a quarter of the vertices on the boundary, one exchange at the end would come too late for
  // most.
  bool needs_steps() const { return 4 * comm_.sum(shard_.boundary.size()) > shard_.global_vertices(); }

  // The repair takes at most a round for each rank, and the steps get the rest of the budget. Fewer than the
  // least would cost colors; more than the most save none.
  int step_count() const {
    constexpr int kFewestSteps = 8;
    constexpr int kMostSteps = 20;
    return needs_steps() ? std::clamp(kRoundBudget - comm_.size(), kFewestSteps, kMostSteps) : 1;
  }

  template <class Result>
  Result ordered(Result (*make)(Comm&, const Shard&, const Ordering&)) const {
    const bool by_rivals = settings_.order == Order::lf || settings_.order == Order::llf;
    const Buffer<Vertex> rivals =
        by_rivals && problem_.count_rivals != nullptr ? problem_.count_rivals(task_) : Buffer<Vertex>();
    return make(comm_, shard_, {settings_.order, settings_.seed, settings_.sll_rounds, rivals});
  }

  // A block for each thread that has room, of equal work.
  std::vector<GlobalId> cut_for_threads(int threads, GlobalId least, GlobalId reach) const {
    const std::uint64_t blocks = std::clamp<std::uint64_t>(shard_.owned() / least, 1, threads);
    std::vector<GlobalId> cuts;
    for (Vertex b = 0, v = shard_.first; b < blocks; ++b) {
      for (Vertex beyond = shard_.last; v < beyond;) {
        const Vertex middle = std::midpoint(v, beyond);
        if (shard_.work(shard_.first, middle) < even_cut(shard_.work(), blocks, b)) {
          v = middle + 1;
        } else {
          beyond = middle;
        }
      }
      if (v < shard_.last && (cuts.empty() || cuts.back() < shard_.global_id(v)))
        cuts.push_back(shard_.global_id(v));
    }
    // A rank that may not hold a corner goes on with the block before it.
    if (!shard_.migrated && shard_.base > 0 && shard_.owned() < reach) cuts.clear();
    const std::vector<GlobalId> even = cuts;
    const auto move_to_corner = [&](std::size_t c) {
      if (shard_.migrated || even[c] == 0) return;
      const GlobalId end =
          std::min(even[c] + reach, c + 1 < even.size() ? even[c + 1] : shard_.base + shard_.owned());
      cuts[c] =
          shard_.global_id(find_corner(shard_, shard_.owned_bound(even[c]), shard_.owned_bound(end)).vertex);
    };
    for_each_index(0, cuts.size(), move_to_corner, divide_up(kGrain, reach));

    using LastTwo = std::array<GlobalId, 2>;
    constexpr GlobalId kNone = ~GlobalId{0};
    const auto append = [](LastTwo two, const auto& more) {
      for (const GlobalId cut : more) two = cut == kNone ? two : LastTwo{two[1], cut};
      return two;
    };
    const LastTwo before = comm_.scan_before(append({kNone, kNone}, cuts), {kNone, kNone}, append);
    cuts.insert(cuts.begin(), before.begin(), before.end());
    std::erase(cuts, kNone);
    if (cuts.empty()) cuts.push_back(0);  // a rank before the first vertex still takes part
    return cuts;
  }

  Comm& comm_;
  const Task& task_;
  const Shard& shard_;
  const Settings& settings_;
  const ProblemRecord& problem_;
  Plan plan_;
};

std::string describe_blocks(const Schedule& schedule, bool alone) {
  if (schedule.blocks == Blocks::long_) {
    const std::size_t count = schedule.long_blocks.cuts.size();
    if (!alone) return "long blocks";
    return fmt::format("{} long block{}", count, count == 1 ? "" : "s");
  }
  return schedule.steps.size() > 1 ? fmt::format("chunks in {} steps", schedule.steps.size()) : "chunks";
}

}  // namespace

Plan make_plan(Comm& comm, const Task& task, const Settings& settings) {
  return Planner(comm, task, settings).plan();
}

Needs needs_of(const Settings& settings, bool alone) {
  const ProblemRecord& problem = record_of(settings.problem);
  const bool blind = settings.order == Order::natural || settings.order == Order::random;
  const bool by_rivals = settings.order == Order::lf || settings.order == Order::llf;
  if (settings.improve > 0 || (!alone && problem.second_layer)) return Needs::tidy;
  // The other orders peel a matrix's bipartite graph.
  if (problem.side != Side::vertices)
    return blind ? Needs::mirrors : by_rivals ? Needs::degrees : Needs::tidy;
  if (!problem.rivals_are_neighbors) return blind ? Needs::mirrors : Needs::degrees;
  const bool speculative = settings.algorithm == Algorithm::speculative;
  if (!blind || settings.deterministic || !(speculative || settings.algorithm == Algorithm::greedy))
    return alone ? Needs::degrees : Needs::tidy;
  return speculative && settings.order == Order::natural && settings.recolor == 0 && !settings.balance
             ? Needs::nothing
             : Needs::mirrors;
}

std::string Plan::describe(const Settings& settings, Form form, bool alone) const {
  constexpr std::array kMethods{"speculative",
                                "waiting in order",
                                "rank by rank",
                                "class by class",
                                "long blocks over moved shards",
                                "round robin",
                                "greedy",
                                "greedy behind the order",
                                "gm1",
                                "gm2",
                                "jp",
                                "luby",
                                "segments"};
  constexpr std::array kForms{"sorted lists", "unsorted lists", "one-way lists"};
  return fmt::format(
      "{}{}, {} order, {}", kMethods.at(static_cast<std::size_t>(method)),
      method == Method::speculative ? fmt::format(" {}", describe_blocks(schedule, alone)) : "",
      name_of(settings.order),
      record_of(settings.problem).rivals_are_neighbors ? kForms.at(static_cast<std::size_t>(form)) : "nets");
}

}  // namespace motley
