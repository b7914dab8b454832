// Without MPI there is one rank, and nothing to partition.
#include "base/error.hpp"
#include "partition/metis.hpp"

namespace motley {

std::uint64_t metis_limit() { return 0; }

Parts call_metis(WeightedGraph, std::span<const Part>, std::uint64_t, Effort) {
  throw bad_input("this build has no METIS");
}

}  // namespace motley
