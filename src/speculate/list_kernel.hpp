#pragma once

#include "shard/view.hpp"
#include "speculate/kernel.hpp"

namespace motley {

// The painter for distance 1.
class NeighborPainter final : public Painter {
 public:
  // A chunk of 0 is chosen here; `serial` keeps paint() on one thread.
  NeighborPainter(const View& view, Colors& colors, std::uint32_t chunk = 0, bool serial = false)
      : view_(view), colors_(colors), chunk_(chunk), serial_(serial) {}

  std::uint64_t paint(std::span<const Vertex> vertices) override;
  std::vector<Vertex> beaten_by_ghosts(std::span<const Vertex> vertices) override {
    return beaten(vertices, 0, view_.shard.first);
  }
  std::vector<Vertex> paint_ready(std::vector<Vertex> pending) override;
  bool can_start_over() const override { return true; }
  bool on_boundary(Vertex v) const override {
    return view_.visit([&](auto lists) {
      const auto list = lists[v];
      return !list.empty() && (list.front() < view_.shard.first || list.back() >= view_.shard.last);
    });
  }

  // Those that have the color of a lower neighbor among [floor, bound), in their order.
  std::vector<Vertex> beaten(std::span<const Vertex> vertices, Vertex floor, Vertex bound) const;

 private:
  // How many of these vertices outweigh waking a thread.
  std::size_t grain(std::span<const Vertex> vertices) const;
  std::vector<Vertex> higher_ends_of_conflicts(std::span<const Vertex> suspects) const;

  View view_;
  Colors& colors_;
  std::uint32_t chunk_;
  bool serial_;
};

}  // namespace motley
