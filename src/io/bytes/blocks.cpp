#include <zlib.h>

#include "base/error.hpp"
#include "io/bytes/layers.hpp"

namespace motley {
namespace {

class HeldBytes final : public Stream {
 public:
  explicit HeldBytes(std::string_view bytes) : bytes_(bytes) {}

 private:
  std::size_t produce(std::span<char> out) override {
    const std::size_t count = bytes_.copy(out.data(), out.size());
    bytes_.remove_prefix(count);
    return count;
  }

  std::string_view bytes_;
};

Error damaged_block(const std::string& name) { return bad_input("{}: a compressed block is damaged", name); }

void unpack_frame(std::string_view frame, std::span<char> out, const std::string& name) {
  const StreamPointer content = decompress(std::make_unique<HeldBytes>(frame), name);
  if (content->read(out) < out.size() || !content->peek(1).empty()) throw damaged_block(name);
}

}  // namespace

void unpack_zlib(std::string_view block, std::span<char> out, const std::string& name) {
  uLongf size = out.size();
  const int result = uncompress(reinterpret_cast<Bytef*>(out.data()), &size,
                                reinterpret_cast<const Bytef*>(block.data()), block.size());
  if (result == Z_MEM_ERROR) throw std::bad_alloc();
  if (result != Z_OK || size < out.size()) throw damaged_block(name);
}

void unpack_xz(std::string_view block, std::span<char> out, const std::string& name) {
  if (!block.starts_with("\xfd"
                         "7zXZ"))
    throw damaged_block(name);
  unpack_frame(block, out, name);
}

// libarchive knows LZ4's legacy frame, which is a mark and the block's size. It recognizes none under 11
// bytes, and ignores a byte or two after the block.
void unpack_lz4(std::string_view block, std::span<char> out, const std::string& name) {
  std::string frame = "\x02\x21\x4c\x18";
  for (int shift = 0; shift < 32; shift += 8) frame += static_cast<char>(block.size() >> shift);
  frame += block;
  frame.resize(std::max<std::size_t>(frame.size(), 11));
  unpack_frame(frame, out, name);
}

}  // namespace motley
