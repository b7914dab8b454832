#pragma once

#include <variant>

#include "shard/shard.hpp"

namespace motley {

using AnyLists =
    std::variant<Lists, BasicLists<std::uint32_t, std::uint32_t>, BasicLists<std::uint64_t, std::uint64_t>>;

// A shard whose lists may be a library caller's own arrays. Those are checked only after coloring,
// so code that takes a View must stay in bounds, and end, on lists that are unsorted, one-way or
// hold any id at all. Their offsets do ascend.
struct View {
  View(const Shard& whole) : shard(whole), lists(whole.lists()) {}
  View(const Shard& frame, AnyLists borrowed) : shard(frame), lists(borrowed) {}

  template <class Body>
  decltype(auto) visit(const Body& body) const {
    return std::visit(body, lists);
  }

  Offset offset(Vertex v) const {
    return visit([v](auto each) -> Offset { return each.offsets[v]; });
  }

  // What it costs to visit [begin, end) and their lists.
  std::uint64_t work(Vertex begin, Vertex end) const { return offset(end) - offset(begin) + (end - begin); }
  std::uint64_t work() const { return work(shard.first, shard.last); }

  const Shard& shard;
  AnyLists lists;
};

}  // namespace motley
