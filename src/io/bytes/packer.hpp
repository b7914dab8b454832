#pragma once

#include <string>
#include <string_view>

namespace motley {

bool is_packed_extension(std::string_view extension);

// Compresses bytes as the extension says. Each call returns what is ready to be written.
//
// Each block becomes a stream of its own, so that threads can share the work. All four formats allow streams
// to follow each other.
class Packer {
 public:
  explicit Packer(std::string_view extension);
  std::string pack(std::string_view bytes);
  std::string finish();

 private:
  std::string compress(std::size_t blocks);

  int filter_;
  bool begun_ = false;
  std::string waiting_;
};

}  // namespace motley
