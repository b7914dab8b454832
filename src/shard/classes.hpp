// The vertices of a coloring, by class. No two of a class are rivals, so all threads and ranks can work
// on one class at once, and what they get does not depend on who does what.
#pragma once

#include <span>
#include <vector>

#include "comm/comm.hpp"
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

}  // namespace motley
