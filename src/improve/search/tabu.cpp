#include "improve/search/tabu.hpp"

namespace motley {

void TabuSearch::start(Turn& turn, Codes codes, std::uint64_t steps, double tenure) {
  const Shard& graph = turn.round.graph();
  codes_ = std::move(codes);
  table_.reset(graph, codes_, turn.round.colors);
  for (Vertex v = 0; v < graph.size; ++v) {
    if (codes_[v] != 0) continue;
    codes_[v] = table_.step({&v, 1}, codes_, turn.random).code;
    table_.ban(v, codes_[v]);
    for (const Vertex u : graph.neighbors(v)) ++table_.column(codes_[v])[u * table_.stride()];
  }
  in_conflict_.reset(graph.size);
  conflicts_ = 0;
  for (Vertex v = 0; v < graph.size; ++v) {
    conflicts_ += table_.count(v, codes_[v]);
    if (table_.count(v, codes_[v]) > 0) in_conflict_.insert(v);
  }
  conflicts_ /= 2;
  fewest_ = conflicts_;
  remember();
  steps_left_ = steps;
  tenure_ = tenure;
}

bool TabuSearch::run(Turn& turn) {
  const Shard& graph = turn.round.graph();
  for (; steps_left_ > 0 && conflicts_ > 0; --steps_left_) {
    if (turn.over(in_conflict_.size() * table_.stride() / 4 + 64)) return false;
    const auto [v, to, cost] = table_.step(in_conflict_.items(), codes_, turn.random);
    if (v == kNoVertex) continue;
    if (cost > 0) remember();
    conflicts_ += cost;
    const Code from = codes_[v];
    move(graph, v, to);
    // Galinier and Hao's tenure.
    const double usual = 10 * turn.random.unit() + 0.6 * static_cast<double>(in_conflict_.size());
    table_.lift_after(v, from, 2 + static_cast<std::size_t>(tenure_ * usual));
  }
  remember();
  return true;
}

void TabuSearch::move(const Shard& graph, Vertex v, Code to) {
  const Code* codes = codes_.data();
  const Code from = std::exchange(codes_[v], to);
  const std::size_t stride = table_.stride();
  MoveTable::Cell* left = table_.column(from);
  MoveTable::Cell* joined = table_.column(to);
  for (const Vertex u : graph.neighbors(v)) {
    --left[u * stride];
    ++joined[u * stride];
    if (codes[u] == to) [[unlikely]]
      in_conflict_.insert(u);
    if (codes[u] == from && left[u * stride] == MoveTable::kBanned) [[unlikely]]
      in_conflict_.erase(u);
  }
  if (table_.count(v, to) == 0) in_conflict_.erase(v);
  table_.ban(v, to);
}

// The latest of equals, since it is the farthest from where the search began.
void TabuSearch::remember() {
  if (conflicts_ > fewest_) return;
  fewest_ = conflicts_;
  best_ = codes_;
}

}  // namespace motley
