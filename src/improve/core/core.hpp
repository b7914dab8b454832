#pragma once

#include <optional>

#include "improve/core/codes.hpp"
#include "improve/core/deadline.hpp"

namespace motley {

// What is left of a whole graph without the vertices that first fit can always color last, given `colors`
// colors: those with fewer neighbors than that, and those whose neighbors all belong to one other vertex.
class Core {
 public:
  // Past the deadline it may keep more than it must. Otherwise every rank gets the same core.
  Core(const Shard& whole, Color colors, const Deadline& deadline);

  const Shard& graph() const { return graph_ ? *graph_ : whole_; }
  Vertex outer(Vertex v) const { return graph_ ? kept_[v] : v; }
  Vertex inner(Vertex outer) const;  // kNoVertex if it was left out

  Codes restrict(const Codes& outer) const;

  // A coloring of the whole graph, with no code above both `colors` and those of the core.
  Codes extend(const Codes& inner) const;

 private:
  const Shard& whole_;
  std::optional<Shard> graph_;  // none if all of the graph is kept
  std::vector<Vertex> kept_;
  std::vector<Vertex> put_back_;
};

}  // namespace motley
