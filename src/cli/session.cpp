#include "cli/session.hpp"

#include <omp.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "comm/launch/placement.hpp"

namespace motley::cli {

int Session::use_threads(int asked) {
  const Placement placement = place(comm, asked);
  for (const std::string& warning : placement.warnings) progress.warn(warning);
  omp_set_num_threads(placement.threads);
  return placement.threads;
}

void Session::print(std::string_view text) {
  if (comm.rank() != 0) return;
  progress.clear();
  if (std::fwrite(text.data(), 1, text.size(), stdout) < text.size() || std::fflush(stdout) != 0) {
    throw machine_failure("standard output: {}", std::strerror(errno));
  }
}

void Session::tell(std::string_view text) {
  if (comm.rank() != 0) return;
  progress.clear();
  std::fwrite(text.data(), 1, text.size(), stderr);
}

}  // namespace motley::cli
