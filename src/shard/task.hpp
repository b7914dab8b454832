#pragma once

#include <optional>

#include "graph/sides.hpp"
#include "motley/options.hpp"
#include "shard/shard.hpp"

namespace motley {

// A shard, and which of its vertices must differ in color: a vertex's rivals.
//
// Beyond distance 1 the shard is deep (shard/second_layer.hpp): the ghosts next to owned vertices have their
// lists, and every rival is a local vertex that the links keep up to date.
struct Task {
  const Shard& shard;
  Problem problem = Problem::distance1;
  std::optional<Sides> sides;  // for columns and rows

  bool two_steps() const { return problem != Problem::distance1; }
  bool needs_color(Vertex v) const { return !sides || sides->is_colored(shard.input_id(v)); }

  // Beyond distance 1 a rival may come several times, and a dense row costs its length.
  template <class Visit>
  void for_each_rival(Vertex v, const Visit& visit) const {
    for (const Vertex u : shard.neighbors(v)) {
      if (!sides) visit(u);
      if (!two_steps()) continue;
      for (const Vertex w : shard.neighbors(u)) {
        if (w != v) visit(w);
      }
    }
  }
};

}  // namespace motley
