#include "pipeline/sample.hpp"

#include "base/hash.hpp"
#include "base/parallel.hpp"

namespace motley {
namespace {

// Enough to tell nine in ten from one in two, in some microseconds.
constexpr std::size_t kSamples = 128;

template <class Id>
bool names(std::span<const Id> list, Vertex v) {
  return std::binary_search(list.begin(), list.end(), v) ||
         std::find(list.begin(), list.end(), v) != list.end();
}

}  // namespace

Locality measure_locality(Comm& comm, const Shard& shard) {
  constexpr GlobalId kNear = 16;                   // nearer than any dealt chunk is long
  std::vector<std::uint64_t> found(kSamples + 1);  // each sample's reach, then how many are chained
  Random random(0);
  std::vector<std::pair<std::size_t, Vertex>> mine;
  for (std::size_t i = 0; i < kSamples; ++i) {
    const GlobalId id = random.below(shard.global_vertices());
    if (id - shard.base < shard.owned())
      mine.emplace_back(i, shard.first + static_cast<Vertex>(id - shard.base));
  }
  // In a loop of their own, the cache misses overlap.
  shard.visit([&](auto lists) {
    for (const auto& sample : mine) prefetch(lists[sample.second].data());
  });
  for (const auto& sample : mine) {
    const std::size_t i = sample.first;
    const Vertex v = sample.second;
    const GlobalId id = shard.global_id(v);
    shard.visit([&](auto lists) {
      GlobalId nearest = kNear + 1;
      for (const auto u : lists[v]) {
        if (u >= v || u < shard.origin) continue;
        if (shard.migrated && u < shard.first) continue;  // migration gave it an unrelated id
        const GlobalId distance = id - shard.global_id(static_cast<Vertex>(u));
        nearest = std::min(nearest, distance);
        found[i] = std::max(found[i], distance);
      }
      found.back() += nearest <= kNear ? 1 : 0;
    });
  }
  comm.reduce(found, Reduction::sum);
  std::sort(found.begin(), found.end() - 1);
  return {found[kSamples * 9 / 10] + 1, 2 * found.back() > kSamples};
}

Form sample_form(Comm& comm, const Shard& shard) {
  if (!shard.given) return Form::sorted;
  // On a small graph a wrong guess costs little, and the sample must cost less.
  constexpr Vertex kVerticesPerSample = 128;
  constexpr Vertex kLongestRead = 1024;
  const std::size_t samples = std::min<std::size_t>(kSamples, divide_up(shard.owned(), kVerticesPerSample));
  Form form = Form::sorted;
  Random random(0);
  shard.visit([&](auto lists) {
    for (std::size_t i = 0; i < samples && form != Form::one_way; ++i) {
      const auto v = static_cast<Vertex>(shard.first + random.below(shard.owned()));
      const auto list = lists[v].first(std::min(lists.degree(v), kLongestRead));
      if (list.empty()) continue;
      if (!std::is_sorted(list.begin(), list.end())) form = Form::unsorted;
      const auto u = list[random.below(list.size())];
      if (u < shard.first || u >= shard.last || lists.degree(static_cast<Vertex>(u)) > kLongestRead) continue;
      if (!names(lists[static_cast<Vertex>(u)], v)) form = Form::one_way;
    }
  });
  return static_cast<Form>(comm.max(static_cast<std::uint64_t>(form)));
}

Form form_at_faults(Comm& comm, const Shard& shard, const Verdict& verdict) {
  if (!shard.given) return Form::sorted;
  shard.source->check_ids();
  const auto form_at = [&](GlobalId id, GlobalId other) {
    if (id - shard.base >= shard.owned() || id == other) return Form::sorted;
    return shard.visit([&](auto lists) {
      const auto list = lists[shard.local_bound(id)];
      if (!names(list, shard.local_bound(other))) return Form::one_way;
      return std::is_sorted(list.begin(), list.end()) ? Form::sorted : Form::unsorted;
    });
  };
  auto least = static_cast<std::uint64_t>(Form::one_way);
  for (const Fault& fault : verdict.first_faults) {
    const Form mine = std::max(form_at(fault.first, fault.second), form_at(fault.second, fault.first));
    least = std::min(least, comm.max(static_cast<std::uint64_t>(mine)));
  }
  return static_cast<Form>(least);
}

Corner find_corner(const Shard& shard, Vertex begin, Vertex end) {
  constexpr std::uint32_t kMostCounted = 0xfffe;  // two counts share a word
  Corner best{begin, ~std::uint32_t{0}};
  shard.visit([&](auto lists) {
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

void move_cuts_to_corners(Comm& comm, const Shard& shard, std::vector<GlobalId>& cuts, GlobalId reach) {
  std::vector<std::uint64_t> keys(cuts.size(), ~std::uint64_t{0});  // a roundness, then a distance
  const auto search = [&](std::size_t c) {
    const GlobalId next = c + 1 < cuts.size() ? cuts[c + 1] : shard.global_vertices();
    const GlobalId begin = std::max(cuts[c], shard.base);
    const GlobalId end =
        std::min({cuts[c] + std::min<GlobalId>(reach, kNoVertex), next, shard.base + shard.owned()});
    if (begin >= end) return;
    const Corner corner = find_corner(shard, shard.local_bound(begin), shard.local_bound(end));
    keys[c] = std::uint64_t{corner.roundness} << 32 | (shard.global_id(corner.vertex) - cuts[c]);
  };
  for_each_index(1, std::max<std::size_t>(cuts.size(), 1), search, divide_up(4 * kGrain, reach));
  comm.reduce(keys, Reduction::min);
  for (std::size_t c = 1; c < cuts.size(); ++c) cuts[c] += static_cast<std::uint32_t>(keys[c]);
}

}  // namespace motley
