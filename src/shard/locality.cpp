#include "shard/locality.hpp"

#include <array>

#include "base/hash.hpp"

namespace motley {
namespace {

// Enough to tell nine in ten from one in two, in some microseconds.
constexpr std::size_t kSamples = 128;

struct Distances {
  GlobalId nearest = ~GlobalId{0};
  GlobalId farthest = 0;

  void add(GlobalId distance) {
    if (distance > 0) *this = {std::min(nearest, distance), std::max(farthest, distance)};
  }
};

// To the lower neighbors, or to all nets of a caller's matrix.
template <class Id>
Distances distances_of(const Task& task, Ids ids, Vertex v, std::span<const Id> list) {
  const Shard& shard = task.shard;
  Distances found;
  if (task.members != nullptr) {
    for (const Id net : list) found.add(std::max(place_of(task, net), v) - std::min(place_of(task, net), v));
  } else if (shard.migrated && ids == Ids::input) {
    for (const Id u : list) found.add(shard.input_ids[v] - std::min(shard.input_ids[v], shard.input_ids[u]));
  } else {
    const Vertex floor = shard.migrated ? shard.first : shard.origin;  // a ghost's new id is unrelated
    const auto add = [&](Id u) {
      if (u >= floor && u < v) found.add(shard.global_id(v) - shard.global_id(static_cast<Vertex>(u)));
    };
    if (shard.form != Form::sorted) {
      std::for_each(list.begin(), list.end(), add);
    } else if (const auto upper = std::lower_bound(list.begin(), list.end(), v); upper != list.begin()) {
      add(*std::lower_bound(list.begin(), upper - 1, floor));
      add(upper[-1]);
    }
  }
  return found;
}

}  // namespace

Locality measure_locality(Comm& comm, const Task& task, Ids ids) {
  constexpr GlobalId kNear = 16;  // nearer than any dealt chunk is long
  const Shard& shard = task.shard;
  if (shard.global_vertices() == 0) return {};
  Random random(0);
  std::vector<std::pair<std::size_t, Vertex>> mine;
  for (std::size_t i = 0; i < kSamples; ++i) {
    const GlobalId id = random.below(shard.global_vertices());
    if (ids == Ids::input) {
      if (const Vertex v = shard.owned_bound(id); v < shard.last && shard.input_id(v) == id)
        mine.emplace_back(i, v);
    } else if (id - shard.base < shard.owned()) {
      mine.emplace_back(i, shard.first + static_cast<Vertex>(id - shard.base));
    }
  }
  std::array<std::uint64_t, 2 * kSamples + 1> found{};
  const auto reaches = std::span(found).first(kSamples);
  const auto degrees = std::span(found).subspan(kSamples, kSamples);
  std::uint64_t& chained = found.back();
  shard.visit([&](auto lists) {
    // In a loop of their own, the cache misses overlap.
    for (const auto& sample : mine) prefetch(lists[sample.second].data());
    for (const auto& [i, v] : mine) {
      const Distances distances = distances_of(task, ids, v, lists[v]);
      reaches[i] = distances.farthest;
      degrees[i] = shard.degree(v);
      chained += distances.nearest <= kNear ? 1 : 0;
    }
  });
  comm.reduce(found, Reduction::sum);
  std::sort(reaches.begin(), reaches.end());
  std::sort(degrees.begin(), degrees.end());
  Locality locality{reaches[kSamples * 9 / 10] + 1, static_cast<Vertex>(degrees[kSamples / 2]),
                    2 * chained > kSamples};

  // A lattice has a reach for each unknown of a point and each kind of edge, and a degree for each kind.
  constexpr std::ptrdiff_t kFewReaches = 32;
  constexpr std::ptrdiff_t kFewDegrees = 8;
  const auto values = [](std::span<std::uint64_t> sorted) {
    return std::unique(sorted.begin(), sorted.end()) - sorted.begin();
  };
  locality.regular = reaches[kSamples / 2] > 0 && values(reaches) <= kFewReaches;
  locality.lattice = locality.regular && values(degrees) <= kFewDegrees;
  return locality;
}

}  // namespace motley
