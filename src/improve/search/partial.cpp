// PartialCol (Bloechliger and Zufferey): the coloring stays proper but incomplete. Each step colors one more
// vertex and uncolors its neighbors of that color, which may not go back for a while.
#include "improve/search/move_table.hpp"
#include "improve/search/strategy.hpp"

namespace motley {
namespace {

class Partial final : public Strategy {
 public:
  void begin(Turn& turn) override {
    const Shard& graph = turn.round.graph();
    codes_ = turn.round.start;
    table_.reset(graph, codes_, turn.round.colors);
    uncolored_.reset(graph.size);
    for (Vertex v = 0; v < graph.size; ++v) {
      if (codes_[v] == 0) uncolored_.insert(v);
    }
    extra_tenure_ = 0;
  }

  void play(Turn& turn) override {
    const Shard& graph = turn.round.graph();
    while (!uncolored_.empty()) {
      const auto [v, code, cost] = table_.step(uncolored_.items(), codes_, turn.random);
      if (v != kNoVertex) place(graph, v, code, turn.random);
      react(turn.random);
      if (turn.over(uncolored_.size() * table_.stride() / 4 + 256)) return;
    }
    turn.solve(codes_);
  }

 private:
  void place(const Shard& graph, Vertex v, Code code, Random& random) {
    const std::size_t stride = table_.stride();
    MoveTable::Cell* counts = table_.column(code);
    evicted_.clear();
    for (const Vertex u : graph.neighbors(v)) {
      ++counts[u * stride];
      if (codes_[u] == code) [[unlikely]]
        evicted_.push_back(u);
    }
    codes_[v] = code;
    table_.ban(v, code);
    uncolored_.erase(v);
    for (const Vertex u : evicted_) {
      for (const Vertex w : graph.neighbors(u)) --counts[w * stride];
      codes_[u] = 0;
      uncolored_.insert(u);
      table_.lift_after(u, code, 1 + random.below(10 + extra_tenure_) + uncolored_.size() * 6 / 10);
    }
  }

  // A count that hardly moves means that the search is caught, and longer bans set it free.
  void react(Random& random) {
    fewest_ = std::min(fewest_, uncolored_.size());
    most_ = std::max(most_, uncolored_.size());
    if (--period_ > 0) return;
    if (most_ - fewest_ <= 1 + random.below(2)) {
      extra_tenure_ += 5 + random.below(25);
    } else {
      extra_tenure_ -= divide_up(extra_tenure_, 16);
    }
    period_ = 500 + random.below(4500);
    fewest_ = most_ = uncolored_.size();
  }

  MoveTable table_;
  Codes codes_;
  VertexSet uncolored_;
  std::vector<Vertex> evicted_;
  std::size_t extra_tenure_ = 0;
  std::size_t period_ = 1;
  std::size_t fewest_ = 0;
  std::size_t most_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> make_partial() { return std::make_unique<Partial>(); }

}  // namespace motley
