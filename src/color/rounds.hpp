// Boundary rounds: ranks color at once, exchange colors, and recolor what lost.
//
// The higher id loses a conflict, which both ends know without a message. Rank 0 never loses, rank 1
// then at most once, and so on, which bounds the rounds.
#pragma once

#include "color/coloring.hpp"
#include "color/exchange.hpp"

namespace motley {

// All calls are collective, and add to the coloring's counts.
class Rounds {
 public:
  Rounds(Comm& comm, const Shard& shard, Painter& painter, Coloring& coloring)
      : comm_(comm), shard_(shard), painter_(painter), coloring_(coloring) {}

  // The exchanges in which to color a shard: many where most vertices are on the boundary, else one.
  int steps() const;

  // Colors the owned vertices from `from` on in natural order; those before are colored but unsent.
  void color_in_steps(Vertex from, int steps);
  void color_in_steps(std::span<const Vertex> sequence, int steps);

  void exchange(const News& news, const std::function<void()>& meanwhile = {});

  // Recolors the ascending losers, and whatever loses then, until no conflict is left.
  void repair(std::vector<Vertex> losers);

  // The same, but the losers get the colors that one thread would give them in natural order.
  void repair_in_order(std::vector<Vertex> losers);

 private:
  void paint_and_exchange(std::span<const Vertex> vertices, const News& news);
  void uncolor(std::span<const Vertex> losers);

  Comm& comm_;
  const Shard& shard_;
  Painter& painter_;
  Coloring& coloring_;
};

}  // namespace motley
