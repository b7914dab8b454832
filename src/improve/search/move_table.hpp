// The heart of both tabu searches: for each vertex and color, how many neighbors have that color.
//
// A tabu move has a high bit set in its cell until its time is up, so the best allowed move of a vertex is
// just the least of its row, which vector instructions find eight cells at a time.
#pragma once

#include <array>

#include "base/hash.hpp"
#include "improve/core/codes.hpp"

namespace motley {

class MoveTable {
 public:
  using Cell = std::int16_t;
  static constexpr Cell kBanned = 0x4000;
  static constexpr Vertex kMostVertices = 0x2000;  // keeps the counts clear of that bit

  struct Move {
    Vertex vertex = kNoVertex;  // none if all are tabu
    Code code = 0;
    int cost = 0;
  };

  // Counts for these codes, of which some may be 0. Each vertex is banned from the color that it has.
  void reset(const Shard& graph, const Codes& codes, Color colors);

  // Entry v * stride() is the cell of vertex v.
  Cell* column(Code code) { return cells_.data() + (code - 1); }
  std::size_t stride() const { return stride_; }
  int count(Vertex v, Code code) const { return cells_[index(v, code)] & (kBanned - 1); }

  void ban(Vertex v, Code code) { cells_[index(v, code)] |= kBanned; }
  void lift_after(Vertex v, Code code, std::size_t steps) {
    lifts_[(now_ + std::clamp<std::size_t>(steps, 1, kLongestBan)) % lifts_.size()].push_back(index(v, code));
  }

  // Takes one step in time. Then picks at random among the allowed moves of these vertices that cost
  // least: the count of the new color, less that of the old if there is one.
  Move step(std::span<const Vertex> vertices, const Codes& codes, Random& random);

 private:
  // The length of the ring of lifts; tenures stay well below.
  static constexpr std::size_t kLongestBan = 1023;

  std::uint32_t index(Vertex v, Code code) const {
    return static_cast<std::uint32_t>(v * stride_ + code - 1);
  }

  std::size_t stride_ = 0;
  std::vector<Cell> cells_;
  std::size_t now_ = 0;
  std::array<std::vector<std::uint32_t>, kLongestBan + 1> lifts_;
  std::vector<Cell> costs_;
  std::vector<Vertex> ties_;
};

}  // namespace motley
