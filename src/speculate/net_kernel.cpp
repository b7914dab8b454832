// The kernel for distance 2, columns and rows. Threads see each other's colors in the nets at once, so only
// ranks leave conflicts.
#include "kernel/net_masks.hpp"
#include "speculate/kernel.hpp"
#include "speculate/net_queues.hpp"

namespace motley {
namespace {

using Access = NetMasks::Access;
using Walk = NetMasks::Walk;

class NetKernel final : public Kernel {
 public:
  NetKernel(Comm& comm, const Task& task, bool closed, const Workers& workers, Coloring& coloring)
      : Kernel(comm, task.shard, coloring),
        task_(task),
        workers_(workers),
        colors_(coloring.colors),
        masks_(task, closed, workers.scattered, coloring.colors) {}

  void color(std::span<const Vertex> vertices) override { deal({vertices.data(), vertices.size()}); }
  void color_dealt(Vertex begin, Vertex end) override;
  Changed color_long_blocks(const LongBlocks& blocks) override;
  std::vector<Vertex> find_conflicts(const Changed& changed) override;

  // No two share a net, so each thread has its vertices' masks to itself.
  void color_independent(std::span<const Vertex> vertices) override {
    color_chunks({vertices.data(), vertices.size()}, kListGrain, workers_.threads, Access::exclusive);
  }
  void color_exactly(Vertex begin, Vertex end) override { color_alone({nullptr, end - begin, begin}); }
  void enqueue(std::vector<Vertex> pending, std::span<const std::uint64_t> keys) override {
    queues_.emplace(task_, masks_, colors_, pending, keys);
  }
  std::vector<Vertex> color_ready() override {
    std::vector<Vertex> ready = queues_->take_ready();
    color_alone({ready.data(), ready.size()});
    return ready;
  }
  bool can_start_over() const override { return false; }

 private:
  void ghosts_changed(const Received& received) override {
    const std::vector<Vertex> ghosts = received.ghosts();
    masks_.enter(ghosts);
    if (queues_) queues_->leave(ghosts);
  }
  void deal(Walk walk);
  void color_alone(Walk walk) { color_chunks(walk, walk.count + 1, 1, Access::exclusive); }
  void color_chunks(Walk walk, std::size_t chunk, int threads, Access access);

