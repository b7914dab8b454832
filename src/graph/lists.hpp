#pragma once

#include <span>

#include "base/types.hpp"

namespace motley {

// A view of sorted adjacency lists. The integer types vary only for a library caller's own arrays.
template <class OffsetType, class IdType>
struct BasicLists {
  const OffsetType* offsets = nullptr;
  const IdType* targets = nullptr;

  std::span<const IdType> operator[](Vertex v) const {
    return {targets + offsets[v], targets + offsets[v + 1]};
  }
  Vertex degree(Vertex v) const { return static_cast<Vertex>(offsets[v + 1] - offsets[v]); }
};

// A sorted list from its first id of `floor` or more.
template <class Id>
std::span<const Id> above(std::span<const Id> list, Vertex floor) {
  while (!list.empty() && list.front() < floor) list = list.subspan(1);
  return list;
}

using Lists = BasicLists<Offset, Vertex>;

}  // namespace motley
