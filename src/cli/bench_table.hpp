// The rows of `motley bench`, for people and as CSV.
#pragma once

#include <optional>
#include <string>

#include "base/options.hpp"
#include "motley/report.hpp"

namespace motley::cli {

struct BenchRow {
  std::string graph;
  Settings settings;
  Report report;
  std::optional<std::uint32_t> depth;
  double speedup_parallel = 0;
  double speedup_serial = 0;
};

std::string table_header();
std::string table_line(const BenchRow& row);

std::string csv_header();
std::string csv_line(const BenchRow& row);

}  // namespace motley::cli
