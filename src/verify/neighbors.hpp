// The check of distance 1. It may follow the colorer, so that the lists come from memory only once.
//
// That trusts the colorer in nothing. A follower copies each new color once, and checks rows against its
// copy. In the end those rows are spared only if no copied color has changed.
#pragma once

#include "shard/follower.hpp"
#include "verify/verify.hpp"

namespace motley {

// Called, on any thread, with vertices whose lists have just been read.
using AfterReading = std::function<void(Vertex begin, Vertex end)>;

class NeighborCheck final : public Follower {
 public:
  explicit NeighborCheck(const Shard& shard, AfterReading after = {})
      : shard_(shard), after_(std::move(after)) {}

  void begin(std::span<const Vertex> cuts, Vertex reach) override;
  void follow(std::size_t block, Vertex end, std::span<const Vertex> doubtful, const Colors& colors) override;

  // Collective.
  Verdict finish(Comm& comm, Colors& colors);

 private:
  struct alignas(kCacheLine) Trail {
    Interval block;
    Vertex copied;
    Vertex tried;
    std::vector<Interval> passed;
  };

  bool copy_agrees_with(const Colors& colors) const;
  std::vector<Interval> rows_left(const Colors& colors) const;

  const Shard& shard_;
  AfterReading after_;
  Vertex reach_ = 0;
  Colors copy_;
  std::vector<Trail> trails_;
};

}  // namespace motley
