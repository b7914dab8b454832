#pragma once

#include <string>
#include <string_view>

#include "base/buffer.hpp"
#include "comm/comm.hpp"
#include "graph/ranges.hpp"

namespace motley {

// Strings, end to end.
struct Names {
  Buffer<std::uint64_t> ends;
  Buffer<char> text;

  std::size_t size() const { return ends.size(); }
  std::string_view operator[](std::size_t i) const {
    const std::uint64_t begin = i == 0 ? 0 : ends[i - 1];
    return {text.data() + begin, ends[i] - begin};
  }
};

// How the input spells its vertices. Each rank knows those of its own rows; in a bipartite graph
// only the colored side has labels.
struct Labels {
  enum class Kind : std::uint32_t { counted, numbers, names };

  Ranges ranges;  // those of the rows as they were read
  Kind kind = Kind::counted;
  GlobalId base = 1;              // counted: the first vertex's number
  Buffer<std::uint64_t> numbers;  // numbers: ascending over all ranks
  Names names;

  // The label of this rank's `index`th labelled vertex, which is the `global`th of all.
  std::uint64_t number(std::size_t index, GlobalId global) const {
    return kind == Kind::numbers ? numbers[index] : base + global;
  }
  std::string spell(std::size_t index, GlobalId global) const {
    return kind == Kind::names ? std::string(names[index]) : std::to_string(number(index, global));
  }
};

// Collective. Moves labels that the ranks hold in rank order, so that this rank has `wanted` of them.
void recut_labels(Comm& comm, Labels& labels, std::uint64_t wanted);
Names recut_names(Comm& comm, const Names& names, std::uint64_t wanted);

}  // namespace motley
