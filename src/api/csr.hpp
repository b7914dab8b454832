// A caller's arrays, and the ways from them to the pipeline's rows.
#pragma once

#include <optional>

#include "graph/build/build.hpp"
#include "graph/sides.hpp"
#include "motley/motley.hpp"
#include "shard/view.hpp"
#include "verify/lists.hpp"

namespace motley {

// Signed values are read as unsigned ones, so a negative one is out of every range.
struct IndexArray {
  IndexArray(Indices indices)
      : data(indices.data_), size(indices.size_), wide(indices.width_ == 8), is_signed(indices.signed_) {}

  template <class Body>
  decltype(auto) visit(const Body& body) const {
    return wide ? body(static_cast<const std::uint64_t*>(data))
                : body(static_cast<const std::uint32_t*>(data));
  }
  std::uint64_t operator[](std::size_t i) const {
    return visit([i](const auto* values) -> std::uint64_t { return values[i]; });
  }
  std::uint64_t largest() const {
    return (wide ? ~std::uint64_t{0} : ~std::uint32_t{0}) >> (is_signed ? 1 : 0);
  }
  std::string spell(std::size_t i) const;

  // Throws unless the array begins with `first` and never falls.
  void check_ascending(std::string_view name, std::uint64_t first) const;

  const void* data;
  std::size_t size;
  bool wide;
  bool is_signed;
};

// One rank's rows.
class Csr {
 public:
  // Throws unless the offsets are sound. The targets are checked as they are read.
  Csr(IndexArray offsets, IndexArray targets, int index_base);

  Vertex rows() const { return static_cast<Vertex>(offsets_.size - 1); }
  Offset entries() const { return offsets_[rows()] - base_; }
  bool counts_from_zero() const { return base_ == 0; }

  // The caller's own arrays, which must count from zero. Only 32-bit offsets to 64-bit ids are copied.
  AnyLists lists();

  // Collective. The rows that the problem is solved on; `ranges` are those of the caller's rows.
  Built to_rows(Comm& comm, const Ranges& ranges, const Options& options, std::optional<Sides>& sides);

 private:
  template <class Id>
  Buffer<Pair<Id>> pairs(GlobalId first_row, GlobalId columns) const;
  Buffer<Offset> wide_offsets() const;
  template <class Id>
  Buffer<Id> targets_as(bool may_borrow) const;

  IndexArray offsets_;
  IndexArray targets_;
  std::uint64_t base_;
  Buffer<Offset> widened_;
};

}  // namespace motley
