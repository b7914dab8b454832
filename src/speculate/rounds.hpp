// Boundary rounds: ranks color at once, exchange colors, and recolor what lost.
//
// The higher id loses a conflict, which both ends know without a message. Rank 0 never loses, rank 1
// then at most once, and so on, which bounds the rounds.
#pragma once

#include "shard/coloring.hpp"
#include "shard/halo.hpp"
#include "speculate/kernel.hpp"

namespace motley {

// All calls are collective, and add to the coloring's counts.
class Rounds {
 public:
  Rounds(Comm& comm, const Shard& shard, Painter& painter, Coloring& coloring)
      : comm_(comm), shard_(shard), painter_(painter), coloring_(coloring) {}

  // Whether so many vertices are on the boundary that shards are best colored in several steps.
  bool needs_steps() const;

  // Colors the shard in natural order. Without steps, most of it goes to color_bulk(end), which colors the
  // owned vertices below `end` with no regard to ghosts, and returns its conflicts.
  void color_naturally(const std::function<std::uint64_t(Vertex end)>& color_bulk);

  void color_sequence(std::span<const Vertex> sequence);

  // For a shard that is colored but unsent.
  void reconcile() { color_in_steps(shard_.last, 1); }

  void exchange(const Changed& changed, const std::function<void()>& meanwhile = {});

  // Recolors the ascending losers, and whatever loses then, until no conflict is left.
  void repair(std::vector<Vertex> losers);

  // The same, but the losers get the colors that one thread would give them in natural order.
  // So do the vertices after them that were never colored.
  void repair_in_order(std::vector<Vertex> losers, std::span<const Vertex> uncolored = {});

  // Colors each pending vertex once its earlier rivals have colors. All ranks know them to be uncolored.
  void color_in_order(std::vector<Vertex> pending);

 private:
  int steps() const;
  bool is_futile(int step, std::size_t lost, std::size_t tried) const;
  void color_in_steps(Vertex from, int steps);
  void paint_and_exchange(std::span<const Vertex> vertices, const Changed& changed);
  void uncolor(std::span<const Vertex> losers);

  Comm& comm_;
  const Shard& shard_;
  Painter& painter_;
  Coloring& coloring_;
};

}  // namespace motley
