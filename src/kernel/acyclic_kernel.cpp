// The kernel for acyclic coloring. Threads see their conflicts at once, and leave the losers unfinished.
#include "kernel/acyclic_fit.hpp"
#include "kernel/kernel.hpp"

namespace motley {
namespace {

class AcyclicKernel final : public Kernel {
 public:
  AcyclicKernel(Comm& ranks, const Task& what, Coloring& result, bool scattered)
      : Kernel(ranks, what, result), codes_(result.colors.widest()), scattered_(scattered) {
    fit_.emplace(shard, codes_, scattered_);
  }

  // A tree of two colors may span the graph.
  Traits traits() const override { return {.fewest_sharing = 2, .reach = 0}; }

  void color(Run run, Access access, Leftovers& left) override {
    const std::size_t before = left.unfinished.size();
    run.for_spans([&](std::span<const Vertex> vertices) { fit_->color(vertices, access, left.unfinished); });
    left.clashes += left.unfinished.size() - before;
  }

  void finish(std::span<const Vertex> unfinished) override {
    std::vector<Vertex> losers;
    fit_->color(unfinished, Access::exclusive, losers);
    if (!fit_->spoiled()) return;
    // What losers left in the trees has filled a table, so all vertices so far are colored again.
    for (Vertex v = shard.first; v < shard.last; ++v) {
      if (std::exchange(codes_[v], 0) != 0) losers.push_back(v);
    }
    std::vector<Vertex> none;
    fit_.emplace(shard, codes_, scattered_).color(ascending(losers, shard.size), Access::exclusive, none);
  }

  std::vector<Vertex> find_conflicts(std::span<const Vertex> /*suspects*/,
                                     const Changed& /*changed*/) override {
    return {};
  }

 private:
  Code* codes_;
  bool scattered_;
  std::optional<AcyclicFit> fit_;
};

}  // namespace

std::unique_ptr<Kernel> make_acyclic_kernel(Comm& comm, const Task& task, Coloring& coloring,
                                            bool scattered) {
  return std::make_unique<AcyclicKernel>(comm, task, coloring, scattered);
}

}  // namespace motley
