#pragma once

#include "comm/collectives.hpp"

namespace motley {

// A value that is the same on every rank, and so may decide which collective calls they make. The only way to
// get one is from rank 0, so not even a figure of one rank's own shard can make the ranks part ways.
template <class T>
class Agreed {
 public:
  // Collective.
  Agreed(CommAt at, const T& proposed) : value_(proposed) { broadcast(at, value_); }

  const T& operator*() const { return value_; }
  const T* operator->() const { return &value_; }

 private:
  T value_;
};

}  // namespace motley
