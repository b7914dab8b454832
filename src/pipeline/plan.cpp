#include "pipeline/plan.hpp"

#include <bit>

#include "pipeline/sample.hpp"
#include "problem/problem.hpp"

namespace motley {
namespace {

using Blocks = Schedule::Blocks;

// A long block is at least this many times as long as its seam, which is read three times over.
constexpr GlobalId kLeastSeams = 4;

// A list entry in natural order is this many times lighter than an item of kGrain.
constexpr std::uint64_t kEntriesInItem = 4;

class Planner {
 public:
  Planner(Comm& comm, const Task& task, const Settings& settings)
      : comm_(comm),
        task_(task),
        shard_(task.shard),
        settings_(settings),
        problem_(record_of(settings.problem)) {}

  Plan plan(Form form) && {
    plan_.workers = {thread_count(), settings_.chunk, std::max(form, sample_form(comm_, shard_))};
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
    }
    return std::move(plan_);
  }

 private:
  // Jones-Plassmann gives the colors of serial first fit with all workers busy, but does several times the
  // work.
  static constexpr int kThreadsForJp = 6;
  static constexpr int kMostTurns = 8;

  bool natural() const { return settings_.order == Order::natural; }
  int threads_worth_waking() const { return threads_for(shard_.work() / kEntriesInItem); }

  // Long blocks need no traffic between threads. Where there is room for only a few, they are still better
  // for a chained graph, since every dealt chunk would begin with a conflict.
  void plan_natural() {
    if (plan_.workers.form == Form::one_way) {
      plan_.workers.threads = 1;
      return;
    }
    const int threads = threads_worth_waking();
    const std::uint64_t workers = comm_.sum(threads);
    if (settings_.chunk == 0 && workers > 1) {
      const Locality locality = measure_locality(comm_, shard_);
      const GlobalId room = shard_.global_vertices() / (kLeastSeams * locality.reach);
      // After a migration the reach says nothing of the boundary.
      if (room >= (locality.chained ? std::max(comm_.size(), 2) : workers) &&
          !(shard_.migrated && needs_steps()))
        return use_long_blocks(cut_for_threads(threads, locality.reach), locality.reach);
    }
    use_chunks(threads);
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
    const Locality locality = measure_locality(comm_, shard_);
    const GlobalId vertices = shard_.global_vertices();
    const std::uint64_t room = vertices / (kLeastSeams * locality.reach);
    const std::uint64_t blocks = std::min({std::max(std::min(room, kFewBlocks), room / kSpareRoom),
                                           comm_.sum(shard_.work()) / kLeastWork, kMostBlocks});
    plan_.workers.chunk = 0;
    if (blocks < 2 && !locality.chained) {
      plan_.method = comm_.size() > kMostTurns ? Method::jp : Method::rank_by_rank;
      plan_.workers.threads = threads_worth_waking();
      return;
    }
    std::vector<GlobalId> cuts(std::bit_floor(std::max<std::uint64_t>(blocks, 1)));
    for (std::size_t b = 0; b < cuts.size(); ++b) cuts[b] = even_cut(vertices, cuts.size(), b);
    move_cuts_to_corners(comm_, shard_, cuts, locality.reach);
    use_long_blocks(std::move(cuts), locality.reach);
    plan_.schedule.repair_in_order = true;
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
    if (settings_.deterministic && !comm_.alone()) {
      plan_.method = Method::in_order;
      plan_.keys = ordered(make_keys);
      plan_.schedule.sequence = sort_owned(shard_, plan_.keys);
      return;
    }
    const Locality locality = measure_locality(comm_, shard_);
    const bool serial = settings_.algorithm == Algorithm::greedy || settings_.deterministic ||
                        is_serial(settings_.order) || (settings_.order == Order::lf && locality.chained);
    if (serial) plan_.workers.threads = 1;
    if (!natural()) return use_sequence();

    // Rivals lie twice as far apart as neighbors, and so a seam is two reaches long.
    const int threads = serial ? 1 : threads_worth_waking();
    const std::uint64_t room = shard_.owned() / (2 * kLeastSeams * locality.reach);
    if (needs_steps() || settings_.chunk > 0 ||
        (room < static_cast<std::uint64_t>(threads) && !locality.chained))
      return use_chunks(plan_.workers.threads);
    std::vector<GlobalId> cuts(std::clamp<std::uint64_t>(room, 1, threads), shard_.base);
    for_each_index(
        1, cuts.size(),
        [&](std::size_t b) {
          const auto from = static_cast<Vertex>(shard_.first + even_cut(shard_.owned(), cuts.size(), b) -
                                                3 * locality.reach / 2);
          cuts[b] =
              shard_.global_id(find_corner(shard_, from, static_cast<Vertex>(from + locality.reach)).vertex);
        },
        divide_up(4 * kGrain, locality.reach));
    use_long_blocks(std::move(cuts), locality.reach);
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
      plan_.schedule.steps[s] = static_cast<Vertex>(even_cut(shard_.owned(), steps, s + 1));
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
  std::vector<GlobalId> cut_for_threads(int threads, GlobalId reach) const {
    const std::uint64_t blocks =
        std::clamp<std::uint64_t>(shard_.owned() / (kLeastSeams * reach), 1, threads);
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
    // A sum takes a logarithmic number of steps, where a gather would queue all ranks at one.
    cuts.insert(cuts.begin(), comm_.sum_before(cuts.size()), 0);
    cuts.resize(comm_.max(cuts.size()));
    comm_.reduce(cuts, Reduction::sum);
    if (!shard_.migrated) move_cuts_to_corners(comm_, shard_, cuts, reach);
    return cuts;
  }

  Comm& comm_;
  const Task& task_;
  const Shard& shard_;
  const Settings& settings_;
  const ProblemRecord& problem_;
  Plan plan_;
};

std::string describe_blocks(const Schedule& schedule) {
  if (schedule.blocks == Blocks::long_) {
    const std::size_t count = schedule.long_blocks.cuts.size();
    return fmt::format("{} long block{}", count, count == 1 ? "" : "s");
  }
  return schedule.steps.size() > 1 ? fmt::format("chunks in {} steps", schedule.steps.size()) : "chunks";
}

}  // namespace

Plan make_plan(Comm& comm, const Task& task, const Settings& settings, Form form) {
  return Planner(comm, task, settings).plan(form);
}

bool takes_any_lists(const Settings& settings) {
  return record_of(settings.problem).rivals_are_neighbors && settings.algorithm == Algorithm::speculative &&
         settings.order == Order::natural && !settings.deterministic && settings.recolor == 0 &&
         settings.improve == 0 && !settings.balance;
}

std::string Plan::describe(const Settings& settings) const {
  constexpr std::array kMethods{"speculative",
                                "waiting in order",
                                "rank by rank",
                                "greedy",
                                "greedy behind the order",
                                "gm1",
                                "gm2",
                                "jp",
                                "luby",
                                "segments"};
  constexpr std::array kForms{"sorted lists", "unsorted lists", "one-way lists"};
  return fmt::format("{}{}, {} order, {}", kMethods.at(static_cast<std::size_t>(method)),
                     method == Method::speculative ? fmt::format(" {}", describe_blocks(schedule)) : "",
                     name_of(settings.order),
                     record_of(settings.problem).rivals_are_neighbors
                         ? kForms.at(static_cast<std::size_t>(workers.form))
                         : "nets");
}

}  // namespace motley
