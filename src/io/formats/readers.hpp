// A reader for each format, and a test of whether a head is of that format. The readers are collective.
#pragma once

#include "io/bytes/source.hpp"
#include "io/input/assemble.hpp"
#include "io/input/body.hpp"

namespace motley {

bool is_matrix_market(const Source& source);
bool is_bare_matrix(const Source& source);  // Matrix Market that has lost its banner
Input read_matrix_market(Source& source, const ReadOptions& options);

bool is_metis(const Source& source);
Input read_metis(Source& source, const ReadOptions& options);

bool is_dimacs(const Source& source);
bool is_pace(const Source& source);
Input read_dimacs(Source& source, const ReadOptions& options);  // PACE too

bool is_dimacs_binary(const Source& source);
Input read_dimacs_binary(Source& source, const ReadOptions& options);

bool is_grail(const Source& source);
Input read_grail(Source& source, const ReadOptions& options);

bool is_harwell_boeing(const Source& source);
Input read_harwell_boeing(Source& source, const ReadOptions& options);

bool is_motley(const Source& source);
Input read_motley(Source& source, const ReadOptions& options);

// Rank 0 parses these alone.
bool is_npz(const Source& source);
Input read_npz(Source& source, const ReadOptions& options);
bool is_graphml(const Source& source);
Input read_graphml(Source& source, const ReadOptions& options);
bool is_gml(const Source& source);
Input read_gml(Source& source, const ReadOptions& options);
bool is_pajek(const Source& source);
Input read_pajek(Source& source, const ReadOptions& options);

// Edges, adjacency lists or a dense matrix. It sets the input's format.
Input read_table(Source& source, const ReadOptions& options);

// The first text, in lower case and with each run of white space as one blank.
std::string opening(std::string_view head);

// Refuses, by name, what is often found in a graph's place: nothing, an error page, a Git LFS pointer, or
// a format that is not read here.
void refuse_non_graphs(const Source& source);

// The same for what might pass for an edge list of names, and is in no format that has a mark.
void refuse_other_formats(const Source& source);

}  // namespace motley
