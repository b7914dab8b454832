#pragma once

#include "graph/build/build.hpp"

namespace motley {

// Collective. From the bipartite graph whose colored side is the elements, the graph that joins those with
// `common` shared nodes. As in METIS, it is also enough to share all but one of either's nodes.
Built build_element_graph(Comm& comm, Rows incidence, const Sides& sides, std::uint32_t common);

}  // namespace motley
