// How the checks gather what they find.
#pragma once

#include "base/parallel.hpp"
#include "verify/verify.hpp"

namespace motley {

// Leaves as many faults as a message can name.
void keep_first(std::vector<Fault>& faults);

void note(const Shard& shard, Vertex v, Vertex u, Code code, Verdict& verdict);
void add_to(Verdict& verdict, const Verdict& part);

// Adds what inspect(begin, end, verdict) finds in blocks of the owned vertices.
template <class Inspect>
void judge(const Shard& shard, Verdict& verdict, const Inspect& inspect) {
  const auto run = [&](Vertex begin, Vertex end) {
    Verdict part;
    inspect(begin, end, part);
    keep_first(part.first_faults);
    return part;
  };
  for (const Verdict& part :
       map_blocks(shard.first, shard.last, run, grain_of(shard.owned(), shard.entries())))
    add_to(verdict, part);
}

// Collective.
Verdict of_all_ranks(Comm& comm, Verdict verdict);

// Another tool's colors may be any numbers. These are as few as the vertices, so that they can index a table.
Colors renumbered(const Colors& colors);

}  // namespace motley
