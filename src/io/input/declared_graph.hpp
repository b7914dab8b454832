// For the formats that declare each vertex, and that only rank 0 can parse.
#pragma once

#include "io/input/assemble.hpp"
#include "io/input/name_table.hpp"

namespace motley {

// Pairs that come one at a time.
class PairSink {
 public:
  void add(GlobalId from, GlobalId to) {
    constexpr std::size_t kBatch = std::size_t{1} << 16;  // stays in cache until it is narrowed
    batch_.push_back({from, to});
    if (batch_.size() == kBatch) flush();
  }
  PairPile take() {
    flush();
    return std::move(pile_);
  }

 private:
  void flush() {
    pile_.append({&batch_, 1});
    batch_.clear();
  }

  PairList batch_;
  PairPile pile_;
};

// Vertices keep the order of their declarations, which may come after their edges.
class DeclaredGraph {
 public:
  explicit DeclaredGraph(const Source& source) : source_(source) {}

  // The labels are used in place of the ids if all vertices have one, and no two the same.
  void add_vertex(std::uint64_t line, std::string_view id, std::string_view label = {});
  void add_edge(std::uint64_t line, std::string_view from, std::string_view to);

  // Collective.
  Input finish(Side side);

 private:
  GlobalId mention(std::uint64_t line, std::string_view id);

  struct Mention {
    std::uint64_t line;  // the first
    GlobalId place;      // among the declarations
  };

  const Source& source_;
  NameTable ids_;
  std::vector<Mention> mentions_;
  NameTable declared_;
  NameTable labels_;
  PairSink edges_;
};

}  // namespace motley
