// One array as NumPy saves it.
#pragma once

#include <functional>
#include <vector>

#include "base/buffer.hpp"
#include "io/bytes/stream.hpp"

namespace motley {

class NpyArray {
 public:
  // Reads the header. `name` is for messages.
  NpyArray(Stream& stream, std::string name);

  const std::vector<std::uint64_t>& shape() const { return shape_; }
  bool fortran_order() const { return fortran_order_; }

  // Each reads all items. A negative integer wraps around.
  Buffer<std::uint64_t> integers();
  std::vector<bool> nonzeros();
  std::string text();

 private:
  void for_each_item(const std::function<void(std::string_view)>& visit);

  Stream& stream_;
  std::string name_;
  char kind_ = 0;
  bool big_endian_ = false;
  bool fortran_order_ = false;
  std::size_t item_bytes_ = 0;
  std::vector<std::uint64_t> shape_;
};

}  // namespace motley
