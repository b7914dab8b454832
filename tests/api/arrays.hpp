#pragma once

#include <gtest/gtest.h>

#include "motley/motley.hpp"
#include "support/graphs.hpp"

namespace motley::test {

// The rows [first, last) as CSR arrays.
template <class OffsetType = int, class Id = OffsetType>
struct Arrays {
  explicit Arrays(const Graph& rows, int base = 0, std::size_t first = 0, std::size_t last = ~std::size_t{0})
      : offsets(1, base) {
    for (std::size_t v = first; v < std::min(last, rows.size()); ++v) {
      for (const Vertex u : rows[v]) targets.push_back(u + base);
      offsets.push_back(targets.size() + base);
    }
    targets.shrink_to_fit();  // so that AddressSanitizer sees any read past the end
    offsets.shrink_to_fit();
  }

  std::vector<OffsetType> offsets;
  std::vector<Id> targets;
};

inline std::vector<Color> colors_of(const Result& result) {
  return {result.colors().begin(), result.colors().end()};
}

inline Graph upper_triangle(Graph graph) {
  for (Vertex v = 0; v < graph.size(); ++v) std::erase_if(graph[v], [v](Vertex u) { return u < v; });
  return graph;
}

template <class Call>
void expect_refusal(const Call& call, const std::string& phrase) {
  try {
    call();
    ADD_FAILURE() << "no error for: " << phrase;
  } catch (const Error& error) {
    EXPECT_EQ(error.failure(), Failure::bad_input);
    EXPECT_NE(std::string(error.what()).find(phrase), std::string::npos) << error.what();
  }
}

}  // namespace motley::test
