#include "comm/launch/cpus.hpp"

#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <vector>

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

}  // namespace motley
