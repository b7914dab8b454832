// Speculative block coloring (Gebremedhin and Manne 2000, Algorithm 1), in rounds between ranks as Bozdag
// and others have it (2008).
//
// Workers color their blocks at once, so two rivals may take the same color. That needs one of them to have
// missed the other, and a kernel knows which vertices may have, so only those are checked. Threads and
// ranks differ only in how a color reaches the others.
#include "speculate/speculative.hpp"

#include <numeric>

namespace motley {
namespace {

using Blocks = Schedule::Blocks;
using Vertices = std::vector<Vertex>;

Vertices run_of(Vertex begin, Vertex end) {
  Vertices run(end - begin);
  std::iota(run.begin(), run.end(), begin);
  return run;
}

// What a round has colored.
struct Batch {
  Vertex first = 0;
  Vertex last = 0;
  Vertices others;
  Vertices held_back;  // interior vertices, to be colored while the messages are under way

  Changed changed() const { return {first, last, others}; }
  std::size_t size() const { return last - first + others.size(); }
};

// Colors those on the boundary, and returns the rest.
Vertices color_boundary(const Shard& shard, std::span<const Vertex> vertices, Kernel& kernel) {
  Vertices boundary;
  Vertices interior;
  for (const Vertex v : vertices)
    (std::binary_search(shard.boundary.begin(), shard.boundary.end(), v) ? boundary : interior).push_back(v);
  kernel.color(boundary);
  return interior;
}

// Colors one step of the schedule, and adds it to the vertices that were repaired before it.
Batch color_blocks(const Shard& shard, const Schedule& schedule, std::size_t step, Kernel& kernel,
                   Vertices repaired) {
  if (step >= schedule.steps.size()) return {0, 0, std::move(repaired)};
  if (schedule.blocks == Blocks::colored) return {shard.first, shard.last};
  if (schedule.blocks == Blocks::long_) {
    const Changed unsent = kernel.color_long_blocks(schedule.long_blocks);
    return {unsent.first, unsent.last};
  }

  // Enough to cover a message's latency, and too few to change the order much.
  constexpr Vertex kMostHeld = 4096;
  const Vertex from = step == 0 ? 0 : schedule.steps[step - 1];
  const Vertex count = schedule.steps[step] - from;
  const Vertex held =
      shard.links.empty() || 2 * shard.boundary.size() > shard.owned() ? 0 : std::min(count / 16, kMostHeld);
  Batch batch{shard.first + from, shard.first + from + count, std::move(repaired)};
  if (schedule.sequence.empty()) {
    const Vertex end = batch.last - held;
    schedule.blocks == Blocks::dealt ? kernel.color_dealt(batch.first, end)
                                     : kernel.color(run_of(batch.first, end));
    batch.held_back = color_boundary(shard, run_of(end, batch.last), kernel);
    return batch;
  }
  const auto slice = std::span(schedule.sequence).subspan(from, count);
  kernel.color(slice.first(count - held));
  batch.held_back = color_boundary(shard, slice.last(held), kernel);
  if (count < shard.owned()) {
    batch.first = batch.last = 0;
    if (!shard.links.empty()) batch.others.insert(batch.others.end(), slice.begin(), slice.end());
  }
  return batch;
}

// Counts the rounds, and judges after each whether another would pay.
class Rounds {
 public:
  Rounds(Comm& comm, const Schedule& schedule) : comm_(comm), schedule_(schedule) {}

  std::size_t done() const { return done_; }
  bool settled() const { return lost_ == 0 && done_ >= schedule_.steps.size(); }

  bool go_on(std::size_t lost_here, std::size_t tried_here) {
    // Rank 0 cannot lose to another.
    const auto [lost, tried] = sum_each(comm_, lost_here, comm_.rank() == 0 ? 0 : tried_here);
    const std::uint64_t lost_before = std::exchange(lost_, lost);
    if (++done_ < schedule_.steps.size()) return !is_futile(tried);
    // Chains of conflicts are quicker in order, so a repair must settle half of its losers.
    return lost_ > 0 && !schedule_.repair_in_order &&
           (done_ == schedule_.steps.size() || 2 * lost_ <= lost_before);
  }

 private:
  // Ranks whose shards are alike and densely joined choose the same colors step after step. The losers' stale
  // colors then push everyone up, and taking turns is no slower than doing two thirds of the work over.
  bool is_futile(std::uint64_t tried) const {
    return schedule_.may_give_up && static_cast<int>(done_) - 1 + comm_.size() <= kRoundBudget &&
           3 * lost_ > 2 * tried;
  }

  Comm& comm_;
  const Schedule& schedule_;
  std::size_t done_ = 0;
  std::uint64_t lost_ = 0;
};

// Phase 3 as published, for the losers and for any steps that are left.
void finish_in_order(Comm& comm, const Shard& shard, const Schedule& schedule, std::size_t steps_done,
                     Kernel& kernel, Vertices losers) {
  const bool cut_short = steps_done < schedule.steps.size();
  const Vertex reached = cut_short ? shard.first + schedule.steps[steps_done - 1] : shard.last;
  // Even a few early winners would spoil the pattern.
  if (cut_short && kernel.can_start_over()) losers = run_of(shard.first, reached);
  kernel.uncolor(losers);
  kernel.exchange(Changed::only(losers));
  color_in_order(comm, kernel, concatenate<Vertex>({std::move(losers), run_of(reached, shard.last)}));
}

}  // namespace

void color_speculatively(Comm& comm, const Shard& shard, const Schedule& schedule, Kernel& kernel) {
  Rounds rounds(comm, schedule);
  Vertices losers;
  for (;;) {
    // Phase 1: color the next blocks, if any are left.
    const Batch batch = color_blocks(shard, schedule, rounds.done(), kernel, std::move(losers));
    kernel.exchange(batch.changed(), [&] { kernel.color(batch.held_back); });

    // Phase 2: find the conflicts.
    losers = kernel.find_conflicts(batch.changed());
    if (!rounds.go_on(losers.size(), batch.size())) break;

    // Phase 3: repair them, which is speculative too.
    kernel.uncolor(losers);
    kernel.color(losers);
  }
  if (!rounds.settled()) finish_in_order(comm, shard, schedule, rounds.done(), kernel, std::move(losers));
}

void color_in_order(Comm& comm, Kernel& kernel, Vertices pending, std::span<const std::uint64_t> keys) {
  std::size_t waiting = pending.size();
  kernel.enqueue(std::move(pending), keys);
  for (;;) {
    const Vertices colored = kernel.color_ready();
    // A round that colors nothing would repeat for ever. The check then says what is left.
    const auto [left, done] = sum_each(comm, waiting -= colored.size(), colored.size());
    if (left == 0 || done == 0) return;
    kernel.exchange(Changed::only(colored));
  }
}

void color_rank_by_rank(Comm& comm, const Shard& shard, Kernel& kernel) {
  for (int turn = 0; turn < comm.size(); ++turn) {
    const bool mine = turn == comm.rank();
    if (mine) kernel.color_exactly(shard.first, shard.last);
    if (turn + 1 < comm.size()) kernel.exchange(mine ? Changed::all(shard) : Changed{});
  }
}

}  // namespace motley
