// GRAIL: an optional banner, the vertex count, then `V: U U ... #` for each vertex in order, from 0.
#include "io/formats/readers.hpp"

namespace motley {
namespace {

constexpr std::string_view kBanner = "graph_for_greach";

bool skip_banner(Scanner& in) {
  if (!in.find_content("") || lowercase(trimmed(in.rest_of_line())) != kBanner) return false;
  in.next_line();
  return true;
}

void parse_lists(const Shape& shape, const Piece& piece, PairList& out) {
  const IndexRange neighbors{"neighbor", shape.rows, 0};
  GlobalId v = piece.first_record;
  for (Scanner in = piece.lines; in.find_content(""); in.next_line(), ++v) {
    if (v >= shape.rows) throw in.error("too many vertex lines: line {} declares {}", shape.line, shape.rows);
    const std::string_view line = in.rest_of_line();
    const std::size_t colon = line.find(':');
    if (colon == std::string_view::npos || whole_number(trimmed(line.substr(0, colon))) != v) {
      throw in.error("the list of vertex {0} should start here with `{0}:`, but the line is {1}", v,
                     shown(line));
    }
    in.advance(colon + 1);
    while (in.peek() != '#') {
      if (in.at_line_end()) throw in.error("the list does not end with #; is the file cut short?");
      const GlobalId u = in.index(neighbors);
      out.push_back({v, u});
    }
  }
}

}  // namespace

bool is_grail(const Source& source) {
  Scanner in = scan_head(source);
  if (skip_banner(in)) return true;
  if (!in.more() || !all_digits(trimmed(in.take_line()))) return false;
  return in.find_content("") ? in.word().find(':') != std::string_view::npos
                             : extension_of(source.inner_name()) == "gra";
}

Input read_grail(Source& source, const ReadOptions& options) {
  Scanner head = scan_head(source);
  skip_banner(head);
  if (!head.find_content("")) throw head.error("the file ends before the vertex count");
  const Shape shape = Shape::of_graph(head.number("vertex count"), head.line());
  check_shape(source, shape, options.side);
  head.next_line();
  Body body(source, head, [](Scanner in) { return in.count_content(""); });
  PairPile pairs = body.parse_all([&](const Piece& piece, PairList& out) { parse_lists(shape, piece, out); });
  if (body.records() != shape.rows)
    throw body.wrong_count(body.records(), shape.rows, "vertex lines", shape.line);
  return assemble(source, shape, std::move(pairs), options.side, {.base = 0});
}

}  // namespace motley
