#pragma once

#include <mpi.h>

#include <memory>

#include "comm/comm.hpp"

namespace motley {

// MPI counts are `int`, so a longer message travels in pieces.
inline constexpr std::size_t kLargestPiece = std::size_t{1} << 30;

// The ranks of `parent`, on a private copy of it so that no message meets the caller's.
std::unique_ptr<Comm> make_mpi_comm(MPI_Comm parent, std::size_t largest_piece = kLargestPiece);

// make_mpi_comm for a library's caller. Throws, where MPI would end the job, if the communicator cannot be
// used.
std::unique_ptr<Comm> borrow_mpi_comm(MPI_Comm parent);

MPI_Comm from_fortran(MPI_Fint comm);

// A program that MPI has granted only MPI_THREAD_SINGLE may run no other thread.
int threads_beside_mpi(int asked);

}  // namespace motley
