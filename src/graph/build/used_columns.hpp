#pragma once

#include <optional>

#include "graph/arrays.hpp"

namespace motley {

// A matrix without its empty columns. Its rows share a column just where the whole matrix's do.
class UsedColumns : public Arrays {
 public:
  // Collective. None unless the columns far outnumber the entries. Throws as Arrays::check_ids does.
  static std::optional<UsedColumns> if_few(Comm& comm, const Arrays& matrix);

 private:
  UsedColumns(Comm& comm, const Arrays& matrix);

  Buffer<Offset> offsets_;
  Buffer<GlobalId> targets_;
};

}  // namespace motley
