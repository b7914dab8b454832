// Each edge needs an end that sees the other's color only once. That is star coloring; in a bicoloring the
// neutral code never counts as seen once, and the two sides' codes have nothing to do with each other.
#include "improve/paths/rules.hpp"

namespace motley {
namespace {

class DirectRules final : public Rules {
 public:
  DirectRules(const Shard& graph, Code most, bool bipartite)
      : Rules(graph, most), neutral_(bipartite ? kNeutral : 0), holders_(cell(graph.size, 0)) {}

  void place(Vertex v, Code code) override { tell_neighbors(v, codes_[v] = code, 1); }
  void lift(Vertex v) override { tell_neighbors(v, std::exchange(codes_[v], 0), -1); }

  void find_victims(Vertex v, Code code, float limit, Victims& victims) override {
    for (const Vertex u : graph_.neighbors(v)) {
      const Code its = codes_[u];
      if (its == 0) continue;
      const Holders beyond = holders_[cell(u, code)];
      const Vertex twin = beyond.count == 1 && code != neutral_ ? beyond.mixed : kNoVertex;
      Vertex victim = kNoVertex;
      if (its == code && neutral_ == 0) {
        victim = u;
      } else if ((beyond.count > 0 || code == neutral_) && hides(v, its)) {
        victim = victims.cheaper(victims.cheaper(u, twin), other_holder(v, u));
      } else if (twin != kNoVertex && hides(twin, its)) {
        victim = victims.cheaper(victims.cheaper(u, twin), other_holder(twin, u));
      }
      if (victim == kNoVertex) continue;
      victims.add(victim);
      if (victims.load() >= limit) return;
    }
  }

 private:
  // The neighbors of one code. The exclusive or of their ids names one, once the others are known.
  struct Holders {
    Vertex count;
    Vertex mixed;
  };

  void tell_neighbors(Vertex v, Code code, int change) {
    for (const Vertex u : graph_.neighbors(v)) {
      holders_[cell(u, code)].count += change;
      holders_[cell(u, code)].mixed ^= v;
    }
  }

  bool hides(Vertex v, Code code) const { return holders_[cell(v, code)].count > 1 || code == neutral_; }

  // The neighbor of v that has the code of u, if there is just one.
  Vertex other_holder(Vertex v, Vertex u) const {
    const Holders holders = holders_[cell(v, codes_[u])];
    return holders.count == 2 && codes_[u] != neutral_ ? holders.mixed ^ u : kNoVertex;
  }

  Code neutral_;
  std::vector<Holders> holders_;
};

}  // namespace

std::unique_ptr<Rules> make_star_rules(const Shard& graph, Code most) {
  return std::make_unique<DirectRules>(graph, most, false);
}

std::unique_ptr<Rules> make_bicolor_rules(const Shard& graph, Code most) {
  return std::make_unique<DirectRules>(graph, most, true);
}

}  // namespace motley
