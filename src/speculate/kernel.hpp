#pragma once

#include <span>
#include <vector>

#include "shard/colors.hpp"
#include "shard/halo.hpp"

namespace motley {

// First fit for listed vertices of one shard. The rounds between ranks see a problem only through this.
class Painter {
 public:
  virtual ~Painter() = default;

  // Colors the vertices anew, on threads and in about their order, so that none conflicts with what this
  // rank knows. Returns how many had to be colored twice.
  virtual std::uint64_t paint(std::span<const Vertex> vertices) = 0;

  // Those that have the color of a rival on a lower rank, in their order.
  virtual std::vector<Vertex> beaten_by_ghosts(std::span<const Vertex> vertices) = 0;

  // Colors those of the ascending, uncolored vertices whose lower rivals have or get a color, just as one
  // thread would. Returns the others.
  virtual std::vector<Vertex> paint_ready(std::vector<Vertex> pending) = 0;

  // Whether another rank may need this owned vertex's color.
  virtual bool on_boundary(Vertex v) const = 0;

  // Whether uncoloring a vertex leaves no trace. If not, only a loser may be uncolored: its winner keeps the
  // color in use.
  virtual bool can_start_over() const { return false; }

  // Other ranks have sent new colors for some ghosts.
  virtual void ghosts_changed(const Received& /*received*/) {}
};

}  // namespace motley
