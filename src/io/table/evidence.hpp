// What the columns of a sample hold. io/table/judge.hpp draws the conclusions.
#pragma once

#include <unordered_set>

#include "io/table/sample.hpp"

namespace motley {

// 7, 07 and 7.0 are one value.
std::string value_of(std::string_view cell);

struct ColumnFacts {
  ColumnFacts(std::span<const Row> rows, std::size_t column);

  std::vector<std::string> cells;  // as values
  std::unordered_set<std::string> values;
  std::vector<std::uint64_t> numbers;  // if all cells are whole
  bool text = false;                   // most cells are no numbers
  bool fractions = false;              // all are numbers, and many are not integers

  bool whole() const { return !numbers.empty(); }
  bool distinct() const { return values.size() == cells.size(); }
  bool running() const;    // each is one more than the one before
  bool ascending() const;  // strictly
};

// How many values the two have in common.
std::size_t shared_values(const ColumnFacts& a, const ColumnFacts& b);

// What would be dropped if each row's two cells were an edge. A repeat has the same direction.
struct Defects {
  std::size_t loops = 0;
  std::size_t repeats = 0;

  std::size_t all() const { return loops + repeats; }
};
Defects defects_of(const ColumnFacts& from, const ColumnFacts& to);

// The rows as lists of neighbors, each after its own vertex.
struct ListFacts {
  explicit ListFacts(std::span<const Row> rows);

  std::size_t widths = 0;  // how many different ones
  std::size_t narrowest = 0;
  std::size_t widest = 0;
  bool distinct_heads = true;
  bool simple = true;  // no row has a value twice
  std::size_t entries = 0;
  std::size_t known = 0;     // entries that head a row
  std::size_t mirrored = 0;  // and whose row names this one
};

}  // namespace motley
