#pragma once

#include <memory>
#include <string>
#include <string_view>

struct archive;

namespace motley {

bool is_packed_extension(std::string_view extension);

// Compresses bytes as the extension says. Each call returns what is ready to be written.
class Packer {
 public:
  explicit Packer(std::string_view extension);
  std::string pack(std::string_view bytes);
  std::string finish();

 private:
  void compress_block();
  void check(bool done) const;

  std::string block_;
  std::string ready_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
};

}  // namespace motley
