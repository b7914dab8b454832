// One rank's rows as a caller holds them. The offsets are known to ascend; the ids may be anything.
#pragma once

#include "comm/comm.hpp"
#include "graph/lists.hpp"
#include "graph/ranges.hpp"

namespace motley {

struct Arrays {
  AnyLists lists;  // by row, from 0; the ids are as the caller counts them
  Ranges ranges;   // the rows of each rank
  GlobalId first_row = 0;
  Vertex rows = 0;
  GlobalId columns = 0;
  Vertex index_base = 0;
  bool signed_ids = false;

  template <class Body>
  decltype(auto) visit(const Body& body) const {
    return std::visit(body, lists);
  }
  Offset entries() const {
    return visit([this](auto each) -> Offset { return each.offsets[rows] - index_base; });
  }

  std::size_t grain() const { return grain_of(rows, entries()); }

  // How many ids of so many bytes are columns.
  GlobalId id_count(std::size_t width) const;

  // Throws, naming the row, unless each id is a column.
  void check_ids() const { check_ids(0, rows); }
  void check_ids(Vertex begin, Vertex end) const;
};

// Lets one thread use the rows in order while another inspects them ahead of it. Neither waits.
class IdGate {
 public:
  explicit IdGate(const Arrays& arrays) : arrays_(arrays) {}

  // The ids of these rows are columns. That counts only if the same is known of all rows before.
  void open(Vertex begin, Vertex end) { ahead_.compare_exchange_strong(begin, end); }

  // Returns once the rows below `end` have been checked, by this thread if the other is behind. It throws as
  // check_ids does.
  void admit(Vertex end);

 private:
  const Arrays& arrays_;
  std::atomic<Vertex> ahead_ = 0;
  Vertex admitted_ = 0;
};

// What one pass shows of a square matrix, over all ranks.
struct Inspection {
  bool ascending = false;  // strictly, in each list
  bool symmetric = false;  // each entry comes as often as its mirror image
  std::uint64_t loops = 0;
  std::uint64_t others = 0;  // the entries off the diagonal
};

// Collective, and throws as check_ids does. Mirror images are matched by a hash: a single missing one always
// shows, and several go unseen once in a billion. Past 32-bit ids, no lists count as symmetric.
Inspection inspect(Comm& comm, const Arrays& arrays, IdGate* gate = nullptr);

}  // namespace motley
