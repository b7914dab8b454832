// All that tells one problem from another. The vertices that must differ from a vertex are its rivals.
#pragma once

#include "base/options.hpp"
#include "improve/bound/bound.hpp"
#include "improve/classes/classes.hpp"
#include "verify/verify.hpp"

namespace motley {

struct ProblemRecord {
  Problem problem;
  Side side;
  bool second_layer;  // a rank must see two steps from its own vertices

  // The published algorithms, DSATUR and the search know no other rivals.
  bool rivals_are_neighbors;

  bool closed_nets;  // a list's own vertex is a member of its net

  MakeKernel kernel;
  Verdict (*check)(Comm&, const Task&, Colors&);
  Bound (*bound)(Comm&, const Task&, const Colors&, Color colors_used);
  ListRivals rivals;
  Buffer<Vertex> (*count_rivals)(const Task&);  // for the largest-first orders; none: the degrees

  std::string_view tie;  // what two rivals do, for a message
};

const ProblemRecord& record_of(Problem problem);

}  // namespace motley
