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
  std::vector<std::uint64_t> renamed(
      comm.max(max_over(0, codes.size(), [&](std::size_t v) { return codes[v]; })) + 1);
  for (const Code code : codes) renamed[code] = code != 0 ? 1 : 0;
  comm.reduce(renamed, Reduction::max);
  std::partial_sum(renamed.begin(), renamed.end(), renamed.begin());
  for (Code& code : codes) code = static_cast<Code>(renamed[code]);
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
