#include "comm/launch/launcher.hpp"

#include <charconv>
#include <cstdlib>
#include <cstring>

#include "base/error.hpp"

namespace motley {
namespace {

bool is_set(const char* name) { return std::getenv(name) != nullptr; }

}  // namespace

int number_in_environment(const char* name) {
  int number = 0;
  if (const char* text = std::getenv(name)) {
    std::from_chars(text + std::strspn(text, " \t"), text + std::strlen(text), number);
  }
  return number > 0 ? number : 0;
}

bool under_mpi_launcher() {
  return is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMIX_RANK") || is_set("PMI_RANK") ||
         is_set("SMPI_GLOBAL_SIZE");
}

bool under_srun() {
  return is_set("SLURM_STEP_NUM_TASKS") && !is_set("OMPI_COMM_WORLD_SIZE") && !is_set("HYDI_CONTROL_FD");
}

void refuse_lone_copies(const char* remedy) {
  const char* const variable = under_srun()                     ? "SLURM_STEP_NUM_TASKS"
                               : is_set("OMPI_COMM_WORLD_SIZE") ? "OMPI_COMM_WORLD_SIZE"
                                                                : "PMI_SIZE";
  const int tasks = number_in_environment(variable);
  if (tasks <= 1) return;
  throw bad_input("{} started {} tasks, but each is rank 0 of 1: {} (for separate runs, unset {})",
                  under_srun() ? "srun" : "mpirun", tasks, remedy, variable);
}

}  // namespace motley
