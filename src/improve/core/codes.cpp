#include "improve/core/codes.hpp"

#include <numeric>

namespace motley {

Codes to_codes(const Colors& colors) {
  return colors.visit([&](const auto* codes) { return Codes(codes, codes + colors.size()); });
}

Code highest(const Codes& codes) {
  Code most = 0;
  for (const Code code : codes) most = std::max(most, code);
  return most;
}

void close_gaps(std::span<Code> codes, Comm& comm) {
  std::vector<std::uint64_t> renamed(comm.max(max_over(
                                         0, codes.size(), [&](std::size_t v) { return codes[v]; }, kEven)) +
                                     1);
  const auto note = [&](std::size_t v) {
    if (load_relaxed(renamed[codes[v]]) == 0) store_relaxed(renamed[codes[v]], 1);
  };
  for_each_index(0, codes.size(), note, kEven);
  renamed[0] = 0;
  comm.reduce(renamed, Reduction::max);
  std::partial_sum(renamed.begin(), renamed.end(), renamed.begin());
  if (renamed.back() + 1 == renamed.size()) return;
  for_each_index(
      0, codes.size(), [&](std::size_t v) { codes[v] = static_cast<Code>(renamed[codes[v]]); }, kEven);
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

}  // namespace motley
