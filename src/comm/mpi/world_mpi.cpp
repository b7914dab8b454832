#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "base/parallel.hpp"
#include "comm/launch/cpus.hpp"
#include "comm/launch/launcher.hpp"
#include "comm/launch/world.hpp"
#include "comm/mpi/mpi_comm.hpp"

namespace motley {
namespace {

// Where ranks share CPUs, a thread that spins while it waits holds up the one that it waits for.
// OpenMP reads its waiting policy as it is loaded, so the program has to start again to change it.
void wait_without_spinning(char** argv) {
  const std::size_t neighbors =
      std::max(number_in_environment("OMPI_COMM_WORLD_LOCAL_SIZE"), number_in_environment("MPI_LOCALNRANKS"));
  const std::size_t mine = own_cpus().count();
  if (neighbors * mine <= static_cast<std::size_t>(launcher_cpu_count())) return;
  setenv("OMPI_MCA_mpi_yield_when_idle", "1", 0);
  // A runtime with one CPU already knows not to spin, and one with places has bound this thread.
  if (mine == 1 || has_openmp_places() || std::getenv("OMP_WAIT_POLICY") != nullptr) return;
  setenv("OMP_WAIT_POLICY", "passive", 0);
  std::error_code error;
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", error);
  // Under a loader or a debugger, the running file may not be the program.
  if (!error && program.filename() == std::filesystem::path(argv[0]).filename()) execv(program.c_str(), argv);
}

void check_lone_rank() {
  refuse_lone_copies(
      under_srun()
          ? "MPI cannot reach SLURM; use srun --mpi=pmix (srun --mpi=list shows the choices), or mpirun"
          : "it belongs to another MPI than the one that motley was built with");
}

}  // namespace

World::World(int& argc, char**& argv) {
  if (!is_one_of_ranks()) return;
#ifdef OPEN_MPI
  // It would abort. Other MPIs have ways to SLURM that the environment does not show.
  if (!under_mpi_launcher()) check_lone_rank();
#endif
  wait_without_spinning(argv);
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  if (provided < MPI_THREAD_FUNNELED) forbid_threads();
  try {
    comm_ = make_mpi_comm(MPI_COMM_WORLD);
    if (comm_->alone()) check_lone_rank();
  } catch (...) {
    comm_.reset();
    MPI_Finalize();
    throw;
  }
}

World::~World() {
  if (!comm_) return;
  comm_.reset();
  MPI_Finalize();
}

}  // namespace motley
