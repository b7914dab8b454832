// The plan for star and acyclic coloring.
#include <cmath>
#include <numeric>

#include "pipeline/plan/cuts.hpp"
#include "pipeline/plan/planner.hpp"
#include "shard/locality.hpp"

namespace motley {
namespace {

class PathPlanner : Planner {
 public:
  using Planner::Planner;

  Plan plan(Keys keys) && {
    plan_.reads = stars() ? "sets of colors" : "trees of two colors";
    plan_.method = stars() ? Method::stars : Method::acyclic;
    const Offset entries = comm_.sum(shard_.entries() - shard_.loops);
    dense_ = std::max<Offset>(kLeastDense, kDenseOverMean * entries / (shard_.global_vertices() + 1));
    locality_ = measure_locality(comm_, task_);
    const bool in_id_order = keys.empty() && natural();
    plan_.keys = std::move(keys);
    if (!comm_.alone()) {
      if (plan_.keys.empty()) plan_.keys = ordered(make_keys);
      for_each_index(shard_.first, shard_.last,
                     [&](Vertex v) { plan_.keys[v] |= is_dense(v) ? 0 : kSparseKey; });
      if (!choose_for_ranks(entries)) return std::move(plan_);
    }
    Sequence& sequence = plan_.course.sequence;
    if (in_id_order) {
      sequence = Sequence(shard_.owned());
      for_each_index(0, shard_.owned(), [&](Vertex i) { sequence[i] = shard_.first + i; });
    } else if (comm_.alone() && plan_.keys.empty()) {
      sequence = ordered(make_sequence);
    } else {
      sequence = sort_owned(shard_, plan_.keys);
    }
    plan_stages(in_id_order);
    put_dense_last();
    return std::move(plan_);
  }

 private:
  // Two early hubs of one color would force a color of its own on each neighbor that they share. Last, a hub
  // costs one color at most.
  static constexpr Offset kLeastDense = 32;
  static constexpr Offset kDenseOverMean = 16;
  static constexpr std::uint64_t kSparseKey = std::uint64_t{1} << 63;

  // A vertex's color depends on those three steps away.
  static constexpr GlobalId kSteps = 3;

  // More cost rounds and save hardly a color.
  static constexpr int kStepsOnRanks = 12;

  bool stars() const { return problem_.rivalry == Rivalry::paths; }
  bool is_dense(Vertex v) const { return shard_.degree(v) > dense_; }
  bool exact() const { return settings_.deterministic || settings_.algorithm == Algorithm::greedy; }

  // Whether the ranks speculate. A tree of two colors may span them all, so acyclic coloring cannot.
  bool choose_for_ranks(Offset entries) {
    if (!stars()) {
      if (settings_.deterministic || entries <= entries_that_fit(comm_, entries)) {
        plan_.method = Method::acyclic_gathered;
        plan_.caveat = "rank 0 gathered the graph, since an acyclic coloring is made in one process";
        return false;
      }
      plan_.method = Method::stars;
      plan_.reads = "a star coloring instead";
      plan_.caveat =
          "this is a star coloring, with more colors, since the graph is too large for one rank to gather";
    }
    // Each border would cost a dense band a tenth more colors.
    const bool turns_pay = entries + shard_.global_vertices() <= kSmallGraph ||
                           (locality_.dense_band() && comm_.size() <= kMostTurns);
    if (!exact() && (settings_.chunk > 0 || !turns_pay)) return true;
    plan_.method = Method::stars_in_turns;
    return false;
  }

  void plan_stages(bool in_id_order) {
    Course& course = plan_.course;
    course.threads = settings_.chunk > 0 ? thread_count() : threads_worth_waking();
    course.scattered = !in_id_order || locality_.reach > kCachedReach;
    if (exact() || is_serial(settings_.order)) course.threads = 1;
    if (comm_.sum(course.threads) == 1) return use_steps(1);
    const std::uint64_t room = shard_.owned() / (kSteps * kLeastSeams * locality_.reach);
    const bool stepped = needs_steps();
    if (in_id_order && settings_.chunk == 0 && !stepped && (!comm_.alone() || room >= 2))
      return use_block_pairs(std::clamp<std::uint64_t>(room, 1, course.threads), locality_.reach);
    // Each chunk of a chain would begin with a conflict, and finding those of stars takes another pass.
    if (settings_.chunk == 0 &&
        ((stars() && course.threads < kFewestSharing) || is_chained(shard_, course.sequence)))
      course.threads = 1;
    use_steps(comm_.alone() ? 1 : kStepsOnRanks);
  }

