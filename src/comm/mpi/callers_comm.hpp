#pragma once

#include "comm/mpi/mpi_comm.hpp"

namespace motley {

// make_mpi_comm for a library's caller. Throws, where MPI would end the job, if the communicator cannot be
// used.
std::unique_ptr<Comm> borrow_mpi_comm(MPI_Comm parent);

MPI_Comm from_fortran(MPI_Fint comm);

}  // namespace motley
