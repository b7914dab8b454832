#include "cli/session.hpp"

#include <omp.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "base/parallel.hpp"
#include "comm/launch/placement.hpp"

namespace motley::cli {

int Session::use_threads(int asked) {
  const Placement placement = place(comm, asked);
  for (const std::string& warning : placement.warnings) progress.warn(warning);
  omp_set_num_threads(placement.threads);
  if (thread_count() < placement.threads)
    progress.warn(fmt::format("OMP_THREAD_LIMIT or MPI's thread level allows only {} of the {} threads",
                              thread_count(), placement.threads));
  return thread_count();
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
