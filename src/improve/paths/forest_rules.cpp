// The forest of each two colors is kept rooted, so that a vertex can leave it: each has at most one parent of
// each color.
#include "improve/paths/rules.hpp"

namespace motley {
namespace {

class ForestRules final : public Rules {
 public:
  ForestRules(const Shard& graph, Code most)
      : Rules(graph, most),
        parents_(cell(graph.size, 0), kNoVertex),
        counts_(parents_.size()),
        visits_(graph.size) {}

  // Of each color, the neighbor of highest degree is the parent. Its tree is the likeliest to be deep.
  void place(Vertex v, Code code) override {
    codes_[v] = code;
    for (const Vertex u : graph_.neighbors(v)) {
      ++counts_[cell(u, code)];
      if (codes_[u] == 0) continue;
      Vertex& parent = parents_[cell(v, codes_[u])];
      const bool better = parent == kNoVertex || graph_.degree(u) > graph_.degree(parent);
      hang(better ? std::exchange(parent, u) : u, v);
    }
  }

  void lift(Vertex v) override {
    const Code code = std::exchange(codes_[v], 0);
    for (const Vertex u : graph_.neighbors(v)) {
      --counts_[cell(u, code)];
      if (parents_[cell(u, code)] == v) parents_[cell(u, code)] = kNoVertex;
      parents_[cell(v, codes_[u])] = kNoVertex;
    }
  }

  // Walks up from each neighbor that shares its color. Two walks that meet have found a cycle.
  void find_victims(Vertex v, Code code, float limit, Victims& victims) override {
    const auto list = graph_.neighbors(v);
    if (counts_[cell(v, code)] > 0) {
      for (const Vertex u : list) {
        if (codes_[u] == code) victims.add(u);
      }
    }
    forks_.clear();
    for (const Vertex u : list) {
      if (codes_[u] != 0 && codes_[u] != code && counts_[cell(v, codes_[u])] > 1 &&
          counts_[cell(u, code)] > 0)
        forks_.push_back(u);
    }
    std::sort(forks_.begin(), forks_.end(), [&](Vertex a, Vertex b) { return codes_[a] < codes_[b]; });
    for (std::size_t i = 0; i < forks_.size() && victims.load() < limit; ++i) {
      const Code its = codes_[forks_[i]];
      if (i == 0 || codes_[forks_[i - 1]] != its) {
        ++clock_;
        if (i + 1 == forks_.size() || codes_[forks_[i + 1]] != its) continue;
      }
      walk_up(forks_[i], its, code, victims);
    }
  }

 private:
  struct Visit {
    std::uint64_t time;
    Vertex cheapest;  // on the way here
  };

  // Makes v the root of its tree, and hangs that below `parent`.
  void hang(Vertex v, Vertex parent) {
    while (v != kNoVertex)
      parent = std::exchange(v, std::exchange(parents_[cell(v, codes_[parent])], parent));
  }

  void walk_up(Vertex v, Code its, Code other, Victims& victims) {
    for (Vertex cheapest = v; v != kNoVertex && victims.price(v) > 0;
         v = parents_[cell(v, other)], std::swap(its, other)) {
      cheapest = victims.cheaper(cheapest, v);
      Visit& visit = visits_[v];
      if (visit.time != clock_) {
        visit = {clock_, cheapest};
        continue;
      }
      const Vertex victim = victims.cheaper(cheapest, visit.cheapest);
      victims.add(victim);
      if (victim == cheapest) return;
      visit.cheapest = cheapest;
      return;
    }
  }

  std::vector<Vertex> parents_;
  std::vector<Vertex> counts_;  // of neighbors
  std::vector<Visit> visits_;
  std::uint64_t clock_ = 0;
  std::vector<Vertex> forks_;
};

}  // namespace

std::unique_ptr<Rules> make_acyclic_rules(const Shard& graph, Code most) {
  return std::make_unique<ForestRules>(graph, most);
}

}  // namespace motley
