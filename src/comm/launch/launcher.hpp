// What mpirun and srun tell a process through its environment.
#pragma once

namespace motley {

// The whole number that the variable begins with, or 0.
int number_in_environment(const char* name);

// Whether a launcher is there for MPI to talk to.
bool under_mpi_launcher();

// Whether srun started this process, with no mpirun between them.
bool under_srun();

// For a process that is rank 0 of 1. Throws if the launcher started several, since each would
// color the whole graph and write the same file.
void refuse_lone_copies(const char* remedy);

}  // namespace motley
