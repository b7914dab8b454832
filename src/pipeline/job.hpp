// Whole jobs, from file to file. All calls are collective.
#pragma once

#include "io/input/input.hpp"
#include "pipeline/prepare.hpp"
#include "pipeline/solve.hpp"
#include "verify/verify.hpp"

namespace motley {

struct ColorJob {
  std::string graph;
  ReadOptions read;  // its problem is that of the settings
  PartitionOptions partition;
  Settings settings;
  std::string output;  // empty: none
};

struct ColorOutcome {
  Input input;  // without its rows
  std::string partition;
  Report report;
  std::vector<Phase> phases;  // on this rank
};

// Read, partition, color, improve, verify, write.
ColorOutcome run(Comm& comm, ColorJob job, Progress& progress);

struct VerifyJob {
  std::string graph;
  ReadOptions read;
  std::string coloring;
};

struct VerifyOutcome {
  Input input;  // without its rows
  Verdict verdict;
  std::uint64_t colors = 0;
};

VerifyOutcome run(Comm& comm, const VerifyJob& job, Progress& progress);

}  // namespace motley
