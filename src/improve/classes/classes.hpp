// The vertices of a coloring, by class. No two of a class are rivals, so all threads and ranks can work
// on one class at once, and what they get does not depend on who does what.
#pragma once

#include <span>
#include <vector>

#include "comm/comm.hpp"
#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

// Collective. The largest code of any owned vertex.
Code count_classes(Comm& comm, const Shard& shard, const Colors& colors);

// Items sorted by code, and otherwise ascending.
struct Buckets {
  Buffer<Vertex> items;
  std::vector<std::uint64_t> starts;

  std::span<const Vertex> operator[](Code code) const {
    return {items.data() + starts[code], items.data() + starts[code + 1]};
  }
};

class Classes {
 public:
  // Collective. Also brings the ghosts' colors up to date.
  Classes(Comm& comm, const Shard& shard, Colors& colors);

  Code count() const { return static_cast<Code>(sizes_.size() - 1); }
  const std::vector<std::uint64_t>& sizes() const { return sizes_; }  // by code, over all ranks
  std::span<const Vertex> owned(Code code) const { return owned_[code]; }
  std::span<const Vertex> ghosts(std::size_t link, Code code) const { return ghosts_[link][code]; }

  // Collective. Gives the ghosts of one class the codes that their owners have in `colors`.
  void share(Code code, Colors& colors) const;

 private:
  Comm& comm_;
  const Shard& shard_;
  std::vector<std::uint64_t> sizes_;
  Buckets owned_;
  std::vector<Buckets> shared_;  // for each link
  std::vector<Buckets> ghosts_;
};

}  // namespace motley
