// A reader for each format of meshes, and a test of whether a head is of it. The readers are collective.
#pragma once

#include "io/bytes/source.hpp"
#include "io/input/input.hpp"

namespace motley {

bool is_gmsh(const Source& source);
Input read_gmsh(Source& source, const ReadOptions& options);

bool is_vtk(const Source& source);
Input read_vtk(Source& source, const ReadOptions& options);

bool is_vtu(const Source& source);
Input read_vtu(Source& source, const ReadOptions& options);

// This one has no mark, so it is told by its name, or by a problem that only a mesh has.
bool is_metis_mesh(const Source& source);
Input read_metis_mesh(Source& source, const ReadOptions& options);

// A weighted edge list may begin with a count too, but its third column is seldom like the first two.
enum class MeshLikeness { none, header, rows };
MeshLikeness likeness_to_metis_mesh(const Source& source);

// Refuses, by name, the formats of meshes that are not read here.
void refuse_other_meshes(const Source& source);

}  // namespace motley