  void use_steps(int steps) {
    constexpr Vertex kChunk = 256;
    Course& course = plan_.course;
    const Vertex chunk = course.threads == 1   ? shard_.owned()
                         : settings_.chunk > 0 ? settings_.chunk
                                               : kChunk;
    for (int s = 0; s < steps; ++s) {
      std::vector<Vertex>& stage = course.stages.emplace_back(1, even_cut(shard_.owned(), steps, s));
      const auto end = static_cast<Vertex>(even_cut(shard_.owned(), steps, s + 1));
      do {
        stage.push_back(stage.back() + std::min(chunk, end - stage.back()));
      } while (stage.back() < end);
    }
  }

  // First fit needs more colors where it runs into colored vertices. So long blocks go in pairs, back to
  // back: the higher makes a start, and then both walk away from that.
  void use_block_pairs(std::size_t blocks, GlobalId reach) {
    Course& course = plan_.course;
    course.threads = static_cast<int>(blocks);
    std::vector<Vertex> cuts(blocks + 1, shard_.first);
    cuts.back() = shard_.last;
    for (std::size_t b = 1; b < blocks; ++b) {
      const auto from = static_cast<Vertex>(shard_.first + even_cut(shard_.owned(), blocks, b) - 2 * reach);
      course.fences.push_back(cuts[b] = find_corner(shard_, from, static_cast<Vertex>(from + reach)).vertex);
    }
    const std::uint64_t above = comm_.sum(blocks) - comm_.sum_before(blocks);
    const auto start_of = [&](std::size_t b) {
      const bool rises = (above - b) % 2 == 1;
      return rises ? static_cast<Vertex>(std::min<GlobalId>(kSteps * reach, cuts[b + 1] - cuts[b])) : 0;
    };
    course.stages = {{0}, {}};
    Vertex* next = course.sequence.data();
    for (std::size_t b = 0; b < blocks; ++b) {
      if (start_of(b) == 0) continue;
      std::iota(next, next + start_of(b), cuts[b]);
      course.stages[0].push_back((next += start_of(b)) - course.sequence.data());
    }
    if (course.stages[0].size() == 1) course.stages[0].push_back(0);
    course.stages[1] = {course.stages[0].back()};
    for (std::size_t b = 0; b < blocks; ++b) {
      Vertex* const end = next + (cuts[b + 1] - cuts[b] - start_of(b));
      std::iota(next, end, cuts[b] + start_of(b));
      if (start_of(b) == 0) std::reverse(next, end);
      course.stages[1].push_back((next = end) - course.sequence.data());
    }
  }

  void put_dense_last() {
    Course& course = plan_.course;
    if (!comm_.any(shard_.longest_list() > dense_)) return;
    std::vector<Vertex> dense;
    Vertex read = 0;
    Vertex kept = 0;
    for (std::vector<Vertex>& stage : course.stages) {
      for (Vertex& place : stage) {
        for (; read < place; ++read) {
          const Vertex v = course.sequence[read];
          (is_dense(v) ? dense.emplace_back() : course.sequence[kept++]) = v;
        }
        place = kept;
      }
    }
    std::copy(dense.begin(), dense.end(), course.sequence.begin() + kept);
    // Any two of them are likely to conflict, so ranks take turns.
    const int turns = std::min<int>(comm_.size(), kMostTurns);
    course.calm_stages = turns;
    for (int turn = 0; turn < turns; ++turn)
      course.stages.push_back({kept, turn == comm_.rank() % turns ? shard_.owned() : kept});
  }

  Offset dense_ = 0;
  Locality locality_;
};

}  // namespace

Plan plan_over_paths(Comm& comm, const Task& task, const Settings& settings) {
  return PathPlanner(comm, task, settings).plan({});
}

Plan plan_paths_by(Comm& comm, const Task& task, const Settings& settings, Keys keys) {
  return PathPlanner(comm, task, settings).plan(std::move(keys));
}

Needs needs_over_paths(const Settings& /*settings*/, bool alone) {
  return alone ? Needs::degrees : Needs::tidy;
}

}  // namespace motley
