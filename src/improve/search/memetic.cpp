// A memetic pair after HEAD (Moalic and Gondran): two colorings with conflicts are crossed both ways, and
// tabu search improves each child. Every few generations an earlier best one replaces a parent, which keeps
// the two apart.
#include <numeric>

#include "improve/search/tabu.hpp"

namespace motley {
namespace {

// Galinier and Hao's crossover: the parents take turns to hand down their largest remaining class.
// Some vertices stay uncolored.
Codes cross(const Codes& first, const Codes& second, Color colors, Random& random) {
  const std::array<const Codes*, 2> parents{&first, &second};
  std::array<std::vector<std::vector<Vertex>>, 2> members;
  std::array<std::vector<Vertex>, 2> sizes;
  for (int p = 0; p < 2; ++p) {
    members[p].resize(colors + 1);
    for (Vertex v = 0; v < first.size(); ++v) members[p][(*parents[p])[v]].push_back(v);
    for (const auto& list : members[p]) sizes[p].push_back(static_cast<Vertex>(list.size()));
  }
  Codes child(first.size());
  for (Code code = 1; code <= colors; ++code) {
    const int p = code % 2 == 1 ? 0 : 1;
    const auto key = [&, salt = random.next()](Code c) { return std::pair(sizes[p][c], mix(salt + c)); };
    Code largest = 1;
    for (Code c = 2; c <= colors; ++c) largest = key(c) > key(largest) ? c : largest;
    for (const Vertex v : members[p][largest]) {
      if (child[v] != 0) continue;
      child[v] = code;
      --sizes[0][first[v]];
      --sizes[1][second[v]];
    }
  }
  return child;
}

// The vertices that are in the class of `b` that their class of `a` overlaps most.
std::size_t likeness(const Codes& a, const Codes& b, Color colors) {
  std::vector<std::pair<Code, Code>> pairs(a.size());
  for (std::size_t v = 0; v < a.size(); ++v) pairs[v] = {a[v], b[v]};
  std::sort(pairs.begin(), pairs.end());
  std::vector<std::size_t> overlap(colors + 1);
  for (std::size_t i = 0, run = 0; i < pairs.size(); ++i) {
    run = i > 0 && pairs[i] == pairs[i - 1] ? run + 1 : 1;
    overlap[pairs[i].first] = std::max(overlap[pairs[i].first], run);
  }
  return std::reduce(overlap.begin(), overlap.end());
}

class Memetic final : public Strategy {
 public:
  // On the same core, the pair of the last round is a far better start than a random one.
  void begin(Turn& turn) override {
    const Round& round = turn.round;
    const std::size_t size = round.graph().size;
    Codes other = parents_[1].codes.size() == size ? std::move(parents_[1].codes) : Codes(size);
    keep_largest_classes(other, round.colors);
    restart(turn, round.start, std::move(other));
  }

  void play(Turn& turn) override {
    while (tabu_.run(turn)) {
      if (tabu_.fewest_conflicts() == 0) return turn.solve(tabu_.best());
      children_[born_++] = {tabu_.best(), tabu_.fewest_conflicts()};
      if (born_ < 2) {
        raise_child(turn);
      } else {
        next_generation(turn);
      }
    }
  }

 private:
  struct Member {
    Codes codes;
    std::int64_t conflicts = std::numeric_limits<std::int64_t>::max();
  };

  void restart(Turn& turn, Codes first, Codes second) {
    children_ = {Member{std::move(first)}, Member{std::move(second)}};
    elite_ = old_elite_ = {};
    generation_ = born_ = 0;
    raise_child(turn);
  }

  void raise_child(Turn& turn) {
    // The two children's tenures differ enough to show in their conflicts.
    constexpr double kTrial = 1.3;
    tabu_.start(turn, std::move(children_[born_].codes),
                static_cast<std::uint64_t>(effort_ * turn.round.graph().size),
                born_ == bolder_ ? tenure_ * kTrial : tenure_ / kTrial);
  }

  // The best length of a ban differs tenfold between graphs. One child tries longer ones than the other.
  void learn_tenure(Random& random) {
    constexpr double kStep = 1.08;  // small, since one generation is a noisy judge
    const std::int64_t gain = children_[1 - bolder_].conflicts - children_[bolder_].conflicts;
    if (gain != 0) tenure_ = std::clamp(gain > 0 ? tenure_ * kStep : tenure_ / kStep, 0.2, 8.0);
    bolder_ = static_cast<int>(random.below(2));
  }

  void next_generation(Turn& turn) {
    constexpr int kCycle = 10;  // generations between elites, as in Moalic and Gondran's HEAD
    const Color colors = turn.round.colors;
    const std::size_t size = turn.round.graph().size;
    parents_ = children_;
    learn_tenure(turn.random);
    for (const Member& parent : parents_) {
      if (parent.conflicts < elite_.conflicts) elite_ = parent;
    }
    const auto alike = [&](const Member& a, const Member& b) {
      return likeness(a.codes, b.codes, colors) * 100 >= size * 99;
    };
    if (++generation_ % kCycle == 0) {
      if (!old_elite_.codes.empty()) {
        const auto p = turn.random.below(2);
        parents_[alike(old_elite_, parents_[1 - p]) ? 1 - p : p] = old_elite_;
      }
      old_elite_ = std::exchange(elite_, {});
    }
    if (alike(parents_[0], parents_[1])) {
      // They met too soon: longer searches keep the next pair apart for longer.
      effort_ = std::min(effort_ * 1.5, 512.0);
      return restart(turn, Codes(size), Codes(size));
    }
    for (int p = 0; p < 2; ++p)
      children_[p] = {cross(parents_[p].codes, parents_[1 - p].codes, colors, turn.random)};
    born_ = 0;
    raise_child(turn);
  }

  TabuSearch tabu_;
  std::array<Member, 2> parents_;
  std::array<Member, 2> children_;
  Member elite_;  // the best of this cycle of generations
  Member old_elite_;
  int born_ = 0;
  int generation_ = 0;
  double effort_ = 8;  // steps of tabu search for each vertex
  double tenure_ = 1;
  int bolder_ = 0;  // the child that tries the longer bans
};

}  // namespace

std::unique_ptr<Strategy> make_memetic() { return std::make_unique<Memetic>(); }

}  // namespace motley
