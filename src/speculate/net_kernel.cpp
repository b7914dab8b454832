#include "speculate/net_kernel.hpp"

#include "speculate/locality.hpp"

namespace motley {
namespace {

using Access = NetMasks::Access;

using Walk = NetMasks::Walk;

// Atomic claims and the cache lines that they pass around cost about this many times one thread's plain work.
// Where a few nets hold most vertices, threads would only queue for those.
constexpr int kFewestSharing = 4;

}  // namespace

std::uint64_t NetPainter::deal(Walk walk) {
  const std::uint64_t work = walk.count * (shard_.entries() / (shard_.size + 1) + 1);
  const int threads = serial_ ? 1 : chunk_ > 0 ? thread_count() : threads_for(work);
  if (threads == 1 || (chunk_ == 0 && (threads < kFewestSharing || masks_.skewed())))
    return masks_.color(walk, Access::exclusive);
  const std::size_t chunk = chunk_ > 0 ? chunk_ : std::clamp<std::size_t>(walk.count / threads / 64, 1, 1024);
  std::atomic<std::size_t> next = 0;
  std::atomic<std::uint64_t> conflicts = 0;
  on_threads(threads, [&](int, int) {
    std::uint64_t mine = 0;
    for (std::size_t at; (at = next.fetch_add(chunk, std::memory_order_relaxed)) < walk.count;) {
      const Walk part{walk.listed == nullptr ? nullptr : walk.listed + at, std::min(chunk, walk.count - at),
                      walk[at]};
      mine += masks_.color(part, Access::shared);
    }
    conflicts += mine;
  });
  return conflicts;
}

// Each thread has a block's nets to itself, and so needs no atomics. First fit needs more colors where it
// runs into colored vertices, so blocks go in pairs: the seam between the two is colored first, and both walk
// away from it. The seams between pairs come last.
std::uint64_t NetPainter::paint_blocks(Vertex begin, Vertex end, std::size_t blocks, Vertex reach) {
  struct Seam {
    Vertex begin;
    Vertex cut;
    Vertex end;
  };
  std::vector<Seam> seams(blocks + 1, {begin, 0, begin});
  seams.back() = {end, shard_.size, end};
  const auto middle = [&](std::size_t b) {
    return begin + static_cast<Vertex>(even_cut(end - begin, 2 * blocks, 2 * b + 1));
  };
  const auto goes_up = [&](std::size_t b) { return (blocks - b) % 2 == 1; };
  std::vector<std::vector<Vertex>> left(2 * blocks);
  const auto paint_seams = [&](bool inside_pairs) {
    for_tasks(blocks - 1, [&](std::size_t below) {
      Seam& seam = seams[below + 1];
      if (inside_pairs) {
        const Vertex from =
            begin + static_cast<Vertex>(even_cut(end - begin, blocks, below + 1)) - 3 * reach / 2;
        const Vertex corner = find_corner(shard_, from, from + reach).vertex;
        seam = {corner, corner + reach, corner + 2 * reach};
      }
      if (goes_up(below + 1) != inside_pairs) return;
      left[blocks + below] =
          masks_.color_within({nullptr, seam.end - seam.begin, seam.begin}, middle(below), middle(below + 1));
    });
  };
  paint_seams(true);
  for_tasks(blocks, [&](std::size_t b) {
    const Vertex first = seams[b].end;
    const Vertex last = seams[b + 1].begin;
    left[b] = masks_.color_within({nullptr, last - first, goes_up(b) ? first : last - 1, goes_up(b)},
                                  seams[b].cut, seams[b + 1].cut);
  });
  paint_seams(false);
  return paint(concatenate(std::move(left)));
}

// Net by net, so that a dense row is read once and not once for each member.
std::vector<Vertex> NetPainter::beaten_by_ghosts(std::span<const Vertex> vertices) {
  if (shard_.first == 0 || vertices.empty()) return {};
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
  return collect<Vertex>(0, vertices.size(), [&](std::size_t i, std::vector<Vertex>& out) {
    if (state[vertices[i]] == kBeaten) out.push_back(vertices[i]);
  });
}

// Each net remembers its first member that must wait; all members after that one must too.
std::vector<Vertex> NetPainter::paint_ready(std::vector<Vertex> pending) {
  if (pending.empty()) return pending;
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

}  // namespace motley
