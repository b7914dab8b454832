// What mpirun and srun tell a process through its environment.
#pragma once

namespace motley {

// The whole number that the variable begins with, or 0.
int number_in_environment(const char* name);

// Whether a launcher is there for MPI to talk to.
bool under_mpi_launcher();

// Whether srun started this process, with no mpirun between them.
bool under_srun();

// Whether this process is one of several ranks, as far as that shows without MPI. It is not if the launcher
// started one task, or if it has only inherited the variables: from an MPI program, or in an interactive
// shell. MOTLEY_MPI=on or off overrules that; any other value is an error.
bool is_one_of_ranks();

// For a process that was to be one of ranks, and is rank 0 of 1. Throws if the launcher started several,
// since each would color the whole graph and write the same file.
void refuse_lone_copies(const char* remedy);

// srun sends standard input to every task, and stalls once one of them leaves its copy unread.
void drain_broadcast_input();

}  // namespace motley
