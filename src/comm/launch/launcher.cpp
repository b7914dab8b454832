#include "comm/launch/launcher.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <thread>

#include "base/error.hpp"

namespace motley {
namespace {

bool is_set(const char* name) { return std::getenv(name) != nullptr; }

// Open MPI, PMIx, PMI by descriptor and by port, HPE's PALS and Cray's ALPS.
constexpr std::array kRankVariables{"OMPI_COMM_WORLD_RANK", "PMIX_RANK",  "PMI_RANK", "PMI_ID",
                                    "PALS_RANKID",          "ALPS_APP_PE"};

// The variable that counts the tasks, of the launcher nearest to this process; there may be none.
const char* size_variable() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (is_set(name)) return name;
  }
  return under_srun() ? "SLURM_STEP_NUM_TASKS" : nullptr;
}

bool file_holds(const std::string& path, char separator, const auto& test) {
  std::ifstream file(path);
  for (std::string item; std::getline(file, item, separator);) {
    if (test(item)) return true;
  }
  return false;
}

// Calls test(its folder of /proc) for the ancestors that were started with the same value of the variable.
bool any_ancestor_with(const char* name, const auto& test) {
  const char* const value = std::getenv(name);
  if (value == nullptr) return false;
  const std::string setting = fmt::format("{}={}", name, value);
  for (pid_t process = getppid(); process > 1;) {
    const std::string folder = fmt::format("/proc/{}/", process);
    if (!file_holds(folder + "environ", '\0', [&](const std::string& item) { return item == setting; }))
      return false;
    // Beyond a launcher, the same value belongs to another job.
    const auto is_launcher = [](const std::string& program) {
      constexpr std::array kLaunchers{"hydra_",  "mpiexec", "mpirun",     "orted",
                                      "orterun", "prte",    "slurmstepd", "srun"};
      return std::any_of(kLaunchers.begin(), kLaunchers.end(),
                         [&](const char* start) { return program.starts_with(start); });
    };
    if (file_holds(folder + "comm", '\n', is_launcher)) return false;
    if (test(folder)) return true;
    process = 0;
    file_holds(folder + "status", '\n', [&](const std::string& line) {
      return line.starts_with("PPid:") && (process = std::stoi(line.substr(5))) > 0;
    });
  }
  return false;
}

bool has_inherited_its_rank() {
  const auto uses_mpi = [](const std::string& folder) {
    return file_holds(folder + "maps", '\n',
                      [](const std::string& line) { return line.find("/libmpi") != std::string::npos; });
  };
  if (under_srun() && any_ancestor_with("SLURM_PTY_PORT", [](const std::string&) { return true; }))
    return true;
  return std::any_of(kRankVariables.begin(), kRankVariables.end(),
                     [&](const char* name) { return any_ancestor_with(name, uses_mpi); });
}

}  // namespace

int number_in_environment(const char* name) {
  int number = 0;
  if (const char* text = std::getenv(name)) {
    std::from_chars(text + std::strspn(text, " \t"), text + std::strlen(text), number);
  }
  return number > 0 ? number : 0;
}

bool under_mpi_launcher() {
  return std::any_of(kRankVariables.begin(), kRankVariables.end(), is_set) ||
         is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMI_PORT") || is_set("SMPI_GLOBAL_SIZE");
}

bool under_srun() {
  return is_set("SLURM_STEP_NUM_TASKS") && !is_set("OMPI_COMM_WORLD_SIZE") && !is_set("HYDI_CONTROL_FD") &&
         !is_set("MPI_LOCALNRANKS");
}

bool is_one_of_ranks() {
  const char* const set = std::getenv("MOTLEY_MPI");
  const std::string_view choice = set != nullptr ? set : "";
  if (choice == "on" || choice == "off") return choice == "on";
  if (!choice.empty()) throw bad_input("MOTLEY_MPI must be on or off, or else unset");
  if (!under_mpi_launcher() && !under_srun()) return false;
  const char* const size = size_variable();
  return (size == nullptr || number_in_environment(size) > 1) && !has_inherited_its_rank();
}

void refuse_lone_copies(const char* remedy) {
  const char* const size = size_variable();
  int tasks = number_in_environment(size != nullptr ? size : "MPI_LOCALNRANKS");
  for (const char* name : kRankVariables)
    tasks = std::max(tasks, size != nullptr ? 0 : number_in_environment(name) + 1);
  if (tasks <= 1) return;
  throw bad_input(
      "{} started several tasks, but each is rank 0 of 1: {} (for separate runs, set MOTLEY_MPI=off)",
      under_srun() ? "srun" : "mpirun", remedy);
}

void drain_broadcast_input() {
  if (!under_srun() || isatty(STDIN_FILENO) != 0) return;
  std::thread([] {
    std::array<char, 1 << 16> dropped;
    while (read(STDIN_FILENO, dropped.data(), dropped.size()) > 0) {
    }
  }).detach();
}

}  // namespace motley
