// Gmsh's MSH 2.2 and 4.1, as text or binary. Only the sections $Nodes and $Elements matter.
#include "io/mesh/byte_records.hpp"
#include "io/mesh/readers.hpp"
#include "io/mesh/text_records.hpp"

namespace motley {
namespace {

struct GmshFormat {
  bool in_blocks = false;  // version 4
  bool binary = false;
  std::size_t size_bytes = 0;
};

GmshFormat read_gmsh_format(Scanner& in) {
  while (in.find_content("") && Scanner(in).word() != "$MeshFormat") {
    if (is_one_of(in.word(), {"$NOD", "$NOE"}))
      throw in.error("this is version 1 of Gmsh's format; save the mesh as version 2.2 or 4.1");
    in.next_line();
  }
  if (in.more()) in.next_line();
  if (!in.find_content("")) throw in.error("the file ends before the version that follows $MeshFormat");
  const std::string_view version = in.word();
  if (!is_one_of(version, {"2", "2.0", "2.1", "2.2", "4.1"}))
    throw in.error("this is version {} of Gmsh's format; save the mesh as version 2.2 or 4.1",
                   shown(version));
  const GmshFormat format{version == "4.1", in.index({"file type", 2, 0}) == 1, in.number("data size")};
  if (format.binary && format.size_bytes != 8 && (format.size_bytes != 4 || !format.in_blocks))
    throw in.error("the data size is {}, not 8", format.size_bytes);
  end_record(in, "the data size");
  return format;
}

// `place` is asked only for an error.
template <class Place>
const CellKind& checked_gmsh_kind(std::uint64_t type, const Place& place) {
  if (gmsh_kind(type).known) return gmsh_kind(type);
  if (type == kGmshPolyhedron || type + 1 == kGmshPolyhedron)
    throw bad_input("{}: the mesh has polygons or polyhedra, which motley does not read from Gmsh", place());
  throw bad_input("{}: {} is no type of element that motley knows", place(), static_cast<std::int64_t>(type));
}

void add_element(std::uint64_t tag, std::uint64_t type, MeshBatch& out) {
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
    close_section("MeshFormat");
    while (std::optional<Scanner> in = records_.next_line()) {
      const std::string_view word = in->word();
      if (!word.starts_with('$'))
        throw in->error("expected a section, such as $Nodes, but found {}", shown(word));
      const std::string name(word.substr(1));
      if (name == "Nodes") {
        mesh_.nodes_at = records_.place();
        format_.in_blocks ? read_blocks(&GmshSections::read_node_block) : read_nodes(read_count());
      } else if (name == "Elements") {
        mesh_.elements_at = records_.place();
        if (mesh_.nodes_at.empty()) throw in->error("no section $Nodes comes before $Elements");
        format_.in_blocks ? read_blocks(&GmshSections::read_element_block) : read_elements(read_count());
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

  void skip_section(const std::string& name) {
    for (const std::string end = "$End" + name;;) {
      skip_to(end);
      if (line().word() == end) return;
    }
  }

  void close_section(std::string_view name) {
    Scanner in = line();
    if (const std::string_view word = in.word(); word != fmt::format("$End{}", name))
      throw in.error("expected $End{}, but found {}; is the section's count wrong?", name, shown(word));
  }
};

class GmshText final : public GmshSections<TextRecords> {
 public:
  GmshText(Source& source, const Scanner& head, const GmshFormat& format, const ReadOptions& options)
      : GmshSections(format, options, source, head, TextRecords::Unit::lines), comm_(source.comm()) {}

 private:
  void skip_to(const std::string& /*end*/) override { records_.skip_to('$'); }

  void read_point(Scanner& in, std::size_t parameters, MeshBatch& out) const {
    for (int axis = 0; axis < 3; ++axis) read_coordinate(in, geometry_, out);
    for (std::size_t i = 0; i < parameters; ++i) in.skip_real("parameter");
    end_record(in, "the node's coordinates");
  }

  // A node outside all tags is refused here, where the line is known.
  IndexRange known_nodes() {
    if (std::exchange(nodes_changed_, false)) {
      const std::span<const std::uint64_t> tags = mesh_.node_tags.held();
      const std::uint64_t most = comm_.max(max_over(0, tags.size(), [&](std::size_t i) { return tags[i]; }));
      const std::uint64_t least =
          ~comm_.max(max_over(0, tags.size(), [&](std::size_t i) { return ~tags[i]; }));
      nodes_ = least > most ? IndexRange{"node", 0} : IndexRange{"node", most - least + 1, least};
    }
    return nodes_;
  }

  static void read_members(Scanner& in, const CellKind& kind, const IndexRange& nodes, MeshBatch& out) {
    for (std::uint32_t i = 0; i < kind.nodes; ++i) out.nodes.push_back(in.index(nodes) + nodes.base);
    end_record(in, "the nodes that this type of element has");
  }

  void read_nodes(std::uint64_t count) override {
    nodes_changed_ = true;
    records_.take(count, "nodes", mesh_, [this](Scanner& in, std::uint64_t, MeshBatch& out) {
      out.node_tags.push_back(in.number("node's tag"));
      read_point(in, 0, out);
    });
  }

  void read_elements(std::uint64_t count) override {
    records_.take(count, "elements", mesh_,
                  [nodes = known_nodes()](Scanner& in, std::uint64_t, MeshBatch& out) {
                    const std::uint64_t tag = in.number("element's tag");
                    const std::uint64_t type = in.number("element's type");
                    const CellKind& kind = checked_gmsh_kind(type, [&] { return in.place(); });
                    for (std::uint64_t groups = in.number("count of tags"); groups > 0; --groups)
                      in.skip_real("tag");
                    add_element(tag, type, out);
                    read_members(in, kind, nodes, out);
                  });
  }

  std::array<std::uint64_t, 2> read_totals() override {
    Scanner in = line();
    const std::array totals{in.number("count of blocks"), in.number("count of entries")};
    in.number("least tag");
    in.number("greatest tag");
    end_record(in, "the greatest tag");
    return totals;
  }

  Block read_block() override {
    Scanner in = line();
    const std::uint64_t dimension = in.index({"block's dimension", 4, 0});
    in.skip_real("entity's tag");
    const Block block{dimension, in.number("block's type"), in.number("block's count")};
    end_record(in, "the block's count");
    return block;
  }

  void read_node_block(const Block& block) override {
    nodes_changed_ = true;
    const std::size_t more = parameters(block);
    records_.take(block.count, "node tags", mesh_, [](Scanner& in, std::uint64_t, MeshBatch& out) {
      out.node_tags.push_back(in.number("node's tag"));
      end_record(in, "the node's tag");
    });
    records_.take(block.count, "nodes", mesh_,
                  [&](Scanner& in, std::uint64_t, MeshBatch& out) { read_point(in, more, out); });
  }

  void read_element_block(const Block& block) override {
    const CellKind& kind = kind_of(block.type);
    records_.take(block.count, "elements", mesh_,
                  [&, nodes = known_nodes()](Scanner& in, std::uint64_t, MeshBatch& out) {
                    add_element(in.number("element's tag"), block.type, out);
                    read_members(in, kind, nodes, out);
                  });
  }

  Comm& comm_;
  IndexRange nodes_{"node", 0};
  bool nodes_changed_ = false;
};

class GmshBinary final : public GmshSections<ByteRecords> {
 public:
  GmshBinary(Source& source, const Scanner& head, const GmshFormat& format, const ReadOptions& options)
      : GmshSections(format, options, source, head), comm_(source.comm()) {
    const char* const one = records_.next_bytes(int_.bytes, "header's bytes");
    if (int_.whole(one) != 1) int_.order = size_.order = real_.order = std::endian::big;
    if (int_.whole(one) != 1)
      throw bad_input("{}: the number 1 that tells the byte order is missing", records_.place());
  }

 private:
  void skip_to(const std::string& end) override { records_.skip_to(end); }

  void read_point(const char* at, MeshBatch& out) const {
    for (int axis = 0; geometry_ && axis < 3; ++axis)
      out.coordinates.push_back(real_.real(at + axis * real_.bytes));
  }

  static void read_members(const char* at, const CellKind& kind, Scalar tag, MeshBatch& out) {
    for (std::uint32_t i = 0; i < kind.nodes; ++i) out.nodes.push_back(tag.whole(at + i * tag.bytes));
  }

  void read_nodes(std::uint64_t count) override {
    records_.take(count, int_.bytes + 3 * real_.bytes, "nodes", mesh_,
                  [this](const char* at, MeshBatch& out) {
                    out.node_tags.push_back(int_.whole(at));
                    read_point(at + int_.bytes, out);
                  });
  }

  // Gmsh gives each element a header, so all ranks walk through these, and keep batches in turn.
  void read_elements(std::uint64_t count) override {
    constexpr std::uint64_t kBatch = 1 << 14;
    constexpr std::uint64_t kMostTags = 1 << 16;
    MeshBatch batch;
    for (std::uint64_t done = 0; done < count;) {
      const char* const header = records_.next_bytes(3 * int_.bytes, "elements");
      const std::uint64_t type = int_.whole(header);
      const std::uint64_t following = int_.whole(header + int_.bytes);
      const std::uint64_t tags = int_.whole(header + 2 * int_.bytes);
      const CellKind& kind = kind_of(type);
      if (following > count - done || tags > kMostTags)
        throw bad_input("{}: this is no header for some of the {} elements that are left", records_.place(),
                        count - done);
      for (const std::uint64_t end = done + following; done < end;) {
        const char* const at = records_.next_bytes((1 + tags + kind.nodes) * int_.bytes, "elements");
        if (done / kBatch % comm_.size() == static_cast<std::uint64_t>(comm_.rank())) {
          add_element(int_.whole(at), type, batch);
          read_members(at + (1 + tags) * int_.bytes, kind, int_, batch);
        }
        if (++done % kBatch == 0 || done == count) mesh_.append({&batch, 1});
      }
    }
  }

  std::array<std::uint64_t, 2> read_totals() override {
    const char* const at = records_.next_bytes(4 * size_.bytes, "section's counts");
    return {size_.whole(at), size_.whole(at + size_.bytes)};
  }

  Block read_block() override {
    const char* const at = records_.next_bytes(3 * int_.bytes + size_.bytes, "block's counts");
    return {int_.whole(at), int_.whole(at + 2 * int_.bytes), size_.whole(at + 3 * int_.bytes)};
  }

  void read_node_block(const Block& block) override {
    const std::size_t reals = 3 + parameters(block);
    records_.take(block.count, size_.bytes, "node tags", mesh_,
                  [this](const char* at, MeshBatch& out) { out.node_tags.push_back(size_.whole(at)); });
    records_.take(block.count, reals * real_.bytes, "nodes", mesh_,
                  [this](const char* at, MeshBatch& out) { read_point(at, out); });
  }

  void read_element_block(const Block& block) override {
    const CellKind& kind = kind_of(block.type);
    records_.take(block.count, (1 + kind.nodes) * size_.bytes, "elements", mesh_,
                  [&](const char* at, MeshBatch& out) {
                    add_element(size_.whole(at), block.type, out);
                    read_members(at + size_.bytes, kind, size_, out);
                  });
  }

  Comm& comm_;
  Scalar int_{Scalar::Kind::integer, 4, std::endian::little};
  Scalar size_{Scalar::Kind::natural, format_.size_bytes, std::endian::little};
  Scalar real_{Scalar::Kind::real, 8, std::endian::little};
};

}  // namespace

bool is_gmsh(const Source& source) {
  Scanner in = scan_head(source);
  if (!in.find_content("")) return false;
  return is_one_of(in.word(), {"$MeshFormat", "$Comments", "$NOD", "$NOE"}) && in.at_line_end();
}

Input read_gmsh(Source& source, const ReadOptions& options) {
  Scanner head = scan_head(source);
  const GmshFormat format = read_gmsh_format(head);
  RawMesh mesh = format.binary ? GmshBinary(source, head, format, options).read()
                               : GmshText(source, head, format, options).read();
  mesh.node_count = source.comm().sum(mesh.node_tags.size());
  return assemble_mesh(source, std::move(mesh), options);
}

}  // namespace motley
