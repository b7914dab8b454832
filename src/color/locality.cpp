#include "color/locality.hpp"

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

void move_cuts_to_corners(Comm& comm, const View& view, std::vector<GlobalId>& cuts, GlobalId reach) {
  // A key holds a degree, a count of lower neighbors and a distance, so the least key wins.
  constexpr int kCountBits = 16;
  constexpr int kDistanceBits = 32;
  constexpr std::uint64_t kMostCounted = (1 << kCountBits) - 1;
  const Shard& shard = view.shard;
  std::vector<std::uint64_t> keys(cuts.size(), ~std::uint64_t{0});
  const auto search = [&](std::size_t c) {
    const GlobalId next = c + 1 < cuts.size() ? cuts[c + 1] : shard.global_vertices();
    const GlobalId end =
        std::min({cuts[c] + std::min<GlobalId>(reach, kNoVertex), next, shard.base + shard.owned()});
    view.visit([&](auto lists) {
      std::uint64_t best = keys[c];
      for (GlobalId id = std::max(cuts[c], shard.base); id < end; ++id) {
        const Vertex v = shard.first + static_cast<Vertex>(id - shard.base);
        const auto list = lists[v];
        const std::uint64_t degree = std::min<std::uint64_t>(list.size(), kMostCounted);
        if (degree > best >> (kCountBits + kDistanceBits)) continue;
        const std::uint64_t lower =
            std::count_if(list.begin(), list.begin() + degree, [v](auto u) { return u < v; });
        best = std::min(best, (degree << kCountBits | lower) << kDistanceBits | (id - cuts[c]));
      }
      keys[c] = best;
    });
  };
  for_each_index(1, std::max<std::size_t>(cuts.size(), 1), search, divide_up(4 * kGrain, reach));
  comm.reduce(keys, Reduction::min);
  for (std::size_t c = 1; c < cuts.size(); ++c) cuts[c] += static_cast<std::uint32_t>(keys[c]);
}

}  // namespace motley
