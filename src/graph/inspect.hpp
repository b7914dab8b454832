#pragma once

#include "graph/arrays.hpp"

namespace motley {

// What one pass shows of a square matrix, over all ranks.
struct Inspection {
  bool ascending = false;  // strictly, in each list
  bool symmetric = false;  // each entry comes as often as its mirror image
  std::uint64_t loops = 0;
  std::uint64_t others = 0;  // the entries off the diagonal
};

// Collective, and throws as check_ids does. Mirror images are matched by a hash: a single missing one always
// shows, and several go unseen once in a billion. Past 32-bit ids, no lists count as symmetric.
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

// That pass for a single process, in steps that several threads may take. Both calls throw as check_ids
// does, and neither waits for another thread.
class Inspector {
 public:
  explicit Inspector(const Arrays& arrays);

  // Inspects the next rows that no thread has taken. False if there are none.
  bool step();

  // For one thread, which uses the rows in order: returns once the ids of those below `end` are checked.
  void admit(Vertex end);

  // Once all steps are done.
  Inspection result() const;

 private:
  struct Step {
    Findings found;
    std::atomic<bool> sound = false;
  };
  Vertex start(std::size_t step) const {
    return static_cast<Vertex>(even_cut(arrays_.rows, steps_.size(), step));
  }

  const Arrays& arrays_;
  std::vector<Step> steps_;
  std::atomic<std::size_t> taken_ = 0;
  std::size_t admitted_ = 0;
};

}  // namespace motley
