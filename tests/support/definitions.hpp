// Star, acyclic and bicoloring as they are defined, with no thought for speed.
#pragma once

#include "motley/options.hpp"
#include "support/graphs.hpp"

namespace motley::test {

// Whether no fault involves v. Other vertices may lack a color.
bool fits(Problem problem, const Graph& graph, const std::vector<Color>& colors, Vertex v);

bool is_valid(Problem problem, const Graph& graph, const std::vector<Color>& colors);
std::vector<Color> first_fit(Problem problem, const Graph& graph);

// Whether `count` colors do, by trying all from vertex v on.
bool can_color(Problem problem, const Graph& graph, Color count, std::vector<Color> colors = {},
               Vertex v = 0);

}  // namespace motley::test
