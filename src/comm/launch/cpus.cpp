#include "comm/launch/cpus.hpp"

#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <vector>

#include "base/types.hpp"

namespace motley {
namespace {

CpuSet affinity_of(pid_t process) {
  CpuSet cpus;
  std::array<cpu_set_t, CpuSet().size() / CPU_SETSIZE> mask{};
  const bool known = sched_getaffinity(process, sizeof mask, mask.data()) == 0;
  const auto online = static_cast<std::size_t>(std::max(sysconf(_SC_NPROCESSORS_ONLN), 1L));
  for (std::size_t cpu = 0; cpu < cpus.size(); ++cpu) {
    cpus[cpu] = known ? CPU_ISSET_S(cpu, sizeof mask, mask.data()) != 0 : cpu < online;
  }
  return cpus;
}

// Version 2 has both numbers in one file, version 1 in two. No limit reads "max" or -1.
int quota_in(const std::string& folder) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? static_cast<int>(divide_up(quota, period)) : 0;
}

}  // namespace

bool has_openmp_places() { return omp_get_proc_bind() != omp_proc_bind_false && omp_get_num_places() > 0; }

CpuSet own_cpus() {
  CpuSet cpus = affinity_of(0);
  if (!has_openmp_places()) return cpus;
  // OpenMP has already bound this thread to the first place.
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> ids(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, ids.data());
    for (const int id : ids) cpus[id % cpus.size()] = true;
  }
  return cpus;
}

int launcher_cpu_count() { return static_cast<int>((affinity_of(getppid()) | own_cpus()).count()); }

int cpu_quota(const std::string& membership, const std::string& mount) {
  int least = 0;
  std::ifstream groups(membership);
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    const std::string root = controllers.empty() ? mount : mount + "/cpu";
    // Every group above this one limits it too.
    for (std::size_t end = path.size(); end != std::string::npos; end = path.rfind('/')) {
      path.resize(end);
      const int quota = quota_in(root + path);
      if (quota > 0 && (least == 0 || quota < least)) least = quota;
    }
  }
  return least;
}

}  // namespace motley
