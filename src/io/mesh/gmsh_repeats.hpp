#pragma once

#include "io/mesh/mesh_arrays.hpp"

namespace motley {

// Collective. Gmsh writes the whole mesh again with each view that it appends to a file. If the arrays are so
// many copies of one mesh, this keeps the first.
void drop_appended_copies(Comm& comm, RawMesh& mesh, std::uint64_t copies);

}  // namespace motley
