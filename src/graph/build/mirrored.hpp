#pragma once

#include "graph/build/columns.hpp"

namespace motley {

// One process's square matrix with its transpose, so that each edge is in the lists of both ends. What the
// matrix has at both ends already comes twice.
class Mirrored : public Arrays {
 public:
  // A caller that reads only lower neighbors may get a lower triangle alone: the matrix, or its transpose.
  enum class Wanted { all, lower };

  // Throws as Arrays::check_ids does.
  Mirrored(const Arrays& matrix, Wanted wanted);

  // A sorted triangle gives sorted lists.
  Form form() const { return sorted_ ? Form::sorted : Form::unsorted; }

 private:
  void join(const Arrays& matrix, const Columns& transposed);

  std::optional<Columns> transposed_;
  Buffer<Offset> offsets_;
  Buffer<Vertex> targets_;
  bool sorted_ = true;
};

}  // namespace motley
