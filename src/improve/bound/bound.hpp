// Lower bounds on the count of colors. All calls but raise are collective.
#pragma once

#include <vector>

#include "shard/colors.hpp"
#include "shard/shard.hpp"

namespace motley {

// A proof that no coloring has fewer colors. The same on all ranks.
struct Bound {
  Color colors = 0;
  std::vector<GlobalId> clique;  // input ids of mutual rivals; fewer than `colors` if the proof is another
};

// The bounds of every run, for a small part of its time. The first stops once it reaches `colors_used`.
Bound clique_bound(Comm& comm, const Task& task, const Colors& colors, Color colors_used);
Bound largest_open_net(Comm& comm, const Task& task, const Colors& colors, Color colors_used);
Bound largest_closed_net(Comm& comm, const Task& task, const Colors& colors, Color colors_used);

// These go by how many edges a few colors can make up for. A small graph is also searched for its densest
// part; `dense_part_bound` does that for a whole graph of any size.
Bound star_bound(Comm& comm, const Task& task, const Colors& colors, Color colors_used);
Bound acyclic_bound(Comm& comm, const Task& task, const Colors& colors, Color colors_used);
Bound bicolor_bound(Comm& comm, const Task& task, const Colors& colors, Color colors_used);
Color dense_part_bound(const Task& task);

// Keeps the higher count and the larger clique.
void raise(Bound& bound, const Bound& other);

// The highest count and the largest clique of any rank.
Bound best_of_ranks(Comm& comm, Bound mine);

}  // namespace motley
