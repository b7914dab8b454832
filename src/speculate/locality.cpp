#include "speculate/locality.hpp"

#include "base/hash.hpp"
#include "base/parallel.hpp"

namespace motley {

Locality measure_locality(Comm& comm, const View& view) {
  constexpr std::size_t kSamples = 128;
  constexpr GlobalId kNear = 16;
  const Shard& shard = view.shard;
  std::vector<std::uint64_t> found(kSamples + 1);  // each sample's reach, then how many are chained
  Random random(0);
  std::vector<std::pair<std::size_t, Vertex>> mine;
  for (std::size_t i = 0; i < kSamples; ++i) {
    const GlobalId id = random.below(shard.global_vertices());
    if (id - shard.base < shard.owned())
      mine.emplace_back(i, shard.first + static_cast<Vertex>(id - shard.base));
  }
  // In a loop of their own, the cache misses overlap.
  view.visit([&](auto lists) {
    for (const auto& sample : mine) prefetch(lists[sample.second].data());
  });
  for (const auto& sample : mine) {
    const std::size_t i = sample.first;
    const Vertex v = sample.second;
    const GlobalId id = shard.global_id(v);
    view.visit([&](auto lists) {
      GlobalId nearest = kNear + 1;
      for (const auto u : lists[v]) {
        if (u >= v) break;
        if (shard.migrated && u < shard.first) continue;  // migration gave it an unrelated id
        nearest = id - shard.global_id(static_cast<Vertex>(u));
        found[i] = std::max(found[i], nearest);
      }
      found.back() += nearest <= kNear ? 1 : 0;
    });
  }
  comm.reduce(found, Reduction::sum);
  std::sort(found.begin(), found.end() - 1);
  return {found[kSamples * 9 / 10] + 1, 2 * found.back() > kSamples};
}

Corner find_corner(const View& view, Vertex begin, Vertex end) {
  constexpr std::uint32_t kMostCounted = 0xfffe;
  Corner best{begin, ~std::uint32_t{0}};
  view.visit([&](auto lists) {
    for (Vertex v = begin; v < end; ++v) {
      const std::uint32_t degree = std::min(lists.degree(v), kMostCounted);
      if (degree > best.roundness >> 16) continue;
      const auto* list = lists[v].data();
      const auto lower =
          static_cast<std::uint32_t>(std::count_if(list, list + degree, [v](auto u) { return u < v; }));
      if ((degree << 16 | lower) < best.roundness) best = {v, degree << 16 | lower};
    }
  });
  return best;
}

void move_cuts_to_corners(Comm& comm, const View& view, std::vector<GlobalId>& cuts, GlobalId reach) {
  const Shard& shard = view.shard;
  std::vector<std::uint64_t> keys(cuts.size(), ~std::uint64_t{0});  // a roundness, then a distance
  const auto search = [&](std::size_t c) {
    const GlobalId next = c + 1 < cuts.size() ? cuts[c + 1] : shard.global_vertices();
    const GlobalId begin = std::max(cuts[c], shard.base);
    const GlobalId end =
        std::min({cuts[c] + std::min<GlobalId>(reach, kNoVertex), next, shard.base + shard.owned()});
    if (begin >= end) return;
    const Corner corner = find_corner(view, shard.local_bound(begin), shard.local_bound(end));
    keys[c] = std::uint64_t{corner.roundness} << 32 | (shard.global_id(corner.vertex) - cuts[c]);
  };
  for_each_index(1, std::max<std::size_t>(cuts.size(), 1), search, divide_up(4 * kGrain, reach));
  comm.reduce(keys, Reduction::min);
  for (std::size_t c = 1; c < cuts.size(); ++c) cuts[c] += static_cast<std::uint32_t>(keys[c]);
}

}  // namespace motley
