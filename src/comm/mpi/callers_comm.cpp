#include "comm/mpi/mpi_comm.hpp"

namespace motley {
namespace {

bool is_running() {
  int started = 0;
  int ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  return started != 0 && ended == 0;
}

}  // namespace

std::unique_ptr<Comm> borrow_mpi_comm(MPI_Comm parent) {
  if (!is_running()) throw bad_input("the distributed call must come between MPI_Init and MPI_Finalize");
  if (parent == MPI_COMM_NULL) throw bad_input("the communicator is MPI_COMM_NULL");
  int between_groups = 0;
  MPI_Comm_test_inter(parent, &between_groups);
  if (between_groups != 0) throw bad_input("the communicator is an intercommunicator");
  return make_mpi_comm(parent);
}

int threads_beside_mpi(int asked) {
  int level = MPI_THREAD_SINGLE;
  MPI_Query_thread(&level);
  return level < MPI_THREAD_FUNNELED ? 1 : asked;
}

MPI_Comm from_fortran(MPI_Fint comm) { return is_running() ? MPI_Comm_f2c(comm) : MPI_COMM_NULL; }

}  // namespace motley
