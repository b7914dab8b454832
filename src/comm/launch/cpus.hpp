// The CPUs that Linux lets this process use.
#pragma once

#include <bitset>
#include <string>

namespace motley {

using CpuSet = std::bitset<2048>;

// Never empty.
CpuSet own_cpus();

// How many CPUs the parent process may use: those that a launcher had to deal out.
int launcher_cpu_count();

// Whether OpenMP binds its threads, as OMP_PLACES and OMP_PROC_BIND ask.
bool has_openmp_places();

}  // namespace motley
