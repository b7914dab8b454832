#include "improve/search/move_table.hpp"

#include <cstring>

namespace motley {
namespace {

using Cell = MoveTable::Cell;

// A row is too short to pay for a choice of instructions at run time, and every target has 128 bits.
using Lanes = Cell __attribute__((vector_size(16)));
constexpr std::size_t kLanes = sizeof(Lanes) / sizeof(Cell);

Lanes load(const Cell* cells) {
  Lanes lanes;
  std::memcpy(&lanes, cells, sizeof lanes);
  return lanes;
}

Lanes least(Lanes a, Lanes b) { return a < b ? a : b; }

Cell least_of_row(const Cell* row, std::size_t length) {
  Lanes low = load(row);
  for (std::size_t i = kLanes; i < length; i += kLanes) low = least(low, load(row + i));
  low = least(low, __builtin_shufflevector(low, low, 4, 5, 6, 7, 0, 1, 2, 3));
  low = least(low, __builtin_shufflevector(low, low, 2, 3, 0, 1, 6, 7, 4, 5));
  return least(low, __builtin_shufflevector(low, low, 1, 0, 3, 2, 4, 5, 6, 7))[0];
}

}  // namespace

void MoveTable::reset(const Shard& graph, const Codes& codes, Color colors) {
  stride_ = divide_up(colors, kLanes) * kLanes;
  cells_.assign(graph.size * stride_, 0);
  for (auto& due : lifts_) due.clear();
  costs_.resize(graph.size);
  ties_.resize(std::max<std::size_t>(graph.size, stride_) + 1);
  for (Vertex v = 0; v < graph.size; ++v) {
    Cell* row = &cells_[v * stride_];
    std::fill(row + colors, row + stride_, kBanned);
    for (const Vertex u : graph.neighbors(v)) {
      if (codes[u] != 0) ++row[codes[u] - 1];
    }
    if (codes[v] != 0) ban(v, codes[v]);
  }
}

// Ties are many and fall at random, so they are listed without branches.
MoveTable::Move MoveTable::step(std::span<const Vertex> vertices, const Codes& codes, Random& random) {
  std::vector<std::uint32_t>& due = lifts_[++now_ % lifts_.size()];
  for (const std::uint32_t cell : due) cells_[cell] &= kBanned - 1;
  due.clear();

  const std::size_t stride = stride_;
  const auto present = [&](Vertex v) { return codes[v] == 0 ? 0 : count(v, codes[v]); };
  int best = kBanned;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const int cost = least_of_row(&cells_[vertices[i] * stride], stride) - present(vertices[i]);
    costs_[i] = static_cast<Cell>(cost);
    best = std::min(best, cost);
  }
  if (best >= static_cast<int>(kMostVertices)) return {};

  Vertex* ties = ties_.data();
  std::size_t tied = 0;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    ties[tied] = vertices[i];
    tied += costs_[i] == best ? 1 : 0;
  }
  const Vertex v = ties[random.below(tied)];
  const Cell* row = &cells_[v * stride];
  const int wanted = best + present(v);
  tied = 0;
  for (Vertex i = 0; i < stride; ++i) {
    ties[tied] = i;
    tied += row[i] == wanted ? 1 : 0;
  }
  return {v, ties[random.below(tied)] + 1, best};
}

}  // namespace motley
