// Libraries and the kernel have their own ways to end a process, which would give the wrong exit code.
#pragma once

namespace motley::cli {

// From now on, an exit that main did not choose is a failure of the machine. libgomp exits with 1 if it
// cannot start a thread, and so does Open MPI if it cannot start; but 1 means an invalid coloring.
void watch_exits();
void mark_mpi_started();
void allow_exit();

// The kernel kills a process whose control group runs out of memory. This ends it just before, with a
// message.
void watch_memory();

}  // namespace motley::cli
