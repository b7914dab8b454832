#include "verify/verify.hpp"

#include "shard/halo.hpp"
#include "verify/screen.hpp"

namespace motley {
namespace {

// As many as a message can name.
constexpr std::size_t kFaultsNamed = 5;

void keep_first(std::vector<Fault>& faults) {
  std::sort(faults.begin(), faults.end());
  faults.erase(std::unique(faults.begin(), faults.end()), faults.end());
  faults.resize(std::min(faults.size(), kFaultsNamed));
}

void note(const Shard& shard, Vertex v, Vertex u, Code code, Verdict& verdict) {
  constexpr std::size_t kHeld = 1024;  // so that sorting them is rare
  const GlobalId a = shard.input_id(v);
  const GlobalId b = shard.input_id(u);
  ++verdict.faults;
  verdict.first_faults.push_back({std::min(a, b), std::max(a, b), code - 1});
  if (verdict.first_faults.size() == kHeld) keep_first(verdict.first_faults);
}

// Adds up what inspect(begin, end, verdict) finds in blocks of the owned vertices, over all ranks.
template <class Inspect>
Verdict judge(Comm& comm, const Shard& shard, const Inspect& inspect) {
  const auto run = [&](Vertex begin, Vertex end) {
    Verdict part;
    inspect(begin, end, part);
    keep_first(part.first_faults);
    return part;
  };
  const std::size_t grain = divide_up(4 * kGrain * (std::uint64_t{shard.owned()} + 1), shard.work() + 1);
  Verdict verdict;
  for (const Verdict& part : map_blocks(shard.first, shard.last, run, grain)) {
    verdict.faults += part.faults;
    verdict.first_faults.insert(verdict.first_faults.end(), part.first_faults.begin(),
                                part.first_faults.end());
  }
  verdict.faults = comm.sum(verdict.faults);
  if (verdict.faults == 0) return verdict;
  keep_first(verdict.first_faults);
  const Buffer<Fault> all = gather_all_items<Fault>(comm, verdict.first_faults);
  verdict.first_faults.assign(all.begin(), all.end());
  keep_first(verdict.first_faults);
  return verdict;
}

// Whether the other end of a tidy edge counts it. A ghost's list is out of sight, so the entry is taken to be
// there.
bool lower_end_sees(const Shard& shard, Vertex v, Vertex u) {
  if (shard.given || v < u) return false;
  return !shard.owns(u) || std::binary_search(shard.neighbors(u).begin(), shard.neighbors(u).end(), v);
}

// Another tool's colors may be any numbers. These are as few as the vertices, so that they can index a table.
Colors renumbered(const Colors& colors) {
  Buffer<Color> plain = colors.plain(0, colors.size());
  std::vector<Color> used(plain.begin(), plain.end());
  std::sort(used.begin(), used.end());
  for (Color& color : plain) {
    if (color != kNoColor)
      color = static_cast<Color>(std::lower_bound(used.begin(), used.end(), color) - used.begin());
  }
  return Colors::from_plain(plain);
}

Verdict check_nets(Comm& comm, const Task& task, bool closed, Colors& colors) {
  const Shard& shard = task.shard;
  update_ghosts(comm, shard, colors, Changed::all(shard));
  const Code most = colors.most(0, shard.size);
  const Colors dense = most > shard.size ? renumbered(colors) : Colors();
  const auto code_of = [&](Vertex v) {
    return colors.visit([v](const auto* codes) -> Code { return codes[v]; });
  };
  return judge(comm, shard, [&](Vertex begin, Vertex end, Verdict& verdict) {
    // For each code, the last net that had it, and a member that did.
    std::vector<std::pair<Vertex, Vertex>> seen(std::size_t{std::min(most, shard.size)} + 1, {kNoVertex, 0});
    visit_both(shard, most > shard.size ? dense : std::as_const(colors), [&](auto lists, const auto* codes) {
      for (Vertex net = begin; net < end; ++net) {
        const bool colored = task.needs_color(net);
        if (colored && codes[net] == 0) note(shard, net, net, 0, verdict);
        if (colored && !closed) continue;
        if (closed) seen[codes[net]] = {net, net};
        for (const Vertex u : lists[net]) {
          auto& [last_net, holder] = seen[codes[u]];
          if (last_net != net) {
            last_net = net;
            holder = u;
          } else if (holder != u && codes[u] != 0) {
            note(shard, holder, u, code_of(u), verdict);
          }
        }
      }
    });
  });
}

}  // namespace

Verdict check_neighbors(Comm& comm, const Task& task, Colors& colors) {
  const Shard& shard = task.shard;
  if (!comm.alone()) update_ghosts(comm, shard, colors, Changed::all(shard));
  return judge(comm, shard, [&](Vertex begin, Vertex end, Verdict& verdict) {
    if (passes_screen(shard, colors, begin, end)) return;
    visit_both(shard, std::as_const(colors), [&](auto lists, const auto* codes) {
      for (Vertex v = begin; v < end; ++v) {
        if (codes[v] == 0) {
          note(shard, v, v, 0, verdict);
          continue;
        }
        for (const auto u : lists[v]) {
          if (u < shard.origin || u >= shard.size) {
            note(shard, v, v, codes[v], verdict);
          } else if (codes[u] == codes[v] && u != v && !lower_end_sees(shard, v, static_cast<Vertex>(u))) {
            note(shard, v, static_cast<Vertex>(u), codes[v], verdict);
          }
        }
      }
    });
  });
}

Verdict check_open_nets(Comm& comm, const Task& task, Colors& colors) {
  return check_nets(comm, task, false, colors);
}
Verdict check_closed_nets(Comm& comm, const Task& task, Colors& colors) {
  return check_nets(comm, task, true, colors);
}

}  // namespace motley
