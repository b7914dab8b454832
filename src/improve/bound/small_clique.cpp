#include "improve/bound/small_clique.hpp"

#include <bit>
#include <numeric>

namespace motley {
namespace {

constexpr std::size_t kBits = 64;

constexpr std::uint64_t bit(std::size_t i) { return std::uint64_t{1} << i % kBits; }

}  // namespace

std::vector<Vertex> SmallClique::find(const Shard& shard, std::span<const Vertex> vertices, std::size_t beat,
                                      const Spend& spend) {
  spend_ = &spend;
  gave_up_ = false;
  beat_ = beat;
  best_.clear();
  if (vertices.size() <= beat) return {};
  build(shard, vertices);
  candidates_.assign((vertices.size() + 1) * words_, 0);
  for (std::size_t i = 0; i < vertices.size(); ++i) candidates_[i / kBits] |= bit(i);
  branches_.clear();
  expand();
  for (Vertex& v : best_) v = names_[v];
  return best_;
}

// The rows go by falling degree, which makes the colorings tight.
void SmallClique::build(const Shard& shard, std::span<const Vertex> vertices) {
  const std::size_t size = vertices.size();
  words_ = divide_up(size, kBits);
  std::vector<Word> unsorted(size * words_);
  std::vector<Vertex> degrees(size);
  for (std::size_t i = 0; i < size && !gave_up_; ++i) {
    gave_up_ = (*spend_)(intersect(vertices, shard, vertices[i], [&](std::size_t j) {
      unsorted[i * words_ + j / kBits] |= bit(j);
      ++degrees[i];
    }));
  }
  std::vector<Vertex> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Vertex a, Vertex b) { return degrees[a] > degrees[b]; });
  std::vector<Vertex> place(size);
  names_.resize(size);
  for (Vertex i = 0; i < size; ++i) {
    place[order[i]] = i;
    names_[i] = vertices[order[i]];
  }
  matrix_.assign(size * words_, 0);
  for (std::size_t w = 0; w < unsorted.size(); ++w) {
    const std::size_t i = place[w / words_];
    const Vertex* places = &place[w % words_ * kBits];
    for (Word rest = unsorted[w]; rest != 0; rest &= rest - 1) {
      const std::size_t j = places[std::countr_zero(rest)];
      matrix_[i * words_ + j / kBits] |= bit(j);
      matrix_[j * words_ + i / kBits] |= bit(i);
    }
  }
  scratch_.resize(2 * words_);
}

// Only a vertex whose color is high enough can be the last of a better clique.
void SmallClique::list_branches(const Word* candidates) {
  const std::size_t words = words_;
  Word* uncolored = scratch_.data();
  Word* fitting = uncolored + words;
  std::copy_n(candidates, words, uncolored);
  std::size_t work = 1;
  Vertex color = 0;
  for (std::size_t first = 0; first < words;) {
    if (uncolored[first] == 0) {
      ++first;
      continue;
    }
    const bool promising = current_.size() + ++color > beat_;
    std::copy(uncolored + first, uncolored + words, fitting + first);
    for (std::size_t w = first; w < words; ++w) {
      while (fitting[w] != 0) {
        const auto v = static_cast<Vertex>(w * kBits + std::countr_zero(fitting[w]));
        uncolored[w] &= ~bit(v);
        fitting[w] &= ~bit(v);
        const Word* row = &matrix_[v * words];
        for (std::size_t x = w; x < words; ++x) fitting[x] &= ~row[x];
        if (promising) branches_.push_back({v, color});
        work += 1 + words - w;
      }
    }
  }
  gave_up_ = gave_up_ || (*spend_)(work);
}

void SmallClique::expand() {
  if (current_.size() > beat_) {
    best_ = current_;
    beat_ = best_.size();
  }
  Word* candidates = &candidates_[current_.size() * words_];
  const std::size_t base = branches_.size();
  list_branches(candidates);
  // A search that has given up still follows its first branch to the end.
  for (std::size_t i = branches_.size(); i > base && current_.size() + branches_[i - 1].bound > beat_; --i) {
    const Vertex v = branches_[i - 1].vertex;
    for (std::size_t w = 0; w < words_; ++w) candidates[words_ + w] = candidates[w] & matrix_[v * words_ + w];
    current_.push_back(v);
    expand();
    current_.pop_back();
    if (gave_up_) break;
    candidates[v / kBits] &= ~bit(v);
  }
  branches_.resize(base);
}

}  // namespace motley
