// The kernel for distance 2, columns and rows. Threads see each other's colors in the nets at once, so only
// ranks leave conflicts.
#include "kernel/net_masks.hpp"
#include "speculate/kernel.hpp"

namespace motley {
namespace {

using Access = NetMasks::Access;
using Walk = NetMasks::Walk;

// Atomic claims and the cache lines that they pass around cost about this many times one thread's plain work.
// Where a few nets hold most vertices, threads would only queue for those.
constexpr int kFewestSharing = 4;

class NetKernel final : public Kernel {
 public:
  NetKernel(Comm& comm, const Task& task, bool closed, const Workers& workers, Coloring& coloring)
      : Kernel(comm, task.shard, coloring),
        task_(task),
        workers_(workers),
        colors_(coloring.colors),
        masks_(task, closed, coloring.colors) {}

  void color(std::span<const Vertex> vertices) override { deal({vertices.data(), vertices.size()}); }
  void color_dealt(Vertex begin, Vertex end) override { deal({nullptr, end - begin, begin}); }
  Changed color_long_blocks(const LongBlocks& blocks) override;
  std::vector<Vertex> find_conflicts(const Changed& changed) override;

  // No two share a net, so each thread has its vertices' masks to itself.
  void color_independent(std::span<const Vertex> vertices) override {
    const auto run = [&](std::size_t begin, std::size_t end) {
      masks_.color({vertices.data() + begin, end - begin}, Access::exclusive);
    };
    coloring_.count_team(for_blocks(0, vertices.size(), run, kListGrain));
  }
  void color_exactly(Vertex begin, Vertex end) override {
    masks_.color({nullptr, end - begin, begin}, Access::exclusive);
  }
  std::vector<Vertex> color_ready(std::vector<Vertex> pending, std::span<const std::uint64_t> keys) override;
  bool can_start_over() const override { return false; }

 private:
  void ghosts_changed(const Received& received) override { masks_.enter(received.ghosts()); }
  void deal(Walk walk);

  const Task& task_;
  Workers workers_;
  Colors& colors_;
  NetMasks masks_;
};

void NetKernel::deal(Walk walk) {
  // Each thread gets some 64 chunks, to finish together, and none so long that it runs far ahead of the
  // order.
  constexpr std::size_t kChunksPerThread = 64;
  constexpr std::size_t kMostInChunk = 1024;
  const bool chosen = workers_.chunk > 0;
  const std::uint64_t work = walk.count * (shard_.entries() / (shard_.size + 1) + 1);
  const int threads = chosen ? workers_.threads : std::min(workers_.threads, threads_for(work));
  if (threads == 1 || (!chosen && (threads < kFewestSharing || masks_.skewed()))) {
    masks_.color(walk, Access::exclusive);
    return;
  }
  const std::size_t chunk =
      chosen ? workers_.chunk
             : std::clamp<std::size_t>(walk.count / threads / kChunksPerThread, 1, kMostInChunk);
  std::atomic<std::uint64_t> conflicts = 0;
  const auto color_chunk = [&](std::size_t index) {
    const std::size_t at = index * chunk;
    const Walk part{walk.listed == nullptr ? nullptr : walk.listed + at, std::min(chunk, walk.count - at),
                    walk[at]};
    if (const std::uint64_t lost = masks_.color(part, Access::shared); lost > 0) conflicts += lost;
  };
  coloring_.count_team(for_tasks(divide_up(walk.count, chunk), color_chunk, threads));
  coloring_.conflicts += conflicts;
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
  const auto color_seams = [&](bool inside_pairs) {
    for_tasks(blocks - 1, [&](std::size_t below) {
      const Seam& seam = seams[below + 1];
      if (goes_up(below + 1) != inside_pairs) return;
      left[blocks + below] =
          masks_.color_within({nullptr, seam.end - seam.begin, seam.begin}, middle(below), middle(below + 1));
    });
  };
  color_seams(true);
  coloring_.count_team(for_tasks(blocks, [&](std::size_t b) {
    const Vertex first = seams[b].end;
    const Vertex last = seams[b + 1].begin;
    left[b] = masks_.color_within({nullptr, last - first, goes_up(b) ? first : last - 1, goes_up(b)},
                                  seams[b].cut, seams[b + 1].cut);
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

// Each net remembers its first member that must wait; all members after that one must too.
std::vector<Vertex> NetKernel::color_ready(std::vector<Vertex> pending, std::span<const std::uint64_t> keys) {
  if (pending.empty()) return pending;
  const auto precedes = [=](Vertex u, Vertex v) {
    return keys.empty() || keys[u] == keys[v] ? u < v : keys[u] > keys[v];
  };
  std::vector<Vertex> first_waiting(shard_.size, kNoVertex);
  const auto hold_up = [&](Vertex v) {
    masks_.for_each_net(v, [&](Vertex net) {
      if (first_waiting[net] == kNoVertex || precedes(v, first_waiting[net])) first_waiting[net] = v;
    });
  };
  colors_.visit([&](const auto* codes) {
    for (const Link& link : shard_.links) {
      for (Vertex ghost = link.first; ghost < link.last; ++ghost) {
        if (codes[ghost] == 0 && task_.needs_color(ghost)) hold_up(ghost);
      }
    }
  });
  std::vector<Vertex> ready;
  std::vector<Vertex> waiting;
  for (const Vertex v : pending) {
    if (!task_.needs_color(v)) continue;
    bool waits = false;
    masks_.for_each_net(v, [&](Vertex net) {
      waits = waits || (first_waiting[net] != kNoVertex && precedes(first_waiting[net], v));
    });
    if (waits) hold_up(v);
    (waits ? waiting : ready).push_back(v);
  }
  masks_.color({ready.data(), ready.size()}, Access::exclusive);
  return waiting;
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
