#pragma once

#include <gtest/gtest.h>
#include <malloc.h>

#include <fstream>
#include <optional>

#include "base/hash.hpp"
#include "motley/motley.hpp"
#include "support/graphs.hpp"

namespace motley::test {

#ifdef MOTLEY_SANITIZE
inline constexpr bool kSanitized = true;
#else
inline constexpr bool kSanitized = false;
#endif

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

template <class OffsetType = int, class Id = OffsetType>
Result color_rows(const Graph& rows, const Options& options = {.threads = 1}) {
  const Arrays<OffsetType, Id> arrays(rows, options.index_base);
  return color(arrays.offsets, arrays.targets, options);
}

inline std::vector<Color> colors_of(const Result& result) {
  return {result.colors().begin(), result.colors().end()};
}

inline Graph upper_triangle(Graph graph) {
  for (Vertex v = 0; v < graph.size(); ++v) std::erase_if(graph[v], [v](Vertex u) { return u < v; });
  return graph;
}

inline Graph with_diagonal(Graph graph) {
  for (Vertex v = 0; v < graph.size(); ++v)
    graph[v].insert(std::lower_bound(graph[v].begin(), graph[v].end(), v), v);
  return graph;
}

// The edges from `v` and from `v + 2` to their next vertices are exchanged for two that skip one. In a grid
// those close odd cycles, and no list changes its length.
inline Graph with_crossed_edges(Graph graph, Vertex v) {
  for (Vertex i = 0; i < 4; ++i) {
    std::vector<Vertex>& list = graph[v + i];
    std::ranges::replace(list, v + (i ^ 1), v + (i ^ 2));
    std::ranges::sort(list);
  }
  return graph;
}

inline Graph shuffled_lists(Graph graph) {
  Random random(1);
  for (std::vector<Vertex>& list : graph) {
    for (std::size_t i = 1; i < list.size(); ++i) std::swap(list[i], list[random.below(i + 1)]);
  }
  return graph;
}

// The most that work() adds to the resident memory. The sanitizers keep what was freed, so they get no
// answer.
template <class Work>
std::optional<std::uint64_t> memory_taken(const Work& work) {
  malloc_trim(0);
  const bool reset = static_cast<bool>(std::ofstream("/proc/self/clear_refs") << "5" << std::flush);
  if (!reset || std::getenv("TSAN_OPTIONS") != nullptr || kSanitized) return {};
  const std::uint64_t before = memory::peak_bytes();
  work();
  return std::max(memory::peak_bytes(), before) - before;  // the kernel's count is a few pages out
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
