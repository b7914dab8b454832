// Conflict optimization (Crombez, da Fonseca, Gerard and Gonzalez-Lorenzo). The uncolored vertices wait in
// a queue. The first takes the color whose holders among its neighbors weigh least, and they join the queue.
// A vertex gains weight each time, so the hard ones end up staying. It needs no table, so it suits any size.
#include <cmath>
#include <deque>

#include "improve/search/strategy.hpp"

namespace motley {
namespace {

constexpr std::uint64_t kFirstPatience = 200;  // steps for each vertex, before the weights start afresh

class Eviction final : public Strategy {
 public:
  void begin(Turn& turn) override {
    patience_ = kFirstPatience * turn.round.graph().size;
    restart(turn);
  }

  void play(Turn& turn) override {
    const Shard& graph = turn.round.graph();
    while (!queue_.empty()) {
      const Vertex v = queue_.front();
      queue_.pop_front();
      place(graph, v, turn.random);
      if (++steps_ > patience_ && !queue_.empty()) {
        patience_ += patience_ / 2;
        restart(turn);
      }
      if (turn.over(2 * graph.degree(v) + loads_.size())) return;
    }
    Codes codes(graph.size);
    for (Vertex v = 0; v < graph.size; ++v) codes[v] = states_[v].code;
    turn.solve(codes);
  }

 private:
  struct State {
    Code code;
    float weight;
  };

  void restart(Turn& turn) {
    const Codes& start = turn.round.start;
    states_.resize(start.size());
    placings_.assign(start.size(), 0);
    queue_.clear();
    for (Vertex v = 0; v < start.size(); ++v) {
      states_[v] = {start[v], 1};
      if (start[v] == 0) queue_.push_back(v);
    }
    loads_.resize(turn.round.colors + 1);
    steps_ = 0;
  }

  void place(const Shard& graph, Vertex v, Random& random) {
    std::fill(loads_.begin(), loads_.end(), 0.0F);
    for (const Vertex u : graph.neighbors(v)) loads_[states_[u].code] += states_[u].weight;
    const Code code = lightest(random);
    if (loads_[code] > 0) {
      for (const Vertex u : graph.neighbors(v)) {
        if (states_[u].code != code) continue;
        states_[u].code = 0;
        queue_.push_back(u);
      }
    }
    states_[v] = {code, weight_after(++placings_[v])};
  }

  // With some noise, without which the search would repeat itself.
  Code lightest(Random& random) const {
    const auto colors = static_cast<Code>(loads_.size() - 1);
    Code best = 1;
    float least = std::numeric_limits<float>::infinity();
    Code code = 1 + static_cast<Code>(random.below(colors));
    for (Code i = 0; i < colors; ++i, code = code == colors ? 1 : code + 1) {
      if (loads_[code] >= least) continue;
      const float load = loads_[code] * (1 + static_cast<float>(random.unit()));
      if (load >= least) continue;
      least = load;
      best = code;
    }
    return best;
  }

  std::vector<State> states_;
  std::vector<std::uint32_t> placings_;
  std::deque<Vertex> queue_;
  std::vector<float> loads_;  // by code
  std::uint64_t steps_ = 0;
  std::uint64_t patience_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> make_eviction() { return std::make_unique<Eviction>(); }

}  // namespace motley
