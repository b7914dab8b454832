// First fit among the lower neighbors in a long list, with vector instructions, for codes of one byte.
#pragma once

#include <span>
#include <tuple>

#include "shard/colors.hpp"

namespace motley {

// The first fit among a vertex's lower neighbors from some floor up.
struct LowerFit {
  Code code = 0;
  bool saw_uncolored = false;
  bool on_seam = false;  // it has a neighbor below the floor
};

// The code is 0 if none is free. A sorted list must have no id below `floor`. `guess` is a code that has
// lately been enough, which spares the look for higher ones.
template <class Id>
using LongFit = LowerFit (*)(std::span<const Id> list, const std::uint8_t* codes, Vertex floor, Vertex v,
                             Code guess);

// For both widths of ids. They are null on a machine without such instructions.
using LongFits = std::tuple<LongFit<Vertex>, LongFit<GlobalId>>;
LongFits long_fits(bool sorted);

}  // namespace motley
