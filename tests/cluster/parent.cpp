// An MPI program whose ranks each run a command.
#include <mpi.h>

#include <cstdlib>

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  const int status = std::system(argv[1]);
  MPI_Finalize();
  return status == 0 ? 0 : 1;
}
