#include <algorithm>
#include <array>
#include <cstdlib>

#include "comm/mpi_comm.hpp"
#include "comm/world.hpp"

namespace motley {
namespace {

bool under_launcher() {
  constexpr std::array kSigns{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"};
  return std::any_of(kSigns.begin(), kSigns.end(),
                     [](const char* name) { return std::getenv(name) != nullptr; });
}

}  // namespace

World::World(int& argc, char**& argv) {
  if (!under_launcher()) return;
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  comm_ = make_mpi_comm(MPI_COMM_WORLD);
}

World::~World() {
  if (!comm_) return;
  comm_.reset();
  MPI_Finalize();
}

}  // namespace motley
