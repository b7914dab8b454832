// Graphs made from a recipe, `gen:KIND:SIZE[:SEED]`; docs/formats.md lists the kinds.
#pragma once

#include <string_view>

#include "graph/build/build.hpp"

namespace motley {

inline bool is_recipe(std::string_view source) { return source.starts_with("gen:"); }

// Collective. Each rank makes its own part, and the graph is the same for any ranks and threads.
Built generate(Comm& comm, std::string_view recipe);

}  // namespace motley
