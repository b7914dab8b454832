// What the readers of Gmsh's text and binary files share. Only the sections of nodes and of elements matter.
#pragma once

#include "io/mesh/text_records.hpp"

namespace motley {

enum class GmshVersion { v1, v2, v40, v41 };

struct GmshFormat {
  GmshVersion version;
  bool binary = false;
  std::size_t size_bytes = 0;

  bool in_blocks() const { return version >= GmshVersion::v40; }
};

// Both go on from `head`, which has passed the format's line.
RawMesh read_gmsh_text(Source& source, const Scanner& head, const GmshFormat& format,
                       const ReadOptions& options);
RawMesh read_gmsh_binary(Source& source, const Scanner& head, const GmshFormat& format,
                         const ReadOptions& options);

// `place` is asked only for an error.
template <class Place>
const CellKind& checked_gmsh_kind(std::uint64_t type, const Place& place) {
  if (gmsh_kind(type).known) return gmsh_kind(type);
  if (type == kGmshPolyhedron || type + 1 == kGmshPolyhedron)
    throw bad_input("{}: the mesh has polygons or polyhedra, which motley does not read from Gmsh", place());
  throw bad_input("{}: {} is no type of element that motley knows", place(), static_cast<std::int64_t>(type));
}

inline void add_gmsh_element(std::uint64_t tag, std::uint64_t type, MeshBatch& out) {
  out.tags.push_back(tag);
  out.types.push_back(static_cast<std::uint8_t>(type));
}

// The walk over the sections, which is the same for text and binary.
template <class Records>
class GmshSections {
 public:
  GmshSections(const GmshSections&) = delete;
  GmshSections& operator=(const GmshSections&) = delete;
  virtual ~GmshSections() = default;

  RawMesh read() {
    if (format_.version != GmshVersion::v1) close_section("MeshFormat");
    while (std::optional<Scanner> in = records_.next_line()) {
      const std::string_view word = in->word();
      if (!word.starts_with('$'))
        throw in->error("expected a section, such as $Nodes, but found {}", shown(word));
      const std::string name(word.substr(1));
      if (name == "ParametricNodes" && !format_.in_blocks()) {
        mesh_.nodes_at = records_.place();
        read_parametric_nodes(read_count());
      } else if (is_one_of(name, {"Nodes", "NOD", "NOE"})) {
        mesh_.nodes_at = records_.place();
        format_.in_blocks() ? read_blocks(&GmshSections::read_node_block) : read_nodes(read_count());
      } else if (is_one_of(name, {"Elements", "ELM"})) {
        ++mesh_.element_sections;
        mesh_.elements_at = records_.place();
        if (mesh_.nodes_at.empty()) throw in->error("no section $Nodes comes before $Elements");
        format_.in_blocks() ? read_blocks(&GmshSections::read_element_block) : read_elements(read_count());
      } else {
        skip_section(name);
        continue;
      }
      close_section(name);
    }
    if (mesh_.elements_at.empty())
      throw bad_input("{}: the file ends with no section $Elements", records_.place());
    return std::move(mesh_);
  }

 protected:
  // For nodes, `type` tells whether they have parameters.
  struct Block {
    std::uint64_t dimension;
    std::uint64_t type;
    std::uint64_t count;
  };

  template <class... Args>
  GmshSections(const GmshFormat& format, const ReadOptions& options, Args&&... args)
      : format_(format), geometry_(options.geometry), records_(std::forward<Args>(args)...) {
    mesh_.kind_of = gmsh_kind;
  }

  Scanner line() {
    if (std::optional<Scanner> in = records_.next_line()) return *in;
    throw bad_input("{}: the file ends within a section; is the download complete?", records_.place());
  }
  const CellKind& kind_of(std::uint64_t type) const {
    return checked_gmsh_kind(type, [this] { return records_.place(); });
  }
  std::size_t parameters(const Block& block) const {
    if (block.dimension > 3 || block.type > 1)
      throw bad_input("{}: this is no header of a block of nodes", records_.place());
    return block.dimension * block.type;
  }

  GmshFormat format_;
  bool geometry_;
  Records records_;
  RawMesh mesh_;

 private:
  virtual void skip_to(const std::string& end) = 0;
  virtual void read_nodes(std::uint64_t count) = 0;
  virtual void read_parametric_nodes(std::uint64_t count) = 0;
  virtual void read_elements(std::uint64_t count) = 0;
  virtual std::array<std::uint64_t, 2> read_totals() = 0;  // blocks, and what they hold
  virtual Block read_block() = 0;
  virtual void read_node_block(const Block& block) = 0;
  virtual void read_element_block(const Block& block) = 0;

  std::uint64_t read_count() {
    Scanner in = line();
    const std::uint64_t count = in.number("count");
    end_record(in, "the count");
    return count;
  }

  void read_blocks(void (GmshSections::*read_one)(const Block&)) {
    const auto [blocks, declared] = read_totals();
    const std::string place = records_.place();
    std::uint64_t found = 0;
    for (std::uint64_t i = 0; i < blocks; ++i) {
      const Block block = read_block();
      (this->*read_one)(block);
      found += block.count;
    }
    if (found != declared)
      throw bad_input("{}: the section declares {} entries, but its blocks hold {}", place, declared, found);
  }

  std::string end_of(std::string_view name) const {
    return fmt::format("{}{}", format_.version == GmshVersion::v1 ? "$END" : "$End", name);
  }

  void skip_section(const std::string& name) {
    for (const std::string end = end_of(name);;) {
      skip_to(end);
      if (line().word() == end) return;
    }
  }

  void close_section(std::string_view name) {
    Scanner in = line();
    if (const std::string_view word = in.word(); word != end_of(name))
      throw in.error("expected {}, but found {}; is the section's count wrong?", end_of(name), shown(word));
  }
};

}  // namespace motley
