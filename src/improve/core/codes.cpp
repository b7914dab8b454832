#include "improve/core/codes.hpp"

#include <numeric>

namespace motley {

Codes to_codes(const Colors& colors) {
  return colors.visit([&](const auto* codes) { return Codes(codes, codes + colors.size()); });
}

Colors to_colors(const Codes& codes) {
  Colors colors(static_cast<Vertex>(codes.size()), highest(codes));
  colors.visit([&](auto* narrow) { std::copy(codes.begin(), codes.end(), narrow); });
  return colors;
}

Code highest(const Codes& codes) {
  Code most = 0;
  for (const Code code : codes) most = std::max(most, code);
  return most;
}

void keep_largest_classes(Codes& codes, Code keep) {
  std::vector<Vertex> sizes(std::size_t{highest(codes)} + 1);
  for (const Code code : codes) ++sizes[code];
  std::vector<Code> order(sizes.size() - 1);
  std::iota(order.begin(), order.end(), 1);
  std::stable_sort(order.begin(), order.end(), [&](Code a, Code b) { return sizes[a] > sizes[b]; });
  std::vector<Code> renamed(sizes.size());
  for (Code i = 0; i < order.size() && i < keep; ++i) renamed[order[i]] = i + 1;
  for (Code& code : codes) code = renamed[code];
}

Shard whole_graph(Buffer<Offset> offsets, Buffer<Vertex> targets) {
  Shard graph;
  graph.size = graph.last = static_cast<Vertex>(offsets.size() - 1);
  graph.offsets = std::move(offsets);
  graph.targets = std::move(targets);
  graph.ranges = graph.input_ranges = Ranges::even(graph.size, 1);
  return graph;
}

}  // namespace motley
