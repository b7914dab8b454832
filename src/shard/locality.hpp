// What a look at a few vertices tells of how a graph is numbered.
#pragma once

#include "base/hash.hpp"
#include "shard/shard.hpp"

namespace motley {

struct Locality {
  GlobalId reach = 1;    // nine vertices in ten have no lower neighbor further away than this
  Vertex degree = 0;     // the median
  bool chained = false;  // most vertices have a neighbor among the few just before them
  bool regular = false;  // the reaches take few values, as in a band or a lattice
  bool lattice = false;  // and so do the degrees

  // A band so dense that it needs scores of colors. Its blocks have no pattern to agree on.
  bool dense_band() const {
    constexpr Vertex kLeastDegree = 128;
    return regular && !lattice && degree >= kLeastDegree;
  }
};

// After a migration, a rank's threads go by the shard's ids. The input's give the same for any partition.
enum class Ids { shard, input };

// Collective.
Locality measure_locality(Comm& comm, const Task& task, Ids ids = Ids::shard);

// About how many of the owned vertices' entries pass test(place, id).
template <class Test>
std::uint64_t estimate_entries(const Shard& shard, std::uint64_t probes, const Test& test) {
  const Offset entries = shard.entries(shard.first, shard.last);
  Random random(shard.base);
  std::uint64_t passed = 0;
  shard.visit([&](auto lists) {
    for (std::uint64_t probe = 0; probe < probes && entries > 0; ++probe) {
      const Offset place = lists.offsets[shard.first] + random.below(entries);
      passed += test(place, lists.targets[place]) ? 1 : 0;
    }
  });
  return entries * passed / probes;
}

// The vertex beside which a net lies, if those of a caller's matrix are spread in proportion.
inline Vertex place_of(const Task& task, GlobalId net) {
  const Vertex nets = task.nets().size;
  return static_cast<Vertex>(nets == task.shard.size ? net : net * task.shard.size / nets);
}

}  // namespace motley
