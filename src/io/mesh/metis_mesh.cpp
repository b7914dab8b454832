// METIS's meshes: `elements [weights]`, then a line for each element with its weights and its nodes from 1.
#include "io/mesh/readers.hpp"
#include "io/mesh/text_records.hpp"
#include "io/text/limits.hpp"

namespace motley {
namespace {

// METIS 4 had the type of the elements in place of the count of weights. Read in today's way, such elements
// would have 2, 2, 5 and 0 nodes.
bool names_a_type(Scanner in, std::uint64_t second) {
  constexpr std::array<std::size_t, 4> kNodes{3, 4, 8, 4};
  if (second - 1 >= kNodes.size()) return false;
  for (; in.find_content("%"); in.next_line()) {
    if (words_of(in.rest_of_line()).size() != kNodes[second - 1]) return false;
  }
  return true;
}

}  // namespace

// A graph may have this name too. Its first line then has more numbers, or leaves the next without two nodes.
bool is_metis_mesh(const Source& source) {
  if (extension_of(source.inner_name()) != "mesh") return false;
  Scanner in = scan_head(source);
  if (!in.find_content("%#")) return true;
  const std::vector<std::string_view> header = words_of(in.take_line());
  if (header.size() < 2 || !std::all_of(header.begin(), header.end(), all_digits) || !in.find_content("%#"))
    return true;
  const std::uint64_t second = whole_number(header[1]).value_or(0);
  const std::size_t width = words_of(in.rest_of_line()).size();
  return header.size() == 2 && ((width >= 2 && width - 2 >= second) || names_a_type(in, second));
}

MeshLikeness likeness_to_metis_mesh(const Source& source) {
  constexpr int kRows = 1000;
  Scanner in = scan_head(source);
  if (!in.find_content("%") || !all_digits(in.word()) || !in.at_line_end()) return MeshLikeness::none;
  std::array<std::uint64_t, 3> most{};
  for (int row = 0; row < kRows && in.find_content("%"); ++row, in.next_line()) {
    std::array<std::uint64_t, 3> nodes{};
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const std::string_view word = in.word();
      nodes[i] = all_digits(word) ? whole_number(word).value_or(0) : 0;
      most[i] = std::max(most[i], nodes[i]);
      if (nodes[i] == 0 || std::count(nodes.begin(), nodes.end(), nodes[i]) > 1) return MeshLikeness::header;
    }
  }
  const std::uint64_t ends = std::max(most[0], most[1]);
  return most[2] > ends / 2 && most[2] / 2 <= ends ? MeshLikeness::rows : MeshLikeness::header;
}

Input read_metis_mesh(Source& source, const ReadOptions& options) {
  refuse_other_meshes(source);
  Scanner head = scan_head(source);
  if (!head.find_content("%")) throw head.error("the file ends before its header");
  const Scanner header = head;
  const std::uint64_t count = head.number("count of a METIS mesh's elements");
  std::uint64_t weights = head.at_line_end() ? 0 : head.number("count of weights");
  end_record(head, "the header of a METIS mesh");
  Warnings warnings;
  if (names_a_type(head, weights))
    warnings.add(header,
                 "read {} as the type of the elements, as METIS 4 has it, and not as a count of weights",
                 std::exchange(weights, 0));

  RawMesh mesh;
  mesh.base = 1;
  mesh.elements_at = header.place();
  TextRecords records(source, head, TextRecords::Unit::lines, "%");
  records.take(count, "elements", mesh, [weights](Scanner& in, std::uint64_t, MeshBatch& out) {
    for (std::uint64_t i = 0; i < weights; ++i) in.skip_real("weight");
    const std::size_t before = out.nodes.size();
    do {
      out.nodes.push_back(in.index({"node", limits::kVertices}));
    } while (!in.at_line_end());
    out.sizes.push_back(out.nodes.size() - before);
    in.next_line();
  });
  if (const std::optional<Scanner> more = records.next_line())
    throw more->error("too many elements: line {} declares {}", header.line(), count);
  const std::span<const std::uint64_t> nodes = mesh.nodes.held();
  mesh.node_count = source.comm().max(max_over(0, nodes.size(), [&](std::size_t i) { return nodes[i] + 1; }));
  Input input = assemble_mesh(source, std::move(mesh), options);
  std::ranges::move(warnings.texts, std::back_inserter(input.warnings.texts));
  return input;
}

}  // namespace motley
