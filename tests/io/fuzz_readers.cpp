// MOTLEY_FUZZ_FORMAT names one parser, or `coloring`; without it the content decides.
#include <cstdlib>

#include "io/fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const format = std::getenv("MOTLEY_FUZZ_FORMAT");
  motley::test::try_bytes({reinterpret_cast<const char*>(data), size}, format != nullptr ? format : "");
  return 0;
}
