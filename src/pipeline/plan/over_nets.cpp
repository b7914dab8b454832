// The plan where a vertex's rivals are the other members of its nets.
#include "pipeline/plan/cuts.hpp"
#include "pipeline/plan/planner.hpp"
#include "pipeline/plan/sample.hpp"

namespace motley {
namespace {

class NetPlanner : Planner {
 public:
  using Planner::Planner;

  Plan plan() && {
    plan_.reads = "nets";
    plan_nets();
    return std::move(plan_);
  }

 private:
  void plan_nets() {
    const bool exact = settings_.deterministic;
    const bool plain = natural() && settings_.algorithm == Algorithm::speculative && settings_.chunk == 0;
    if (plain && !exact && comm_.sum(threads_worth_waking()) > 1) {
      const Diagonals diagonals = find_diagonals(comm_, task_, problem_.rivalry == Rivalry::closed_nets);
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
      plan_.method = Method::net_relay;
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
    const std::uint64_t words = nets.longest_list() / 64;
    const std::uint64_t team = std::min<std::uint64_t>(threads_for(shard_.work()), words);
    if (words < kFewestWords || words * (shard_.size + nets.size) / team > kLooksInEntry * shard_.work())
      return false;
    plan_.workers.threads = static_cast<int>(team);
    return true;
  }
};

}  // namespace

Plan plan_over_nets(Comm& comm, const Task& task, const Settings& settings) {
  return NetPlanner(comm, task, settings).plan();
}

Needs needs_over_nets(const Settings& settings, bool alone) {
  if (!alone) return Needs::tidy;
  if (settings.order == Order::natural) return Needs::mirrors_in_the_end;
  if (is_blind(settings.order)) return Needs::mirrors;
  if (record_of(settings.problem).side == Side::vertices) return Needs::degrees;
  // The other orders peel a matrix's bipartite graph.
  return settings.order == Order::lf || settings.order == Order::llf ? Needs::degrees : Needs::tidy;
}

}  // namespace motley
