#include "io/unpack.hpp"

namespace motley {

Unpacked unpack(const InputFile& file, const std::string& path, const std::string&) {
  return {stream_of(file), shown_path(path), path};
}

}  // namespace motley
