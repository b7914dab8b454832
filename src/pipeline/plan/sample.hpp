// What the plan learns of a graph from a look at a few vertices. All of it is collective.
#pragma once

#include <vector>

#include "comm/comm.hpp"
#include "shard/locality.hpp"
#include "verify/verify.hpp"

namespace motley {

// The best form that the sample does not refute.
Form sample_form(Comm& comm, const Shard& shard);

// The same for the lists at both ends of the fault that they explain least. Throws for an id that is no
// vertex.
Form form_at_faults(Comm& comm, const Shard& shard, const Verdict& verdict);

// Whether the nets are the rows of a matrix with a few full diagonals. If those lie side by side, `band` is
// their count, and colors that go round in turn are optimal.
struct Diagonals {
  bool full = false;
  Code band = 0;
};
Diagonals find_diagonals(Comm& comm, const Task& task, bool closed);

}  // namespace motley
