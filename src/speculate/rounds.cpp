#include "speculate/rounds.hpp"

#include <bit>
#include <numeric>

#include "base/parallel.hpp"

namespace motley {
namespace {

// The repair takes at most a round for each rank and one more; the steps may have the rest of 30.
constexpr int kRoundBudget = 29;
constexpr int kFewestSteps = 8;
constexpr int kMostSteps = 20;

// Speculation goes on while each round settles at least half of the losers.
constexpr std::uint64_t kLeastProgress = 2;

// Interior vertices among this many at the end of a step are colored while its messages are under way.
constexpr std::size_t kHeldBack = 4096;

std::span<const Vertex> between(std::span<const Vertex> ascending, Vertex first, Vertex last) {
  return {std::lower_bound(ascending.begin(), ascending.end(), first),
          std::lower_bound(ascending.begin(), ascending.end(), last)};
}

}  // namespace

bool Rounds::needs_steps() const { return 4 * comm_.sum(shard_.boundary.size()) > shard_.global_vertices(); }

int Rounds::steps() const {
  return needs_steps() ? std::clamp(kRoundBudget - comm_.size(), kFewestSteps, kMostSteps) : 1;
}

// Ranks whose shards are alike and densely joined choose the same colors step after step. The losers' stale
// colors then push everyone up, and taking turns is no slower than doing the work over.
bool Rounds::is_futile(int step, std::size_t lost, std::size_t tried) const {
  if (step + comm_.size() > kRoundBudget) return false;
  std::array<std::uint64_t, 2> sums{lost, comm_.rank() == 0 ? 0 : tried};  // rank 0 cannot lose
  comm_.reduce(sums, Reduction::sum);
  return 3 * sums[0] > 2 * sums[1];
}

void Rounds::exchange(const Changed& changed, const std::function<void()>& meanwhile) {
  painter_.ghosts_changed(update_ghosts(comm_, shard_, coloring_.colors, changed, meanwhile));
  if (!comm_.alone()) ++coloring_.rounds;
}

void Rounds::uncolor(std::span<const Vertex> losers) {
  coloring_.colors.uncolor(losers);
  coloring_.conflicts += losers.size();
}

void Rounds::paint_and_exchange(std::span<const Vertex> vertices, const Changed& changed) {
  const std::size_t held = std::min(vertices.size() / 4, kHeldBack);
  coloring_.conflicts += painter_.paint(vertices.first(vertices.size() - held));
  std::vector<Vertex> boundary;
  std::vector<Vertex> interior;
  for (const Vertex v : vertices.last(held)) {
    (painter_.on_boundary(v) ? boundary : interior).push_back(v);
  }
  coloring_.conflicts += painter_.paint(boundary);
  exchange(changed, [&] { coloring_.conflicts += painter_.paint(interior); });
}

void Rounds::color_naturally(const std::function<std::uint64_t(Vertex)>& color_bulk) {
  const int count = steps();
  const Vertex left = comm_.alone() ? 0
                      : count > 1   ? shard_.owned()
                                    : std::min<Vertex>(shard_.owned() / 16, kHeldBack);
  if (count == 1) coloring_.conflicts += color_bulk(shard_.last - left);
  if (!comm_.alone()) color_in_steps(shard_.last - left, count);
}

// The owned vertices below `from` are colored but unsent.
void Rounds::color_in_steps(Vertex from, int steps) {
  std::vector<Vertex> losers;
  std::vector<Vertex> work;
  Vertex unsent = shard_.first;
  for (int step = 0; step < steps; ++step) {
    const auto begin = from + static_cast<Vertex>(even_cut(shard_.last - from, steps, step));
    const auto end = from + static_cast<Vertex>(even_cut(shard_.last - from, steps, step + 1));
    uncolor(losers);
    work = losers;
    work.resize(losers.size() + (end - begin));
    std::iota(work.begin() + std::ssize(losers), work.end(), begin);
    paint_and_exchange(work, {unsent, end, losers});
    losers = concatenate<Vertex>({painter_.beaten_by_ghosts(losers),
                                  painter_.beaten_by_ghosts(between(shard_.boundary, unsent, end))});
    unsent = end;
    if (step + 1 < steps && is_futile(step, losers.size(), work.size())) {
      std::vector<Vertex> all(shard_.owned());
      std::iota(all.begin(), all.end(), shard_.first);
      // Even a few early winners would spoil the pattern, so start over where colors can be taken back.
      if (painter_.can_start_over()) losers.assign(all.begin(), all.begin() + (end - shard_.first));
      return repair_in_order(std::move(losers), std::span(all).subspan(end - shard_.first));
    }
  }
  repair(std::move(losers));
}

void Rounds::color_sequence(std::span<const Vertex> sequence) {
  if (comm_.alone()) {
    // A loser repaired after all the others finds the low colors taken, which costs most for the hubs that
    // lead a degree order. So each slice, an eighth of what went before, is repaired before the next.
    for (std::size_t done = 0; done < sequence.size();) {
      const auto slice = sequence.subspan(done, std::min(done / 8 + 1, sequence.size() - done));
      coloring_.conflicts += painter_.paint(slice);
      done += slice.size();
    }
    return;
  }
  const int steps = this->steps();
  if (steps == 1) {
    paint_and_exchange(sequence, {shard_.first, shard_.last});
    return repair(painter_.beaten_by_ghosts(shard_.boundary));
  }
  // For the same reason, the first steps are the shortest.
  const auto cut = [&](std::uint64_t step) {
    return sequence.begin() +
           even_cut(sequence.size(), std::uint64_t{1} * steps * steps * steps, step * step * step);
  };
  std::vector<Vertex> work;
  for (int step = 0; step < steps; ++step) {
    uncolor(work);
    work.insert(work.end(), cut(step), cut(step + 1));
    paint_and_exchange(work, {0, 0, ascending(work, shard_.size)});
    work = painter_.beaten_by_ghosts(work);
  }
  repair(ascending(work, shard_.size));
}

void Rounds::repair(std::vector<Vertex> losers) {
  for (std::uint64_t count = comm_.sum(losers.size()); count > 0;) {
    uncolor(losers);
    coloring_.conflicts += painter_.paint(losers);
    exchange({0, 0, losers});
    losers = painter_.beaten_by_ghosts(losers);
    const std::uint64_t before = std::exchange(count, comm_.sum(losers.size()));
    if (count * kLeastProgress > before) return repair_in_order(std::move(losers));
  }
}

// The paper's phase 3. The exchange tells the neighbors which vertices to wait for.
void Rounds::repair_in_order(std::vector<Vertex> losers, std::span<const Vertex> uncolored) {
  if (!comm_.any(!losers.empty())) return;
  uncolor(losers);
  exchange({0, 0, losers});
  losers.insert(losers.end(), uncolored.begin(), uncolored.end());
  color_in_order(std::move(losers));
}

void Rounds::color_in_order(std::vector<Vertex> pending) {
  for (;;) {
    std::vector<Vertex> tried = pending;
    pending = painter_.paint_ready(std::move(pending));
    if (!comm_.any(!pending.empty())) return;
    coloring_.colors.visit(
        [&](const auto* codes) { std::erase_if(tried, [=](Vertex v) { return codes[v] == 0; }); });
    exchange({0, 0, ascending(tried, shard_.size)});
  }
}

}  // namespace motley
