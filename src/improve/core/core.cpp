#include "improve/core/core.hpp"

#include "base/parallel.hpp"
#include "kernel/first_fit.hpp"

namespace motley {
namespace {

constexpr std::size_t kBetweenClockReads = 1024;  // vertices; a read costs as much as a few

class Peeler {
 public:
  Peeler(const Shard& graph, Color colors, const Deadline& deadline)
      : graph_(graph), colors_(colors), deadline_(deadline), degrees_(graph.size), gone_(graph.size) {
    for (Vertex v = 0; v < graph.size; ++v) degrees_[v] = graph.degree(v);
    for (Vertex v = 0; v < graph.size; ++v) {
      if (degrees_[v] < colors) remove(v);
    }
    cascade();
  }

  void remove_dominated() {
    for (std::size_t before = removed_.size() + 1; before != removed_.size();) {
      before = removed_.size();
      for (Vertex v = 0; v < graph_.size && work_ > 0; ++v) {
        if (gone(v) || !dominated(v)) continue;
        remove(v);
        cascade();
      }
    }
  }

  bool gone(Vertex v) const { return gone_[v] != 0; }
  Vertex degree(Vertex v) const { return degrees_[v]; }
  std::vector<Vertex>& removed() { return removed_; }

 private:
  void remove(Vertex v) {
    gone_[v] = 1;
    removed_.push_back(v);
  }

  void cascade() {
    for (; settled_ < removed_.size(); ++settled_) {
      if (settled_ % kBetweenClockReads == 0 && deadline_.passed()) {
        work_ = 0;
        return;
      }
      for (const Vertex u : graph_.neighbors(removed_[settled_])) {
        if (degrees_[u]-- == colors_ && !gone(u)) remove(u);
      }
    }
  }

  // Whoever has all neighbors of v has the one of lowest degree.
  bool dominated(Vertex v) {
    constexpr std::int64_t kSearchWork = 8;  // the steps of a binary search in a usual list
    living_.clear();
    for (const Vertex u : graph_.neighbors(v)) {
      if (!gone(u)) living_.push_back(u);
    }
    work_ -= graph_.degree(v);
    if (living_.empty()) return false;
    const Vertex pivot = *std::min_element(living_.begin(), living_.end(),
                                           [&](Vertex a, Vertex b) { return degrees_[a] < degrees_[b]; });
    work_ -= graph_.degree(pivot);
    auto neighbor = living_.begin();
    for (const Vertex other : graph_.neighbors(pivot)) {
      while (neighbor + 1 != living_.end() && *neighbor < other) ++neighbor;
      if (other == v || other == *neighbor || gone(other) || degrees_[other] < degrees_[v]) continue;
      const auto list = graph_.neighbors(other);
      const auto shared = [&](Vertex u) {
        work_ -= kSearchWork;
        return std::binary_search(list.begin(), list.end(), u);
      };
      if (std::all_of(living_.begin(), living_.end(), shared)) return true;
      if (work_ <= 0) break;
    }
    return false;
  }

  const Shard& graph_;
  Color colors_;
  const Deadline& deadline_;
  std::vector<Vertex> degrees_;
  std::vector<std::uint8_t> gone_;
  std::vector<Vertex> removed_;
  std::size_t settled_ = 0;  // the removed vertices that no longer count in the degrees
  std::vector<Vertex> living_;
  std::int64_t work_ = 4'000'000;  // for domination: some milliseconds
};

}  // namespace

Core::Core(const Shard& whole, Color colors, const Deadline& deadline) : whole_(whole) {
  Peeler peeler(whole, colors, deadline);
  peeler.remove_dominated();
  if (peeler.removed().empty() || deadline.passed()) return;

  std::vector<Vertex> inner(whole.size, kNoVertex);
  Buffer<Offset> offsets(whole.size - peeler.removed().size() + 1);
  offsets[0] = 0;
  for (Vertex v = 0; v < whole.size; ++v) {
    if (peeler.gone(v)) continue;
    inner[v] = static_cast<Vertex>(kept_.size());
    offsets[kept_.size() + 1] = offsets[kept_.size()] + peeler.degree(v);
    kept_.push_back(v);
  }
  // A copy of a large graph costs more than a search gains by losing a few of its vertices.
  constexpr Offset kLarge = Offset{1} << 22;
  const Offset entries = offsets[kept_.size()];
  if (entries > kLarge && entries > whole.entries() / 4 * 3) {
    kept_ = {};
    return;
  }
  Buffer<Vertex> targets(entries);
  const auto copy_list = [&](std::size_t i) {
    Offset next = offsets[i];
    for (const Vertex u : whole.neighbors(kept_[i])) {
      if (inner[u] != kNoVertex) targets[next++] = inner[u];
    }
  };
  for_each_index(0, kept_.size(), copy_list, kBetweenClockReads);
  graph_ = whole_graph(std::move(offsets), std::move(targets));
  put_back_ = std::move(peeler.removed());
  std::reverse(put_back_.begin(), put_back_.end());
}

Vertex Core::inner(Vertex outer) const {
  if (!graph_) return outer;
  const auto at = std::lower_bound(kept_.begin(), kept_.end(), outer);
  return at != kept_.end() && *at == outer ? static_cast<Vertex>(at - kept_.begin()) : kNoVertex;
}

Codes Core::restrict(const Codes& outer) const {
  Codes inner(graph().size);
  for (Vertex v = 0; v < inner.size(); ++v) inner[v] = outer[this->outer(v)];
  return inner;
}

Codes Core::extend(const Codes& inner) const {
  Codes codes(whole_.size);
  for (Vertex v = 0; v < inner.size(); ++v) codes[outer(v)] = inner[v];
  fit_in_order(whole_.lists(), put_back_, codes.data());
  return codes;
}

}  // namespace motley
