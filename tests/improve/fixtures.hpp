#pragma once

#include <numeric>

#include "comm/collectives.hpp"
#include "improve/core/codes.hpp"
#include "shard/shard.hpp"
#include "support/graphs.hpp"

namespace motley::test {

using Plain = std::vector<Color>;

inline Shard shard_of(Comm& comm, const Graph& graph) { return make_shard(comm, rows_of(comm, graph)); }

// The ghosts stay uncolored, as stale as they can be.
inline Colors spread(const Shard& shard, const Plain& whole) {
  Plain local(shard.size, kNoColor);
  for (Vertex v = shard.first; v < shard.last; ++v) local[v] = whole[shard.input_id(v)];
  return Colors::from_plain(local);
}

inline Plain gathered(Comm& comm, const Shard& shard, const Colors& colors) {
  const Buffer<Color> all = gather_all_items<Color>(comm, colors.plain(shard.first, shard.last));
  return {all.begin(), all.end()};
}

inline Plain plain_of(Codes codes) {
  for (Code& code : codes) --code;
  return codes;
}

inline Codes codes_of(Plain plain) {
  for (Color& color : plain) ++color;
  return plain;
}

template <class Id>
bool is_clique(const Graph& graph, const std::vector<Id>& vertices) {
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const std::vector<Vertex>& list = graph.at(vertices[i]);
    for (std::size_t j = 0; j < i; ++j) {
      if (!std::binary_search(list.begin(), list.end(), vertices[j])) return false;
    }
  }
  return true;
}

}  // namespace motley::test
