// Gmsh's MSH: which version a file is, and whether it is text or binary.
#include "io/mesh/gmsh_repeats.hpp"
#include "io/mesh/gmsh_sections.hpp"
#include "io/mesh/readers.hpp"

namespace motley {
namespace {

GmshFormat read_gmsh_format(Scanner& in) {
  while (in.find_content("") && Scanner(in).word() != "$MeshFormat") {
    if (is_one_of(Scanner(in).word(), {"$NOD", "$NOE"})) return {GmshVersion::v1};
    in.next_line();
  }
  if (in.more()) in.next_line();
  if (!in.find_content("")) throw in.error("the file ends before the version that follows $MeshFormat");
  const std::string_view version = in.word();
  if (!is_one_of(version, {"2", "2.0", "2.1", "2.2", "4", "4.0", "4.1"}))
    throw in.error("this is version {} of Gmsh's format; save the mesh as version 2.2 or 4.1",
                   shown(version));
  const GmshVersion known = version == "4.1"    ? GmshVersion::v41
                            : version[0] == '4' ? GmshVersion::v40
                                                : GmshVersion::v2;
  const GmshFormat format{known, in.index({"file type", 2, 0}) == 1, in.number("data size")};
  if (format.binary && format.size_bytes != 8 && (format.size_bytes != 4 || known != GmshVersion::v41))
    throw in.error("the data size is {}, not 8", format.size_bytes);
  end_record(in, "the data size");
  return format;
}

}  // namespace

bool is_gmsh(const Source& source) {
  Scanner in = scan_head(source);
  if (!in.find_content("")) return false;
  return is_one_of(in.word(), {"$MeshFormat", "$Comments", "$NOD", "$NOE"}) && in.at_line_end();
}

Input read_gmsh(Source& source, const ReadOptions& options) {
  Scanner head = scan_head(source);
  const GmshFormat format = read_gmsh_format(head);
  RawMesh mesh = (format.binary ? read_gmsh_binary : read_gmsh_text)(source, head, format, options);
  drop_appended_copies(source.comm(), mesh, mesh.element_sections);
  mesh.node_count = source.comm().sum(mesh.node_tags.size());
  return assemble_mesh(source, std::move(mesh), options);
}

}  // namespace motley
