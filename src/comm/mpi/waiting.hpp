// MPICH spins while it waits, even where ranks share a core, and each message then costs a time slice. So
// with it all calls are the kind that returns at once, and a rank that waits offers its core. Open MPI does
// that itself.
#pragma once

#include <mpi.h>

#include <thread>

namespace motley {

#ifdef MPICH
inline constexpr bool kMpiSpins = true;
#else
inline constexpr bool kMpiSpins = false;
#endif

inline void wait_for(MPI_Request& request, MPI_Status* status = MPI_STATUS_IGNORE) {
  if constexpr (kMpiSpins) {
    for (int done = 0; MPI_Test(&request, &done, status), done == 0;) std::this_thread::yield();
  } else {
    MPI_Wait(&request, status);
  }
}

// Makes a blocking call, or starts its twin and waits.
template <class Blocking, class Immediate, class... Args>
int complete(Blocking* blocking, Immediate* immediate, Args... args) {
  if constexpr (kMpiSpins) {
    MPI_Request request = MPI_REQUEST_NULL;
    const int result = immediate(args..., &request);
    if (result == MPI_SUCCESS) wait_for(request);
    return result;
  } else {
    return blocking(args...);
  }
}

inline MPI_Status receive(void* data, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Status status;
  MPI_Irecv(data, count, type, from, tag, comm, &request);
  wait_for(request, &status);
  return status;
}

}  // namespace motley
