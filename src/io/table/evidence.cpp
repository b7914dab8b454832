#include "io/table/evidence.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

namespace motley {

std::string value_of(std::string_view cell) {
  const std::optional<std::uint64_t> number = whole_number(cell);
  return number ? std::to_string(*number) : std::string(cell);
}

ColumnFacts::ColumnFacts(std::span<const Row> rows, std::size_t column) {
  std::size_t reals = 0;
  std::size_t broken = 0;
  for (const Row& row : rows) {
    const std::string_view cell = row[column];
    values.insert(cells.emplace_back(value_of(cell)));
    if (const std::optional<std::uint64_t> number = whole_number(cell)) numbers.push_back(*number);
    if (!is_real(cell)) continue;
    ++reals;
    broken += cell.find('.') != std::string_view::npos && !whole_number(cell.substr(cell[0] == '-' ? 1 : 0))
                  ? 1
                  : 0;
  }
  if (numbers.size() < rows.size()) numbers.clear();
  text = 2 * reals < rows.size();
  fractions = reals == rows.size() && 4 * broken > rows.size();
}

bool ColumnFacts::ascending() const {
  return whole() &&
         std::adjacent_find(numbers.begin(), numbers.end(), std::greater_equal<>()) == numbers.end();
}

bool ColumnFacts::running() const {
  return ascending() && numbers.back() - numbers.front() + 1 == numbers.size();
}

std::size_t shared_values(const ColumnFacts& a, const ColumnFacts& b) {
  return std::count_if(a.values.begin(), a.values.end(),
                       [&](const std::string& value) { return !value.empty() && b.values.contains(value); });
}

Defects defects_of(const ColumnFacts& from, const ColumnFacts& to) {
  Defects defects;
  std::set<std::pair<std::string_view, std::string_view>> seen;
  for (std::size_t r = 0; r < from.cells.size(); ++r) {
    if (from.cells[r] == to.cells[r]) {
      ++defects.loops;
    } else if (!seen.emplace(from.cells[r], to.cells[r]).second) {
      ++defects.repeats;
    }
  }
  return defects;
}

ListFacts::ListFacts(std::span<const Row> rows) {
  std::set<std::size_t> seen_widths;
  std::unordered_map<std::string, std::size_t> heads;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    seen_widths.insert(rows[r].cells.size());
    distinct_heads &= heads.emplace(value_of(rows[r][0]), r).second;
  }
  widths = seen_widths.size();
  narrowest = *seen_widths.begin();
  widest = *seen_widths.rbegin();
  if (!distinct_heads) return;
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (std::size_t c = 1; c < rows[r].cells.size(); ++c, ++entries) {
      if (const auto head = heads.find(value_of(rows[r][c])); head != heads.end())
        pairs.emplace_back(r, head->second);
    }
  }
  std::sort(pairs.begin(), pairs.end());
  known = pairs.size();
  simple = std::adjacent_find(pairs.begin(), pairs.end()) == pairs.end();
  for (const auto& [from, to] : pairs) {
    simple &= from != to;
    mirrored += std::binary_search(pairs.begin(), pairs.end(), std::pair(to, from)) ? 1 : 0;
  }
}

}  // namespace motley
