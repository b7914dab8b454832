// What the plans for all kinds of rivals have in common.
#pragma once

#include "pipeline/plan/plan.hpp"
#include "problem/problem.hpp"

namespace motley {

class Planner {
 public:
  Planner(Comm& comm, const Task& task, const Settings& settings)
      : comm_(comm),
        task_(task),
        shard_(task.shard),
        settings_(settings),
        problem_(record_of(settings.problem)) {
    plan_.workers = {thread_count(), settings_.chunk};
    plan_.schedule.steps = {shard_.owned()};
  }

 protected:
  using Blocks = Schedule::Blocks;

  // A long block is at least this many times as long as its seam, which is read three times over.
  static constexpr GlobalId kLeastSeams = 4;

  // More ranks than this would wait too long for their turns.
  static constexpr int kMostTurns = 8;

  // What is kept for this many ids stays in the second-level cache.
  static constexpr GlobalId kCachedReach = 1 << 15;

  bool natural() const { return settings_.order == Order::natural; }
  int threads_worth_waking() const {
    constexpr std::uint64_t kEntriesInItem =
        4;  // an entry in natural order is lighter than an item of kGrain
    return threads_for(shard_.work() / kEntriesInItem);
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
        by_rivals && problem_.rivals.count != nullptr ? problem_.rivals.count(task_) : Buffer<Vertex>();
    return make(comm_, shard_, {settings_.order, settings_.seed, settings_.sll_rounds, rivals});
  }

  Comm& comm_;
  const Task& task_;
  const Shard& shard_;
  const Settings& settings_;
  const ProblemRecord& problem_;
  Plan plan_;
};

Plan plan_over_lists(Comm& comm, const Task& task, const Settings& settings);
Needs needs_over_lists(const Settings& settings, bool alone);

Plan plan_over_nets(Comm& comm, const Task& task, const Settings& settings);
Needs needs_over_nets(const Settings& settings, bool alone);

Plan plan_over_paths(Comm& comm, const Task& task, const Settings& settings);
Needs needs_over_paths(const Settings& settings, bool alone);

Plan plan_in_layers(Comm& comm, const Task& task, const Settings& settings);

// Whether an order makes no use of the degrees.
constexpr bool is_blind(Order order) { return order == Order::natural || order == Order::random; }

}  // namespace motley
