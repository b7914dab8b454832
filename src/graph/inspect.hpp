#pragma once

#include <mutex>

#include "graph/arrays.hpp"

namespace motley {

// What one pass shows of a square matrix, over all ranks.
struct Inspection {
  bool ascending = false;  // strictly, in each list
  bool symmetric = false;  // each entry comes as often as its mirror image
  std::uint64_t loops = 0;
  std::uint64_t others = 0;  // the entries off the diagonal
  std::uint32_t skew = 0;    // the sum of skew_of over all entries
  std::uint32_t seed = 0;

  // What an entry adds, and its mirror image takes away. The ids are as the caller counts them.
  std::uint32_t skew_of(GlobalId row, GlobalId id) const;

  Form form() const { return !symmetric ? Form::one_way : ascending ? Form::sorted : Form::unsorted; }
};

// Collective, and throws as check_ids does. Mirror images are matched by a hash with a fresh seed: a single
// missing one always shows, and several go unseen once in a billion. So no verdict may rest on it;
// mirrors.hpp has the proof. Past 32-bit ids, no lists count as symmetric.
Inspection inspect(Comm& comm, const Arrays& arrays);

// What some of the rows show.
struct Findings {
  std::uint64_t strays = 0;
  std::uint64_t falls = 0;
  std::uint64_t skew = 0;
  std::uint64_t loops = 0;

  void operator+=(const Findings& more) {
    *this = {strays + more.strays, falls + more.falls, skew + more.skew, loops + more.loops};
  }
};

// An inspection that shares another's pass over the lists.
class Inspector {
 public:
  // Collective.
  Inspector(Comm& comm, const Arrays& arrays);

  // Any thread.
  void read(Vertex begin, Vertex end);

  // Collective. Unless as many rows have been read as there are, it reads them all.
  Inspection finish();

 private:
  Comm& comm_;
  const Arrays& arrays_;
  std::uint32_t seed_;
  std::mutex adding_;
  Findings found_;
  std::uint64_t rows_ = 0;
};

}  // namespace motley
