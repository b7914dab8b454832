// Whole graphs on every rank, for comparing with what is expected.
#pragma once

#include "comm/collectives.hpp"
#include "io/coloring_file.hpp"
#include "io/memory_file.hpp"
#include "support/graphs.hpp"
#include "support/world.hpp"

namespace motley::test {

inline Graph gathered(Comm& comm, const Rows& rows) {
  std::vector<GlobalId> mine;
  for (std::size_t v = 0; v < rows.count(); ++v) {
    mine.push_back(rows.offsets[v + 1] - rows.offsets[v]);
    std::visit(
        [&](auto& ids) {
          mine.insert(mine.end(), ids.data() + rows.offsets[v], ids.data() + rows.offsets[v + 1]);
        },
        rows.targets);
  }
  const Buffer<GlobalId> all = gather_all_items<GlobalId>(comm, mine);
  Graph graph;
  for (const GlobalId* at = all.begin(); at != all.end(); at += *at + 1)
    graph.emplace_back(at + 1, at + 1 + *at);
  return graph;
}

// The labels in order, then the edges by position from 1: "a b c: 1-2 2-3".
inline std::string describe(const Input& input) {
  const Graph graph = gathered(world(), input.rows);
  std::vector<GlobalId> ids(graph.size());
  std::iota(ids.begin(), ids.end(), 0);
  std::string text;
  for (const std::string& label : spell_vertices(world(), input, ids))
    text.append(text.empty() ? "" : " ") += label;
  text += ':';
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph[v]) text += u > v ? fmt::format(" {}-{}", v + 1, u + 1) : "";
  }
  return text;
}

// What the work throws on all ranks, or "accepted".
template <class Work>
std::string refusal(const Work& work) {
  try {
    together(world(), work);
  } catch (const Error& error) {
    return error.failure() == Failure::bad_input ? error.what() : "another failure";
  }
  return "accepted";
}

}  // namespace motley::test