  const Task& task_;
  Workers workers_;
  Colors& colors_;
  NetMasks masks_;
  std::optional<NetQueues> queues_;
};

void NetKernel::color_chunks(Walk walk, std::size_t chunk, int threads, Access access) {
  std::vector<std::vector<Vertex>> left(divide_up(walk.count, chunk));
  std::atomic<std::uint64_t> conflicts = 0;
  const auto run = [&](const auto& color) {
    const auto count = [&](std::size_t index) {
      if (const std::uint64_t lost = color(index); lost > 0) conflicts += lost;
    };
    coloring_.count_team(for_tasks(left.size(), count, threads));
  };
  run([&](std::size_t index) {
    const std::size_t at = index * chunk;
    const Walk part{walk.listed == nullptr ? nullptr : walk.listed + at, std::min(chunk, walk.count - at),
                    walk[at]};
    return masks_.color_in_planes(part, access, {}, left[index]);
  });
  std::erase_if(left, [](const std::vector<Vertex>& vertices) { return vertices.empty(); });
  if (!left.empty()) {
    masks_.open_tails();
    run([&](std::size_t index) { return masks_.color_in_tails(left[index], access); });
  }
  coloring_.conflicts += conflicts;
}

void NetKernel::deal(Walk walk) {
  // Each thread gets some 64 chunks, to finish together, and none so long that it runs far ahead of the
  // order.
  constexpr std::size_t kChunksPerThread = 64;
  constexpr std::size_t kMostInChunk = 1024;
  const bool chosen = workers_.chunk > 0;
  const std::uint64_t work = walk.count * (shard_.entries() / (shard_.size + 1) + 1);
  const int threads = chosen ? workers_.threads : std::min(workers_.threads, threads_for(work));
  // Where a few nets hold most vertices, threads would only queue for those.
  if (threads == 1 || (!chosen && (threads < kFewestSharing || masks_.skewed()))) return color_alone(walk);
  const std::size_t chunk =
      chosen ? workers_.chunk
             : std::clamp<std::size_t>(walk.count / threads / kChunksPerThread, 1, kMostInChunk);
  color_chunks(walk, chunk, threads, Access::shared);
}

// The planes need only a vertex's own list, and the tails any.
void NetKernel::color_dealt(Vertex begin, Vertex end) {
  if (!workers_.before_run) return deal({nullptr, end - begin, begin});
  constexpr Vertex kRun = 4096;
  std::vector<Vertex> left;
  for (Vertex count = 0; begin < end; begin += count) {
    count = std::min(kRun, end - begin);
    workers_.before_run(colors_, begin, begin + count);
    masks_.color_in_planes({nullptr, count, begin}, Access::exclusive, {}, left);
  }
  workers_.before_run(colors_, end, end);
  color(left);
}

// Each thread has a block's nets to itself, and so needs no atomics. First fit needs more colors where it
// runs into colored vertices, so blocks go in pairs: the seam between the two is colored first, and both walk
// away from it. The seams between pairs come last. The cuts are this rank's own.
Changed NetKernel::color_long_blocks(const LongBlocks& plan) {
  struct Seam {
    Vertex begin;
    Vertex cut;
    Vertex end;
  };
  const std::size_t blocks = plan.cuts.size();
  const auto reach = static_cast<Vertex>(plan.reach);
  std::vector<Seam> seams(blocks + 1, {shard_.first, 0, shard_.first});
  seams.back() = {shard_.last, shard_.size, shard_.last};
  for (std::size_t b = 1; b < blocks; ++b) {
    const Vertex corner = shard_.local_bound(plan.cuts[b]);
    seams[b] = {corner, corner + reach, corner + 2 * reach};
  }
  const auto middle = [&](std::size_t b) { return std::midpoint(seams[b].end, seams[b + 1].begin); };
  const auto goes_up = [&](std::size_t b) { return (blocks - b) % 2 == 1; };
  std::vector<std::vector<Vertex>> left(2 * blocks);
  // The nets of a matrix lie beside its vertices in proportion.
  const auto net_at = [&](Vertex v) {
    if (task_.members == nullptr) return v;
    return v >= shard_.last ? kNoVertex : static_cast<Vertex>(Offset{v} * task_.members->size / shard_.size);
  };
  const auto color_within = [&](Walk walk, Vertex low, Vertex high, std::vector<Vertex>& out) {
    masks_.color_in_planes(walk, Access::exclusive, {net_at(low), net_at(high)}, out);
  };
  const auto color_seams = [&](bool inside_pairs) {
    for_tasks(blocks - 1, [&](std::size_t below) {
      const Seam& seam = seams[below + 1];
      if (goes_up(below + 1) != inside_pairs) return;
      color_within({nullptr, seam.end - seam.begin, seam.begin}, middle(below), middle(below + 1),
                   left[blocks + below]);
    });
  };
  color_seams(true);
  coloring_.count_team(for_tasks(blocks, [&](std::size_t b) {
    const Vertex first = seams[b].end;
    const Vertex last = seams[b + 1].begin;
    color_within({nullptr, last - first, goes_up(b) ? first : last - 1, goes_up(b)}, seams[b].cut,
                 seams[b + 1].cut, left[b]);
  }));
  color_seams(false);
  color(concatenate(std::move(left)));
  return Changed::all(shard_);
}

// Net by net, so that a dense row is read once and not once for each member.
std::vector<Vertex> NetKernel::find_conflicts(const Changed& changed) {
  if (shard_.links.empty() || shard_.first == 0) return {};
  const std::vector<Vertex>& boundary = shard_.boundary;
  std::vector<Vertex> vertices(std::lower_bound(boundary.begin(), boundary.end(), changed.first),
                               std::lower_bound(boundary.begin(), boundary.end(), changed.last));
  vertices.insert(vertices.end(), changed.others.begin(), changed.others.end());
  if (vertices.empty()) return {};
  constexpr std::uint8_t kAsked = 1;
  constexpr std::uint8_t kBeaten = 2;
  auto touched = Buffer<std::uint8_t>::zeroed(shard_.size);
  auto state = Buffer<std::uint8_t>::zeroed(shard_.size);
  for_each_index(0, vertices.size(), [&](std::size_t i) {
    if (!task_.needs_color(vertices[i])) return;
    state[vertices[i]] = kAsked;
    masks_.for_each_net(vertices[i], [&](Vertex net) { store_relaxed(touched[net], 1); });
  });
  const Code most = colors_.most(0, shard_.size);
  colors_.visit([&](const auto* codes) {
    for_blocks(0, shard_.size, [&](Vertex begin, Vertex end) {
      std::vector<Vertex> seen_in(std::size_t{most} + 1, kNoVertex);
      for (Vertex net = begin; net < end; ++net) {
        if (touched[net] == 0) continue;
        masks_.for_each_member(net, [&](Vertex u) {
          if (u < shard_.first) seen_in[codes[u]] = net;
        });
        masks_.for_each_member(net, [&](Vertex u) {
          if (load_relaxed(state[u]) == kAsked && seen_in[codes[u]] == net) store_relaxed(state[u], kBeaten);
        });
      }
    });
  });
  std::erase_if(vertices, [&](Vertex v) { return state[v] != kBeaten; });
  return ascending(vertices, shard_.size);
}

}  // namespace

std::unique_ptr<Kernel> make_open_net_kernel(Comm& comm, const Task& task, const Workers& workers,
                                             Coloring& coloring) {
  return std::make_unique<NetKernel>(comm, task, false, workers, coloring);
}

std::unique_ptr<Kernel> make_closed_net_kernel(Comm& comm, const Task& task, const Workers& workers,
                                               Coloring& coloring) {
  return std::make_unique<NetKernel>(comm, task, true, workers, coloring);
}

}  // namespace motley
