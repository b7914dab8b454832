#include "color/net_painter.hpp"

namespace motley {
namespace {

using Access = NetMasks::Access;

// The vertices of a block whose nets have no member in another.
struct Core {
  Vertex begin;
  Vertex end;
};

std::vector<Core> find_cores(const Task& task, std::span<const Vertex> cuts) {
  const auto block_of = [&](Vertex v) {
    return static_cast<std::size_t>(std::upper_bound(cuts.begin() + 1, cuts.end() - 1, v) - cuts.begin() - 1);
  };
  std::vector<Core> whole(cuts.size() - 1);
  for (std::size_t b = 0; b < whole.size(); ++b) whole[b] = {cuts[b], cuts[b + 1]};
  const auto narrow = [&](Vertex begin, Vertex end) {
    std::vector<Core> cores = whole;
    std::size_t b = block_of(begin);
    for (Vertex net = begin; net < end; ++net) {
      const std::span<const Vertex> members = task.shard.neighbors(net);
      if (members.empty() || (task.sides && task.needs_color(net))) continue;
      const Vertex low = task.sides ? members.front() : std::min(members.front(), net);
      const Vertex high = task.sides ? members.back() : std::max(members.back(), net);
      if (low >= cuts[b] && high < cuts[b + 1]) continue;
      b = block_of(high);
      const std::size_t lowest = block_of(low);
      for (std::size_t crossed = lowest; crossed < b; ++crossed) {
        cores[crossed].end = std::min(cores[crossed].end, low);
        cores[crossed + 1].begin = std::max(cores[crossed + 1].begin, high + 1);
      }
    }
    return cores;
  };
  std::vector<Core> cores = whole;
  for (const std::vector<Core>& part : map_blocks(0, task.shard.size, narrow)) {
    for (std::size_t b = 0; b < cores.size(); ++b) {
      cores[b] = {std::max(cores[b].begin, part[b].begin), std::min(cores[b].end, part[b].end)};
    }
  }
  for (std::size_t b = 0; b < cores.size(); ++b) {
    if (cores[b].begin >= cores[b].end) cores[b] = {cuts[b], cuts[b]};
  }
  return cores;
}

}  // namespace

template <class VertexAt>
std::uint64_t NetPainter::deal(std::size_t count, const VertexAt& vertex_at) {
  const std::uint64_t work = count * (shard_.entries() / (shard_.size + 1) + 1);
  const int threads = serial_ ? 1 : chunk_ > 0 ? thread_count() : threads_for(work);
  if (threads == 1) return masks_.color<Access::exclusive>(count, vertex_at, true);
  const std::size_t chunk = chunk_ > 0 ? chunk_ : std::clamp<std::size_t>(count / threads / 64, 1, 1024);
  std::atomic<std::size_t> next = 0;
  std::atomic<std::uint64_t> conflicts = 0;
  on_threads(threads, [&](int, int) {
    std::uint64_t mine = 0;
    for (std::size_t at; (at = next.fetch_add(chunk, std::memory_order_relaxed)) < count;) {
      mine += masks_.color<Access::shared>(
          std::min(chunk, count - at), [&vertex_at, at](std::size_t i) { return vertex_at(at + i); }, true);
    }
    conflicts += mine;
  });
  return conflicts;
}

std::uint64_t NetPainter::paint(std::span<const Vertex> vertices) {
  return deal(vertices.size(), [vertices](std::size_t i) { return vertices[i]; });
}

std::uint64_t NetPainter::paint_dealt(Vertex begin, Vertex end) {
  return deal(end - begin, [begin](std::size_t i) { return begin + static_cast<Vertex>(i); });
}

// First fit needs more colors where it runs into colored vertices. So blocks go in pairs, back to back: the
// upper one colors its lower edge, then it goes on upward while the lower one goes downward.
std::uint64_t NetPainter::paint_blocks(std::span<const Vertex> cuts) {
  const std::size_t blocks = cuts.size() - 1;
  const std::vector<Core> cores =
      blocks == 1 ? std::vector<Core>{{cuts[0], cuts[1]}} : find_cores(task_, cuts);
  std::atomic<std::uint64_t> conflicts = 0;
  const auto paint_run = [&](Vertex begin, Vertex end, bool upward, Access access) {
    const auto vertex_at = [start = upward ? begin : end - 1, step = upward ? Vertex{1} : ~Vertex{0}](
                               std::size_t i) { return start + step * static_cast<Vertex>(i); };
    conflicts += access == Access::shared ? masks_.color<Access::shared>(end - begin, vertex_at, false)
                                          : masks_.color<Access::exclusive>(end - begin, vertex_at, false);
  };
  const auto goes_up = [&](std::size_t b) { return (blocks - b) % 2 == 1; };
  for_tasks(blocks, [&](std::size_t b) {
    if (goes_up(b)) paint_run(cuts[b], cores[b].begin, true, Access::shared);
  });
  for_tasks(blocks, [&](std::size_t b) {
    if (!goes_up(b)) paint_run(cores[b].end, cuts[b + 1], false, Access::shared);
    paint_run(cores[b].begin, cores[b].end, goes_up(b), Access::exclusive);
    if (goes_up(b)) paint_run(cores[b].end, cuts[b + 1], true, Access::shared);
    if (!goes_up(b)) paint_run(cuts[b], cores[b].begin, false, Access::shared);
  });
  return conflicts;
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
    bool waits = false;
    masks_.for_each_net(v, [&](Vertex net) {
      waits = waits || (first_waiting[net] != kNoVertex && precedes(first_waiting[net], v));
    });
    if (waits) hold_up(v);
    (waits ? waiting : ready).push_back(v);
  }
  masks_.color<Access::exclusive>(
      ready.size(), [&ready](std::size_t i) { return ready[i]; }, true);
  return waiting;
}

}  // namespace motley
