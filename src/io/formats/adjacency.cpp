// Adjacency lists: each row is a vertex and then its neighbors, as numbers or names.
#include "io/formats/tables.hpp"
#include "io/input/named_vertices.hpp"

namespace motley {

Input read_adjacency(Source& source, const Scanner& head, ListStyle style, Side side, Warnings& warnings) {
  Comm& comm = source.comm();
  NameTable table;
  PairPile pairs;
  PairList round;
  std::uint64_t rows = 0;
  Body body(source, head);
  while (body.next()) {
    std::vector<NameList> names(body.pieces());
    // Each row yields its count of names.
    const std::span<PairList> lengths = body.parse([&](const Piece& piece, PairList& out) {
      for (Scanner in = piece.lines; in.more(); in.next_line()) {
        if (in.at_line_end() || is_comment_line(in.rest_of_line())) continue;
        const std::vector<std::string> fields = list_fields(in, style.colon, style.separator);
        for (const std::string& name : fields) {
          if (style.colon && (name.find(':') != std::string::npos || (name[0] == '(' && fields[0][0] != '(')))
            throw in.error("the neighbor {} seems to carry a weight; lists are read without", shown(name));
          add_name(in, name, names[piece.index]);
        }
        if (!fields.empty()) out.push_back({fields.size(), 0});
      }
    });
    const Buffer<GlobalId> ids = table.look_up(comm, names, true);
    const GlobalId* next = ids.data();
    round.clear();
    for (const PairList& piece : lengths) {
      for (const WidePair& row : piece) {
        for (GlobalId i = 1; i < row.from; ++i) round.push_back({next[0], next[i]});
        next += row.from;
        ++rows;
      }
    }
    pairs.append({&round, 1});
  }
  Labels labels = settle_names(source, std::move(table), pairs, warnings);
  const GlobalId vertices = comm.sum(labels.numbers.size() + labels.names.size());
  if (rows = comm.sum(rows); style.closed && rows != vertices) {
    throw body.error_at_end(
        "as adjacency lists, the file has {} rows for {} vertices; is it cut short? If not, give --format "
        "adjacency, or --columns 1,2 if each row is one edge",
        rows, vertices);
  }
  Input input =
      assemble(source, Shape::of_graph(vertices, head.line()), std::move(pairs), side, std::move(labels));
  if (input.repeated_edges >= input.edges)
    input.repeated_edges -= input.edges;  // both directions belong here
  input.format = "adjacency";
  return input;
}

}  // namespace motley
