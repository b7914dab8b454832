// The vertices of a coloring, by class. No two of a class are rivals, so all threads and ranks can work
// on one class at once, and what they get does not depend on who does what.
#pragma once

#include <span>
#include <vector>

#include "comm/comm.hpp"
#include "improve/core/rivals.hpp"
#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

class Classes {
 public:
  // Collective. Also brings the ghosts' colors up to date.
  Classes(Comm& comm, const Shard& shard, Colors& colors);

  Code count() const { return static_cast<Code>(sizes_.size() - 1); }
  const std::vector<std::uint64_t>& sizes() const { return sizes_; }  // by code, over all ranks
  std::span<const Vertex> owned(Code code) const {
    return {members_.data() + starts_[code], members_.data() + starts_[code + 1]};
  }

 private:
  std::vector<std::uint64_t> sizes_;
  Buffer<Vertex> members_;  // by code, and otherwise ascending
  std::vector<Vertex> starts_;
};

// Collective. One pass of iterated greedy, which returns the new count of colors. The seed and the number
// of the pass choose the order of the classes; ranks, threads and partition have no effect on the result.
Color recolor(Comm& comm, const Task& task, MakeKernel make_kernel, Colors& colors, std::uint64_t seed,
              std::uint64_t pass);

// Collective. Moves vertices from large classes to small ones. The count of colors stays, the largest class
// never grows, and ranks, threads and partition have no effect on the result.
void balance(Comm& comm, const Task& task, ListRivals rivals, Colors& colors, std::uint64_t seed);

}  // namespace motley
