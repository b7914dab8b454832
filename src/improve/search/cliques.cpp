// The search for the largest clique. In smallest-last order a vertex has few neighbors before it, and each
// clique lies among those of its last vertex. Every vertex gets a short search, and those that it does not
// settle get ever longer ones.
#include "improve/bound/small_clique.hpp"
#include "improve/search/strategy.hpp"
#include "order/order.hpp"

namespace motley {
namespace {

class Cliques final : public Strategy {
 public:
  void begin(Turn& turn) override {
    codes_ = turn.board.best();
    seen_for_.assign(std::size_t{highest(codes_)} + 1, 0);
    if (!places_.empty()) return;
    // The order by degree is nearly as good, and does not hold a thread for long.
    constexpr Offset kLarge = Offset{1} << 22;
    const Shard& graph = turn.board.graph();
    const Sequence order = graph.entries() > kLarge ? largest_first(graph) : smallest_last(graph);
    open_.assign(order.begin(), order.end());
    places_.resize(graph.size);
    for (Vertex i = 0; i < graph.size; ++i) places_[order[i]] = i;
  }

  void play(Turn& turn) override {
    while (!open_.empty()) {
      const Vertex v = open_[next_];
      if (!settle(turn, v)) unsettled_.push_back(v);
      if (++next_ == open_.size()) {
        open_ = std::exchange(unsettled_, {});
        next_ = 0;
        allowance_ *= 4;
      }
      if (turn.over(turn.board.graph().degree(v))) return;
    }
    turn.retire();
  }

 private:
  // Whether it is now known that v ends no larger clique.
  bool settle(Turn& turn, Vertex v) {
    constexpr std::size_t kMostCandidates = 8192;  // a matrix of 8 MiB
    const Shard& graph = turn.board.graph();
    beat_ = std::max(beat_, turn.board.bound() - std::size_t{1});
    std::vector<Vertex> before;
    std::size_t colors = 0;
    ++stamp_;
    for (const Vertex u : graph.neighbors(v)) {
      if (places_[u] > places_[v] || before.size() == kMostCandidates) continue;
      before.push_back(u);
      colors += std::exchange(seen_for_[codes_[u]], stamp_) != stamp_ ? 1 : 0;
    }
    if (colors < beat_) return true;

    // Building the matrix is on top of the allowance.
    auto work = static_cast<std::int64_t>(allowance_);
    for (const Vertex u : before) work += intersection_work(before.size(), graph.degree(u));
    const auto spend = [&](std::size_t done) {
      return (work -= static_cast<std::int64_t>(done)) < 0 || (turn.useless(done) && turn.board.over());
    };
    std::vector<Vertex> clique = search_.find(graph, before, beat_ - 1, spend);
    if (!clique.empty()) {
      clique.push_back(v);
      beat_ = clique.size();
      turn.board.prove(static_cast<Color>(beat_), std::move(clique));
    }
    return search_.complete();
  }

  SmallClique search_;
  Codes codes_;  // a clique has no more vertices than colors
  std::vector<std::uint64_t> seen_for_;
  std::uint64_t stamp_ = 0;
  std::vector<Vertex> places_;
  std::vector<Vertex> open_;
  std::vector<Vertex> unsettled_;
  std::size_t next_ = 0;
  std::size_t beat_ = 1;  // a clique as large as the bound is still worth having, as its witness
  std::uint64_t allowance_ = 100'000;
};

}  // namespace

std::unique_ptr<Strategy> make_cliques() { return std::make_unique<Cliques>(); }

}  // namespace motley
