// Decodes one DataArray of a VTK XML file, from pieces of any size.
#pragma once

#include "io/mesh/vtk_cells.hpp"

namespace motley {

class VtuArray {
 public:
  enum class Encoding { ascii, base64, raw };
  enum class Packing { none, zlib, lzma, lz4 };

  struct Form {
    VtkValues values;
    Scalar scalar;
    Encoding encoding;
    Scalar header;
    Packing packing;
    std::string file;
    std::uint64_t line;
    std::uint64_t most;  // values
  };

  // `flush` is called whenever `out` has grown.
  VtuArray(Form form, MeshBatch& out, std::function<void()> flush)
      : form_(std::move(form)), out_(out), flush_(std::move(flush)) {}

  void feed(std::string_view piece);
  bool complete() const { return stage_ == Stage::complete; }

  // Throws if the data were cut short. Returns how many values there were.
  std::uint64_t finish();

 private:
  enum class Stage { count, sizes, data, complete };

  void feed_words(std::string_view piece);
  void feed_base64(std::string_view piece);
  bool advance(std::string_view& bytes);
  void unpack(std::string_view block, std::uint64_t size);
  void add_values(std::string_view bytes);
  void count_values(std::uint64_t count);

  Form form_;
  MeshBatch& out_;
  std::function<void()> flush_;
  std::string pending_;  // text, or bytes of the header and blocks
  std::string split_;    // the start of a value
  std::string block_;
  std::uint32_t sextets_ = 0;
  int bits_ = 0;
  Stage stage_ = Stage::count;
  std::uint64_t left_ = 0;  // bytes, or blocks
  std::uint64_t block_bytes_ = 0;
  std::uint64_t last_block_bytes_ = 0;
  std::vector<std::uint64_t> packed_bytes_;
  std::uint64_t values_ = 0;
};

}  // namespace motley
