#pragma once

#include "improve/search/move_table.hpp"
#include "improve/search/strategy.hpp"

namespace motley {

// TabuCol (Hertz and de Werra): every vertex has one of the round's colors, and each step recolors one end
// of an edge in conflict.
class TabuSearch {
 public:
  // Uncolored vertices take the color that fewest neighbors have. `tenure` scales the length of the bans.
  void start(Turn& turn, Codes codes, std::uint64_t steps, double tenure);

  // Goes on until the turn is over, or returns true: the steps are used up, or no conflict is left.
  bool run(Turn& turn);

  const Codes& best() const { return best_; }
  std::int64_t fewest_conflicts() const { return fewest_; }

 private:
  void move(const Shard& graph, Vertex v, Code to);
  void remember();

  MoveTable table_;
  Codes codes_;
  VertexSet in_conflict_;
  std::int64_t conflicts_ = 0;
  std::uint64_t steps_left_ = 0;
  double tenure_ = 1;
  Codes best_;
  std::int64_t fewest_ = 0;
};

}  // namespace motley
