#include "motley/distributed.hpp"

#include <cstring>

#include "api/c_call.hpp"
#include "api/call.hpp"
#include "base/hash.hpp"
#include "base/parallel.hpp"
#include "comm/mpi/callers_comm.hpp"
#include "motley/distributed.h"

namespace motley {
namespace {

// Ranks that disagree would each wait for a different message.
void check_same(Comm& comm, std::string_view what, std::span<const std::uint64_t> values) {
  std::uint64_t hash = 0;
  for (const std::uint64_t value : values) hash = mix(hash, value);
  if (comm.min(hash) != comm.max(hash)) throw bad_input("the ranks do not all have the same {}", what);
}

Ranges checked_ranges(Comm& comm, IndexArray vtxdist, int index_base) {
  if (vtxdist.size != static_cast<std::size_t>(comm.size()) + 1) {
    throw bad_input("vtxdist has {} entries, but {} ranks need {}", vtxdist.size, comm.size(),
                    comm.size() + 1);
  }
  vtxdist.check_ascending("vtxdist", index_base);
  Ranges ranges{std::vector<GlobalId>(vtxdist.size)};
  for (std::size_t r = 0; r < vtxdist.size; ++r) ranges.starts[r] = vtxdist[r] - index_base;
  check_same(comm, "vtxdist", ranges.starts);
  return ranges;
}

// Each rank has threads of its own, and knows only its own rows.
Settings agreed_settings(Comm& comm, const Options& options) {
  const Settings settings = checked_settings(options);
  std::vector<std::uint64_t> words;
  for_each_option([&](const auto& option) {
    if (option.name == "threads" || option.name == "trusted") return;
    std::memcpy(&words.emplace_back(), &(settings.*option.field), sizeof(settings.*option.field));
  });
  check_same(comm, "options", words);
  return settings;
}

Result color_on(Comm& comm, const Ranges& ranges, Indices xadj, Indices adjncy, const Settings& settings,
                const Stopwatch& watch) {
  if (settings.problem == Problem::columns && !comm.alone() && settings.columns != 0 &&
      settings.columns != ranges.total()) {
    throw bad_input(
        "vtxdist cannot say who gets the columns of a rectangular matrix; pass its transpose, and color the "
        "rows");
  }
  const ThreadScope threads(settings.threads);
  Csr csr(xadj, adjncy, settings.index_base);
  if (csr.rows() != ranges.count(comm.rank())) {
    throw bad_input("xadj has {} rows on rank {}, but vtxdist gives it {}", csr.rows(), comm.rank(),
                    ranges.count(comm.rank()));
  }
  return color_rows(comm, ranges, csr, settings, watch);
}

template <class Index>
int color_for_c(MPI_Comm parent, const Index* vtxdist, const Index* xadj, const Index* adjncy,
                const motley_options* options, std::int32_t* colors, motley_report* report) {
  return guarded([&] {
    const Stopwatch watch;
    const std::unique_ptr<Comm> comm = borrow_mpi_comm(parent);
    std::optional<Result> result;
    together(*comm, [&] {
      const Settings settings = agreed_settings(*comm, from_c(options));
      const Ranges ranges = checked_ranges(*comm, Indices(vtxdist, comm->size() + 1), settings.index_base);
      const GlobalId rows = ranges.count(comm->rank());
      if (colors == nullptr && rows > 0) throw bad_input("colors is NULL on rank {}", comm->rank());
      result = color_on(*comm, ranges, {xadj, rows + 1}, targets_of(adjncy, xadj, static_cast<Index>(rows)),
                        settings, watch);
    });
    to_c(*result, colors, report);
  });
}

}  // namespace

Result color(MPI_Comm comm, Indices vtxdist, Indices xadj, Indices adjncy, const Options& options) {
  const Stopwatch watch;
  const std::unique_ptr<Comm> ranks = borrow_mpi_comm(comm);
  std::optional<Result> result;
  together(*ranks, [&] {
    const Settings settings = agreed_settings(*ranks, options);
    result =
        color_on(*ranks, checked_ranges(*ranks, vtxdist, settings.index_base), xadj, adjncy, settings, watch);
  });
  return *result;
}

}  // namespace motley

int motley_color_distributed32(MPI_Comm comm, const int32_t* vtxdist, const int32_t* xadj,
                               const int32_t* adjncy, const motley_options* options, int32_t* colors,
                               motley_report* report) {
  return motley::color_for_c(comm, vtxdist, xadj, adjncy, options, colors, report);
}

int motley_color_distributed64(MPI_Comm comm, const int64_t* vtxdist, const int64_t* xadj,
                               const int64_t* adjncy, const motley_options* options, int32_t* colors,
                               motley_report* report) {
  return motley::color_for_c(comm, vtxdist, xadj, adjncy, options, colors, report);
}

int motley_color_distributed32_f(MPI_Fint comm, const int32_t* vtxdist, const int32_t* xadj,
                                 const int32_t* adjncy, const motley_options* options, int32_t* colors,
                                 motley_report* report) {
  return motley::color_for_c(motley::from_fortran(comm), vtxdist, xadj, adjncy, options, colors, report);
}

int motley_color_distributed64_f(MPI_Fint comm, const int64_t* vtxdist, const int64_t* xadj,
                                 const int64_t* adjncy, const motley_options* options, int32_t* colors,
                                 motley_report* report) {
  return motley::color_for_c(motley::from_fortran(comm), vtxdist, xadj, adjncy, options, colors, report);
}
