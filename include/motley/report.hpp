#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace motley {

/// What a coloring run found. Each field is the JSON report's key of the same name; see docs/usage.md.
struct Report {
  struct Rank {
    std::string host;
    std::uint64_t vertices = 0;
    std::uint32_t colors = 0;
    std::uint64_t conflicts = 0;
    double seconds = 0;
  };

  struct Seconds {
    double read = 0;
    double partition = 0;
    double color = 0;
    double total = 0;
  };

  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
  std::uint32_t colors = 0;
  std::vector<std::uint64_t> class_sizes;
  bool valid = false;
  std::uint64_t checksum = 0;
  std::uint32_t lower_bound = 0;
  bool optimal = false;
  std::vector<std::uint64_t> clique;
  int ranks = 1;
  int threads = 1;
  std::uint64_t edge_cut = 0;
  std::uint64_t rounds = 0;
  std::uint64_t bytes_sent = 0;
  std::uint64_t conflicts = 0;
  std::uint64_t peak_bytes = 0;
  std::vector<Rank> per_rank;
  Seconds seconds;
};

}  // namespace motley
