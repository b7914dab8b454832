#include "order/order.hpp"

#include <bit>

#include "base/hash.hpp"
#include "order/peeling.hpp"
#include "shard/halo.hpp"

namespace motley {
namespace {

// A serial order has a level for each vertex. So that `luby` finds sets of some size in it, runs of
// the sequence share a level.
constexpr std::uint64_t kSerialLevels = 64;

template <class Key>
Keys owned_keys(const Shard& shard, const Key& key) {
  Keys keys(shard.size);
  for_each_index(
      shard.first, shard.last, [&](Vertex v) { keys[v] = key(v); }, kEven);
  return keys;
}

template <class Level>
Keys shuffled_keys(const Shard& shard, std::uint64_t seed, const Level& level) {
  return owned_keys(shard, [&](Vertex v) {
    return make_key(level(v), static_cast<std::uint32_t>(mix(seed, shard.input_id(v))));
  });
}

Keys sequence_keys(const Shard& shard, const Sequence& sequence) {
  Keys keys(shard.size);
  for_each_index(0, shard.owned(), [&](Vertex i) {
    const Vertex after = shard.owned() - 1 - i;
    keys[sequence[i]] = make_key(after * kSerialLevels / shard.owned(), after);
  });
  return keys;
}

std::uint32_t log_rounded_up(Vertex degree) { return std::bit_width(std::max(degree, 1U) - 1); }

// The ghosts' entries are left undefined.
Keys keys_without_ghosts(Comm& comm, const Shard& shard, const Ordering& ordering) {
  const auto peeled = [&](const Buffer<std::uint32_t>& steps) {
    return shuffled_keys(shard, ordering.seed, [&](Vertex v) { return steps[v]; });
  };
  const auto degree = [&](Vertex v) {
    return ordering.rivals.empty() ? shard.degree(v) : ordering.rivals[v];
  };
  switch (ordering.order) {
    case Order::natural:
      return Keys::zeroed(shard.size);
    case Order::random:
      return shuffled_keys(shard, ordering.seed, [](Vertex) { return 0U; });
    case Order::lf:
      return owned_keys(shard, [&](Vertex v) { return make_key(degree(v), 0); });
    case Order::llf:
      return shuffled_keys(shard, ordering.seed, [&](Vertex v) { return log_rounded_up(degree(v)); });
    case Order::sll:
      return peeled(peel_by_log_degree(comm, shard, ordering.sll_rounds));
    case Order::sdl:
      return peeled(peel_by_degree(comm, shard));
    default:
      return sequence_keys(shard, make_sequence(comm, shard, ordering));
  }
}

}  // namespace

Sequence make_sequence(Comm& comm, const Shard& shard, const Ordering& ordering) {
  switch (ordering.order) {
    case Order::sl:
      return smallest_last(shard);
    case Order::id:
      return incidence_degree(shard);
    case Order::dsatur:
      return saturation_degree(shard);
    default:
      return sort_owned(shard, keys_without_ghosts(comm, shard, ordering));
  }
}

Keys make_keys(Comm& comm, const Shard& shard, const Ordering& ordering) {
  Keys keys = keys_without_ghosts(comm, shard, ordering);
  if (ordering.order != Order::natural) update_ghosts(comm, shard, keys.data());
  return keys;
}

Sequence sort_owned(const Shard& shard, const Keys& keys) {
  return sort_by_key(shard.first, std::span(keys).subspan(shard.first, shard.owned()));
}

Sequence largest_first(const Shard& shard) { return make_sequence(solo(), shard, {Order::lf}); }

}  // namespace motley
