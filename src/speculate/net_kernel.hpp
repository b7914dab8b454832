#pragma once

#include "kernel/net_masks.hpp"
#include "speculate/kernel.hpp"

namespace motley {

// The painter for distance 2, columns and rows. The colors must start out uncolored.
class NetPainter final : public Painter {
 public:
  // A chunk of 0 is chosen here; `serial` keeps paint() on one thread.
  NetPainter(const Task& task, Colors& colors, std::uint32_t chunk = 0, bool serial = false)
      : task_(task),
        shard_(task.shard),
        colors_(colors),
        masks_(task, colors),
        chunk_(chunk),
        serial_(serial) {}

  std::uint64_t paint(std::span<const Vertex> vertices) override {
    return deal({vertices.data(), vertices.size()});
  }
  std::vector<Vertex> beaten_by_ghosts(std::span<const Vertex> vertices) override;
  std::vector<Vertex> paint_ready(std::vector<Vertex> pending) override;
  bool on_boundary(Vertex v) const override {
    return std::binary_search(shard_.boundary.begin(), shard_.boundary.end(), v);
  }
  void ghosts_changed(const Received& received) override { masks_.enter(received.ghosts()); }

  // Natural order, in dealt chunks, or in long blocks where no neighbor is much further away than `reach`.
  std::uint64_t paint_dealt(Vertex begin, Vertex end) { return deal({nullptr, end - begin, begin}); }
  std::uint64_t paint_blocks(Vertex begin, Vertex end, std::size_t blocks, Vertex reach);

  // From now on paint_ready() takes its vertices by descending key, then by id. Each local vertex has one.
  void order_by(std::span<const std::uint64_t> keys) { keys_ = keys; }

 private:
  std::uint64_t deal(NetMasks::Walk walk);
  bool precedes(Vertex u, Vertex v) const {
    return keys_.empty() || keys_[u] == keys_[v] ? u < v : keys_[u] > keys_[v];
  }

  const Task& task_;
  const Shard& shard_;
  Colors& colors_;
  NetMasks masks_;
  std::uint32_t chunk_;
  bool serial_;
  std::span<const std::uint64_t> keys_;
};

}  // namespace motley
