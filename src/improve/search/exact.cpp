// Backtracking in the manner of DSATUR, which either colors the core or proves that it cannot be done.
//
// It branches on the vertex with the fewest colors left for its weight, and a vertex gains weight when it
// runs out of colors. So restart by restart the search moves to the part of the graph that is hard, and a
// small obstacle in a large graph gets a short proof.
#include <numeric>

#include "improve/search/strategy.hpp"

namespace motley {
namespace {

class Exact final : public Strategy {
 public:
  explicit Exact(bool from_below) : from_below_(from_below) {}

  void begin(Turn& turn) override {
    const Shard& graph = turn.round.graph();
    colors_ = from_below_ ? std::min(turn.board.bound(), turn.round.colors) : turn.round.colors;
    codes_.assign(graph.size, 0);
    blockers_.assign(std::size_t{graph.size} * colors_, 0);
    free_.assign(graph.size, colors_);
    weights_.resize(graph.size);
    const auto mean_degree = static_cast<float>(graph.entries()) / static_cast<float>(graph.size);
    for (Vertex v = 0; v < graph.size; ++v)
      weights_[v] = 1 + static_cast<float>(graph.degree(v)) / mean_degree;
    by_weight_.resize(graph.size);
    std::iota(by_weight_.begin(), by_weight_.end(), 0);
    frontier_.reset(graph.size);
    path_.clear();
    patience_ = 100 + graph.size / 16;
    restarts_ = 0;
    restart(turn);
  }

  void play(Turn& turn) override {
    const Shard& graph = turn.round.graph();
    if (from_below_ && colors_ < turn.board.bound()) begin(turn);
    while (!turn.over(std::exchange(work_, 0))) {
      if (path_.size() == graph.size) return turn.solve(codes_);
      path_.push_back(choose());
      while (!try_next_color(graph, path_.back())) {
        path_.pop_back();
        if (path_.empty()) return turn.board.prove(colors_ + 1);
      }
      if (failures_ > patience_) restart(turn);
    }
  }

 private:
  struct Choice {
    Vertex vertex;
    Code in_use;    // by the vertices before it; all other colors are alike, so one of them is tried
    Vertex cursor;  // those before this in `by_weight_` are colored
  };

  // Every other run starts from the largest clique, where there is nothing to choose.
  void restart(Turn& turn) {
    const Shard& graph = turn.round.graph();
    for (; !path_.empty(); path_.pop_back()) uncolor(graph, path_.back().vertex);
    std::sort(by_weight_.begin(), by_weight_.end(),
              [&](Vertex a, Vertex b) { return weights_[a] > weights_[b]; });
    opening_.clear();
    if (restarts_++ % 2 == 0) {
      for (const Vertex outer : turn.board.clique()) opening_.push_back(turn.round.core.inner(outer));
      std::erase(opening_, kNoVertex);
    }
    failures_ = 0;
    patience_ += patience_ / 8;
    work_ += 16 * std::size_t{graph.size};
  }

  Choice choose() {
    Choice next{kNoVertex, 0, 0};
    if (!path_.empty())
      next = {kNoVertex, std::max(path_.back().in_use, codes_[path_.back().vertex]), path_.back().cursor};
    if (path_.size() < opening_.size()) {
      next.vertex = opening_[path_.size()];
    } else if (frontier_.empty()) {
      while (codes_[by_weight_[next.cursor]] != 0) ++next.cursor;
      next.vertex = by_weight_[next.cursor];
    } else {
      next.vertex = most_urgent();
    }
    return next;
  }

  Vertex most_urgent() {
    Vertex best = frontier_.items().front();
    for (const Vertex v : frontier_.items()) {
      if (free_[v] <= 1) return v;
      if (weights_[v] * static_cast<float>(free_[best]) > weights_[best] * static_cast<float>(free_[v]))
        best = v;
      ++work_;
    }
    return best;
  }

  // Leaves the vertex uncolored if no later color leaves each of its neighbors one.
  bool try_next_color(const Shard& graph, const Choice& choice) {
    const Vertex v = choice.vertex;
    Code code = codes_[v];
    if (code != 0) uncolor(graph, v);
    while (++code <= std::min(colors_, choice.in_use + 1)) {
      if (blockers(code)[v] != 0) continue;
      if (color(graph, v, code)) return true;
      uncolor(graph, v);
      ++failures_;
    }
    return false;
  }

  bool color(const Shard& graph, Vertex v, Code code) {
    codes_[v] = code;
    frontier_.erase(v);
    bool possible = true;
    std::uint32_t* blocked = blockers(code);
    for (const Vertex u : graph.neighbors(v)) {
      if (codes_[u] != 0 || blocked[u]++ != 0) continue;
      frontier_.insert(u);
      if (--free_[u] > 0) continue;
      possible = false;
      weights_[u] += 1;
      weights_[v] += 1;
    }
    work_ += 4 * std::size_t{graph.degree(v)};
    return possible;
  }

  void uncolor(const Shard& graph, Vertex v) {
    std::uint32_t* blocked = blockers(std::exchange(codes_[v], 0));
    for (const Vertex u : graph.neighbors(v)) {
      if (codes_[u] == 0 && --blocked[u] == 0 && ++free_[u] == colors_) frontier_.erase(u);
    }
    if (free_[v] < colors_) frontier_.insert(v);
  }

  std::uint32_t* blockers(Code code) { return &blockers_[(code - 1) * codes_.size()]; }

  bool from_below_;  // it asks whether the bound can be met, and not the round's count
  Color colors_ = 0;
  Codes codes_;
  std::vector<std::uint32_t> blockers_;  // for each color and uncolored vertex, the neighbors that have it
  std::vector<Color> free_;
  std::vector<float> weights_;
  std::vector<Vertex> by_weight_;
  VertexSet frontier_;  // uncolored, with a colored neighbor
  std::vector<Vertex> opening_;
  std::vector<Choice> path_;
  std::uint64_t failures_ = 0;
  std::uint64_t patience_ = 0;
  std::uint64_t restarts_ = 0;
  std::size_t work_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> make_exact() { return std::make_unique<Exact>(false); }
std::unique_ptr<Strategy> make_exact_from_below() { return std::make_unique<Exact>(true); }

}  // namespace motley
