// Builds a coloring class by class, each the largest independent set that a tabu search finds among the
// vertices left. On large dense graphs, moving single vertices never arrives at such classes.
#include <array>
#include <bit>
#include <cstring>
#include <numeric>

#include "improve/search/strategy.hpp"

namespace motley {
namespace {

// A search for a large independent set among some vertices, on a matrix of bytes.
class SetSearch {
 public:
  SetSearch(const Shard& graph, std::span<const Vertex> vertices)
      : size_(static_cast<Vertex>(vertices.size())),
        stride_(divide_up(size_, kBlock) * kBlock),
        matrix_(size_ * stride_),
        degrees_(size_),
        blockers_(stride_),
        tabu_until_(size_),
        candidates_(size_ + 1) {
    std::vector<Vertex> place(graph.size, kNoVertex);
    for (Vertex i = 0; i < size_; ++i) place[vertices[i]] = i;
    for (Vertex i = 0; i < size_; ++i) {
      for (const Vertex u : graph.neighbors(vertices[i])) {
        if (place[u] == kNoVertex) continue;
        matrix_[i * stride_ + place[u]] = 1;
        ++degrees_[i];
      }
      matrix_[i * stride_ + i] = 2;  // so a member is no candidate
    }
    std::fill(blockers_.begin() + size_, blockers_.end(), 2);
  }

  // Adds a vertex if it can, or else swaps one in for its only neighbor in the set. Now and then, and when
  // it is stuck, it forces one in. Returns the work done.
  std::size_t step(Random& random) {
    Vertex v = ++now_ % kForceEvery == 0 ? kNoVertex : pick(random);
    if (v == kNoVertex) v = static_cast<Vertex>(random.below(size_));
    const std::uint8_t* row = &matrix_[v * stride_];
    std::erase_if(set_, [&](Vertex u) {
      if (row[u] == 0) return false;
      apply(u, std::minus());
      tabu_until_[u] = now_ + 2 + random.below(8);
      return true;
    });
    apply(v, std::plus());
    set_.push_back(v);
    if (set_.size() >= best_.size()) consider();
    if (set_.size() == kLargest) {
      apply(set_.front(), std::minus());
      set_.erase(set_.begin());
    }
    return stride_ / 8;
  }

  // Positions among the vertices. Of equal sets it is the one that takes most edges away.
  const std::vector<Vertex>& best() const { return best_; }

 private:
  static constexpr std::uint64_t kForceEvery = 200;  // steps; a forced move now and then breaks cycles
  static constexpr std::size_t kBlock = 16;          // the bytes of a vector that every machine has
  static constexpr std::size_t kLargest = 250;       // a count of blockers must fit a byte
  using Block = std::uint8_t __attribute__((vector_size(kBlock)));

  template <class Operation>
  void apply(Vertex v, const Operation& operation) {
    const std::uint8_t* row = &matrix_[v * stride_];
    std::transform(blockers_.begin(), blockers_.end(), row, blockers_.begin(), operation);
  }

  Vertex pick(Random& random) {
    std::size_t count = 0;
    std::uint8_t fewest = 1;
    const std::uint8_t* blockers = blockers_.data();
    for (std::size_t first = 0, end = stride_; first < end; first += kBlock) {
      Block block;
      std::memcpy(&block, blockers + first, kBlock);
      const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(block <= 1);
      // Bit 8 i + h stands for byte i of half h.
      constexpr std::uint64_t kOnes = 0x0101010101010101;
      for (std::uint64_t rest = (halves[0] & kOnes) | (halves[1] & kOnes << 1); rest != 0; rest &= rest - 1) {
        const int bit = std::countr_zero(rest);
        const auto v = static_cast<Vertex>(first + bit / 8 + bit % 8 * 8);
        if (tabu_until_[v] > now_ || blockers[v] > fewest) continue;
        if (blockers[v] < fewest) count = fewest = 0;
        candidates_[count++] = v;
      }
    }
    return count == 0 ? kNoVertex : candidates_[random.below(count)];
  }

  void consider() {
    std::uint64_t edges = 0;
    for (const Vertex v : set_) edges += degrees_[v];
    if (set_.size() == best_.size() && edges <= best_edges_) return;
    best_ = set_;
    best_edges_ = edges;
  }

  Vertex size_;
  std::size_t stride_;
  std::vector<std::uint8_t> matrix_;
  std::vector<Vertex> degrees_;
  std::vector<std::uint8_t> blockers_;  // the neighbors in the set
  std::vector<std::uint64_t> tabu_until_;
  std::vector<Vertex> candidates_;
  std::vector<Vertex> set_;
  std::vector<Vertex> best_;
  std::uint64_t best_edges_ = 0;
  std::uint64_t now_ = 0;
};

class Extraction final : public Strategy {
 public:
  // The first run takes about as long on any size, so that a short search gets a result.
  void begin(Turn& turn) override {
    const std::uint64_t size = turn.board.graph().size;
    if (effort_ == 0) effort_ = std::clamp<std::uint64_t>(25'000'000 / (size * size), 2, 25);
  }

  void play(Turn& turn) override {
    const Shard& graph = turn.board.graph();
    while (true) {
      if (left_.empty()) {
        left_.resize(graph.size);
        std::iota(left_.begin(), left_.end(), 0);
        codes_.assign(graph.size, 0);
        classes_ = 0;
      }
      if (!search_) {
        search_.emplace(graph, left_);
        steps_left_ = effort_ * left_.size();
      }
      for (; steps_left_ > 0; --steps_left_) {
        if (turn.over(search_->step(turn.random))) return;
      }
      ++classes_;
      for (const Vertex i : search_->best()) codes_[left_[i]] = classes_;
      search_.reset();
      std::erase_if(left_, [&](Vertex v) { return codes_[v] != 0; });
      if (left_.empty()) return finish(turn);
    }
  }

 private:
  void finish(Turn& turn) {
    turn.offer(codes_);
    effort_ *= 3;
    // More effort closes only a small gap.
    if (classes_ > turn.board.count() + turn.board.count() / 32) turn.retire();
  }

  std::vector<Vertex> left_;
  Codes codes_;
  Code classes_ = 0;
  std::optional<SetSearch> search_;
  std::uint64_t effort_ = 0;  // steps for each vertex left
  std::uint64_t steps_left_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> make_extraction() { return std::make_unique<Extraction>(); }

}  // namespace motley
