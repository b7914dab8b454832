#include "schedule/team.hpp"

namespace motley {
namespace {

// A vertex and its entries, on average. A degree order begins with hubs, so the shard's mean would not do.
std::uint64_t mean_work(const Shard& shard, Run run) {
  constexpr std::size_t kSamples = 32;
  std::uint64_t work = 0;
  for (std::size_t i = 0; i < kSamples; ++i) work += shard.length(run[even_cut(run.size(), kSamples, i)]);
  return work / kSamples + 1;
}

}  // namespace

void Team::deal(std::size_t tasks, int most_threads, bool by_id, const Work& work) {
  if (tasks == 0) return;
  std::vector<Leftovers> leftovers(std::min<std::size_t>(most_threads, tasks));
  const auto count = static_cast<int>(leftovers.size());
  Dealer dealer(count);
  kernel.coloring.count_team(on_threads(count, [&](int thread, int team) {
    for (std::size_t task = thread; task < tasks; task = dealer.next(thread, team))
      work(task, leftovers[thread]);
  }));
  std::vector<Vertex> unfinished;
  for (const Leftovers& left : leftovers) {
    suspects.insert(suspects.end(), left.suspects.begin(), left.suspects.end());
    unfinished.insert(unfinished.end(), left.unfinished.begin(), left.unfinished.end());
    kernel.coloring.conflicts += left.clashes;
  }
  if (!unfinished.empty()) kernel.finish(by_id ? ascending(unfinished, kernel.shard.size) : unfinished);
}

void Team::color_alone(Run run) {
  deal(1, 1, false, [&](std::size_t, Leftovers& left) { kernel.color(run, Access::exclusive, left); });
}

void Team::color_in_chunks(Run run) {
  if (run.size() == 0) return;
  const std::uint64_t work = mean_work(kernel.shard, run);
  const int sharing = has_users_chunk() ? threads : std::min(threads, threads_for(work * run.size()));
  if (sharing < (has_users_chunk() ? 2 : kernel.traits().fewest_sharing)) return color_alone(run);
  const std::size_t chunk =
      has_users_chunk() ? chunk_ : std::clamp<std::size_t>(kWorkInChunk / work, 1, kLongestChunk);
  deal(divide_up(run.size(), chunk), sharing, run.is_range(), [&](std::size_t i, Leftovers& left) {
    kernel.color(run.part(i * chunk, (i + 1) * chunk), Access::shared, left);
  });
}

void Team::color_independent(std::span<const Vertex> vertices) {
  const Blocks<std::size_t> blocks(0, vertices.size(), kListGrain);
  deal(blocks.count(), threads, false, [&](std::size_t b, Leftovers& left) {
    kernel.color(Run(vertices).part(blocks.start(b), blocks.start(b + 1)), Access::exclusive, left);
  });
}

}  // namespace motley
