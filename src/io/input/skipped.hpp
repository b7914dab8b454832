#pragma once

#include "comm/collectives.hpp"
#include "io/text/scanner.hpp"

namespace motley {

// Lines that a reader passed over, though they could be data.
struct SkippedLines {
  std::uint64_t count = 0;
  std::uint64_t first_line = ~std::uint64_t{0};
  std::string first;

  void add(const Scanner& in) {
    if (count++ == 0) *this = {1, in.line(), shown(in.rest_of_line())};
  }
  void add(const SkippedLines& other) {
    *this = {count + other.count, std::min(first_line, other.first_line),
             other.first_line < first_line ? other.first : first};
  }

  // Collective.
  SkippedLines of_all_ranks(Comm& comm) const {
    SkippedLines all{comm.sum(count), comm.min(first_line), first};
    broadcast_items(comm, all.first,
                    static_cast<int>(comm.min(first_line == all.first_line ? comm.rank() : comm.size())));
    return all;
  }
};

}  // namespace motley
