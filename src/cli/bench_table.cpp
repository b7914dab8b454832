#include "cli/bench_table.hpp"

#include "base/error.hpp"
#include "base/options.hpp"
#include "cli/wording.hpp"

namespace motley::cli {
namespace {

constexpr const char* kLayout = "{:<11} {:<7} {:>7} {:>6} {:>9} {:>6} {:>9} {:>6} {:>9} {:>7} {:>11} {:>9}\n";

std::string csv_field(const std::string& text) {
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  std::string field = "\"";
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

}  // namespace

std::string table_header() {
  return fmt::format(kLayout, "algorithm", "order", "threads", "chunk", "ms", "colors", "conflicts", "rounds",
                     "depth", "peak MB", "vs 1 thread", "vs greedy");
}

std::string table_line(const BenchRow& row) {
  const Report& report = row.report;
  return fmt::format(kLayout, name_of(row.settings.algorithm), name_of(row.settings.order), report.threads,
                     row.settings.chunk > 0 ? with_commas(row.settings.chunk) : "",
                     fmt::format("{:.3f}", report.seconds.color * 1e3), with_commas(report.colors),
                     with_commas(report.conflicts), with_commas(report.rounds),
                     row.depth ? with_commas(*row.depth) : "", with_commas(report.peak_bytes / 1'000'000),
                     fmt::format("{:.2f}x", row.speedup_parallel),
                     fmt::format("{:.2f}x", row.speedup_serial));
}

std::string csv_header() {
  return "graph,vertices,edges,algorithm,order,ranks,threads,chunk,seconds,colors,conflicts,rounds,depth,"
         "peak_bytes,speedup_parallel,speedup_serial\n";
}

std::string csv_line(const BenchRow& row) {
  const Report& report = row.report;
  return fmt::format("{},{},{},{},{},{},{},{},{:.9f},{},{},{},{},{},{:.4g},{:.4g}\n", csv_field(row.graph),
                     report.vertices, report.edges, name_of(row.settings.algorithm),
                     name_of(row.settings.order), report.ranks, report.threads, row.settings.chunk,
                     report.seconds.color, report.colors, report.conflicts, report.rounds,
                     row.depth ? std::to_string(*row.depth) : "", report.peak_bytes, row.speedup_parallel,
                     row.speedup_serial);
}

}  // namespace motley::cli
