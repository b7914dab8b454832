#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "base/types.hpp"

namespace motley {

// Whether other threads may be coloring rivals of a thread's vertices meanwhile.
enum class Access { exclusive, shared };

// Vertices to be colored one after another: listed ones, or a range of ids.
class Run {
 public:
  Run(Vertex begin, Vertex end) : size_(end - begin), first_(begin), is_range_(true) {}
  explicit Run(std::span<const Vertex> listed) : listed_(listed.data()), size_(listed.size()) {}

  bool is_range() const { return is_range_; }
  std::size_t size() const { return size_; }
  Vertex operator[](std::size_t i) const { return is_range() ? static_cast<Vertex>(first_ + i) : listed_[i]; }

  std::span<const Vertex> listed() const { return {listed_, is_range_ ? 0 : size_}; }

  // The places [begin, end) of this run, as far as it has them.
  Run part(std::size_t begin, std::size_t end) const {
    end = std::min(end, size_);
    return is_range() ? Run((*this)[begin], (*this)[end]) : Run({listed_ + begin, listed_ + end});
  }

  // Calls body(span) until it has had all vertices. Those of a range are listed a few thousand at a time.
  template <class Body>
  void for_spans(const Body& body) const {
    constexpr std::size_t kMostListed = 4096;
    if (!is_range()) return body(std::span(listed_, size_));
    std::vector<Vertex> some;
    for (std::size_t at = 0; at < size_; at += some.size()) {
      some.resize(std::min(kMostListed, size_ - at));
      std::iota(some.begin(), some.end(), (*this)[at]);
      body(std::span<const Vertex>(some));
    }
  }

 private:
  const Vertex* listed_ = nullptr;
  std::size_t size_;
  Vertex first_ = 0;
  bool is_range_ = false;
};

}  // namespace motley
