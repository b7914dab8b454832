#include "pipeline/plan/cuts.hpp"

#include <numeric>

#include "shard/locality.hpp"

namespace motley {
namespace {

// The best corner among the owned vertices less than `reach` past a cut, and before the next.
std::optional<Corner> corner_after(const Shard& shard, std::span<const GlobalId> cuts, std::size_t c,
                                   GlobalId reach) {
  const GlobalId next = c + 1 < cuts.size() ? cuts[c + 1] : shard.global_vertices();
  const Vertex begin = shard.owned_bound(cuts[c]);
  const Vertex end = shard.owned_bound(std::min(cuts[c] + std::min<GlobalId>(reach, kNoVertex), next));
  return begin < end ? std::optional(find_corner(shard, begin, end)) : std::nullopt;
}

}  // namespace

Corner find_corner(const Shard& shard, Vertex begin, Vertex end) {
  constexpr std::uint32_t kMostCounted = 0xfffe;  // two counts share a word
  Corner best{begin, ~std::uint32_t{0}};
  shard.visit([&, counted = !shard.degrees.empty()](auto lists) {
    for (Vertex v = begin; v < end; ++v) {
      const std::uint32_t degree = std::min(counted ? shard.degrees[v] : lists.degree(v), kMostCounted);
      if (degree > best.roundness >> 16) continue;
      const auto lower = std::min<std::uint32_t>(
          std::count_if(
              lists[v].begin(), lists[v].end(),
              [&](auto u) { return shard.migrated ? shard.input_ids[u] < shard.input_ids[v] : u < v; }),
          degree);
      if ((degree << 16 | lower) < best.roundness) best = {v, degree << 16 | lower};
    }
  });
  return best;
}

Vertex find_plane_start(const Task& task, Vertex begin, Vertex end) {
  std::pair<std::uint64_t, Vertex> best{~std::uint64_t{0}, begin};
  for (Vertex v = begin; v < end; ++v) {
    std::uint64_t near = 0;
    task.shard.for_each_entry(
        v, [&](Vertex net) { near += v - 1 - place_of(task, net) < (end - begin) / 2 ? 1 : 0; });
    best = std::min(best, {near << 32 | task.shard.length(v), v});
  }
  return best.second;
}

void move_cuts_to_corners(Comm& comm, const Shard& shard, std::vector<GlobalId>& cuts, GlobalId reach) {
  std::vector<std::uint64_t> keys(cuts.size(), ~std::uint64_t{0});  // a roundness, then a distance
  const auto search = [&](std::size_t c) {
    if (const auto corner = corner_after(shard, cuts, c, reach))
      keys[c] = std::uint64_t{corner->roundness} << 32 | (shard.input_id(corner->vertex) - cuts[c]);
  };
  for_each_index(1, std::max<std::size_t>(cuts.size(), 1), search, divide_up(4 * kGrain, reach));
  comm.reduce(keys, Reduction::min);
  for (std::size_t c = 1; c < cuts.size(); ++c) cuts[c] += static_cast<std::uint32_t>(keys[c]);
}

std::vector<GlobalId> cut_for_threads(Comm& comm, const Shard& shard, int threads, GlobalId least,
                                      GlobalId reach) {
  const std::uint64_t blocks = std::clamp<std::uint64_t>(shard.owned() / least, 1, threads);
  std::vector<GlobalId> cuts;
  for (Vertex b = 0, v = shard.first; b < blocks; ++b) {
    for (Vertex beyond = shard.last; v < beyond;) {
      const Vertex middle = std::midpoint(v, beyond);
      if (shard.work(shard.first, middle) < even_cut(shard.work(), blocks, b)) {
        v = middle + 1;
      } else {
        beyond = middle;
      }
    }
    if (v < shard.last && (cuts.empty() || cuts.back() < shard.global_id(v)))
      cuts.push_back(shard.global_id(v));
  }
  // A rank that may not hold a corner goes on with the block before it.
  if (!shard.migrated && shard.base > 0 && shard.owned() < reach) cuts.clear();
  const std::vector<GlobalId> even = cuts;
  const auto move_to_corner = [&](std::size_t c) {
    if (shard.migrated || even[c] == 0) return;
    if (const auto corner = corner_after(shard, even, c, reach)) cuts[c] = shard.global_id(corner->vertex);
  };
  for_each_index(0, cuts.size(), move_to_corner, divide_up(kGrain, reach));

  using LastTwo = std::array<GlobalId, 2>;
  constexpr GlobalId kNone = ~GlobalId{0};
  const auto append = [](LastTwo two, const auto& more) {
    for (const GlobalId cut : more) two = cut == kNone ? two : LastTwo{two[1], cut};
    return two;
  };
  const LastTwo before = comm.scan_before(append({kNone, kNone}, cuts), {kNone, kNone}, append);
  cuts.insert(cuts.begin(), before.begin(), before.end());
  std::erase(cuts, kNone);
  if (cuts.empty()) cuts.push_back(0);  // a rank before the first vertex still takes part
  return cuts;
}

}  // namespace motley
