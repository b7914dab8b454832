// The search works on whole graphs, each a shard without ghosts, and on plain vectors of their codes.
#pragma once

#include <span>
#include <vector>

#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

using Codes = std::vector<Code>;

Codes to_codes(const Colors& colors);
Code highest(const Codes& codes);

// Renumbers the classes so that none is empty, keeping their order. Collective, for each rank's own codes.
void close_gaps(std::span<Code> codes, Comm& comm = solo());

// Renumbers the classes by falling size, and uncolors all but the `keep` largest.
void keep_largest_classes(Codes& codes, Code keep);

// A set of vertices in no order, with constant-time changes.
class VertexSet {
 public:
  void reset(Vertex universe) {
    items_.clear();
    places_.assign(universe, kNoVertex);
  }
  std::span<const Vertex> items() const { return items_; }
  std::size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  bool contains(Vertex v) const { return places_[v] != kNoVertex; }

  void insert(Vertex v) {
    if (contains(v)) return;
    places_[v] = static_cast<Vertex>(items_.size());
    items_.push_back(v);
  }
  void erase(Vertex v) {
    if (!contains(v)) return;
    items_[places_[v]] = items_.back();
    places_[items_.back()] = places_[v];
    places_[v] = kNoVertex;
    items_.pop_back();
  }

 private:
  std::vector<Vertex> items_;
  std::vector<Vertex> places_;
};

}  // namespace motley
