// METIS: `vertices edges [flags [weights]]`, then a line of neighbors for each vertex, empty if it has none.
#include <algorithm>

#include "base/parallel.hpp"
#include "io/formats/readers.hpp"

namespace motley {
namespace {

constexpr std::string_view kMetisComments = "%#";

struct MetisHeader {
  GlobalId vertices = 0;
  std::uint64_t edges = 0;
  std::uint64_t vertex_values = 0;  // the size and weights that open each line
  bool edge_weights = false;
  std::uint64_t line = 0;
  bool numbered = false;  // each line begins with its vertex, which may have several
};

bool is_comment(char c) { return c == '%' || c == '#'; }

// The flag 100 means sizes to METIS, and vertex numbers to Chaco. The two readings differ only where a vertex
// has several lines.
bool continues_vertices(Scanner in, const MetisHeader& header) {
  GlobalId lines = 0;
  GlobalId last = 0;
  for (; in.find_content(kMetisComments); in.next_line(), ++lines) {
    const GlobalId number = whole_number(in.word()).value_or(0);
    if (number == 0 || number - last > 1) return false;
    last = number;
  }
  return last == header.vertices ? lines > last : last > 16;
}

MetisHeader read_metis_header(Scanner& in) {
  if (!in.find_header(kMetisComments)) throw in.error("the file ends before its header");
  MetisHeader header{.line = in.line()};
  header.vertices = in.number("vertex count");
  header.edges = in.number("edge count");
  const auto more = [&] { return !in.at_line_end() && !is_comment(in.peek()); };
  const std::uint64_t flags = more() ? in.number("weight flags") : 0;
  if (flags > 111 || flags % 10 > 1 || flags / 10 % 10 > 1) {
    throw in.error("the weight flags are {}, but must be up to three digits, each 0 or 1", flags);
  }
  const std::uint64_t weights = more() ? in.number("count of vertex weights") : 1;
  if (more()) throw in.error("the header goes on with {}", shown(in.word()));
  header.edge_weights = flags % 10 == 1;
  header.vertex_values = flags / 100 + (flags / 10 % 10) * std::clamp<std::uint64_t>(weights, 1, 1U << 30);
  in.next_line();
  header.numbered = flags / 10 == 10 && continues_vertices(in, header);
  return header;
}

std::uint64_t count_vertex_lines(Scanner in) {
  std::uint64_t lines = 0;
  for (; in.more(); in.next_line()) lines += is_comment(in.peek()) ? 0 : 1;
  return lines;
}

void parse_lists(const MetisHeader header, const Piece& piece, PairList& out) {
  const IndexRange neighbors{"neighbor", header.vertices};
  GlobalId v = piece.first_record;
  for (Scanner in = piece.lines; in.more(); in.next_line()) {
    if (is_comment(in.peek())) continue;
    if (header.numbered && in.at_line_end()) continue;
    if (header.numbered) v = Scanner(in).index({"vertex", header.vertices});
    if (v >= header.vertices) {
      if (in.at_line_end()) continue;
      throw in.error("too many vertex lines: line {} declares {}, and an empty line is a vertex", header.line,
                     header.vertices);
    }
    for (std::uint64_t i = 0; i < header.vertex_values; ++i) in.skip_real("vertex weight");
    while (!in.at_line_end() && in.peek() != '%') {
      const GlobalId u = in.index(neighbors);
      out.push_back({v, u});
      if (header.edge_weights) in.skip_real("edge weight");
    }
    ++v;
  }
}

// What the head shows when it is read as this format.
struct Evidence {
  std::uint64_t lines = 0;    // up to the last that is not empty
  std::uint64_t changes = 0;  // lines with another count of words than the one before
  std::uint64_t short_lines = 0;
  std::uint64_t entries = 0;
  std::uint64_t strays = 0;  // words that name no vertex
  std::uint64_t one_way = 0;
  std::uint64_t two_way = 0;
};

Evidence weigh(Scanner in, const MetisHeader& header) {
  Evidence seen;
  std::vector<std::pair<GlobalId, GlobalId>> pairs;
  std::size_t width = 0;
  for (GlobalId v = 1; in.more() && seen.entries < (1U << 16); in.next_line()) {
    if (is_comment(in.peek())) continue;
    if (header.numbered) v = whole_number(Scanner(in).word()).value_or(v);
    std::size_t words = 0;
    for (std::string_view word; seen.entries < (1U << 16) && !(word = in.word()).empty(); ++words) {
      if (words < header.vertex_values || (header.edge_weights && (words - header.vertex_values) % 2 == 1))
        continue;
      const GlobalId u = whole_number(word).value_or(header.vertices + 1);
      ++seen.entries;
      if (u > header.vertices) ++seen.strays;
      if (u != v && pairs.size() < 2048) pairs.emplace_back(v, u);
    }
    if (words > 0) {
      seen.lines = v;
      seen.changes += width > 0 && words != width ? 1 : 0;
      seen.short_lines += words == 1 ? 1 : 0;
      width = words;
    }
    ++v;
  }
  std::sort(pairs.begin(), pairs.end());
  const GlobalId known = pairs.size() < 2048 ? seen.lines : pairs.back().first - 1;
  for (const auto& [v, u] : pairs) {
    if (u > known || v > known) continue;
    ++(std::binary_search(pairs.begin(), pairs.end(), std::pair(u, v)) ? seen.two_way : seen.one_way);
  }
  return seen;
}

}  // namespace

// The format has no mark, and its header looks like an edge. A damaged file must still be told, or it would
// pass for an edge list.
bool is_metis(const Source& source) {
  Scanner in = scan_head(source);
  const std::string extension = extension_of(source.inner_name());
  const bool named = is_one_of(extension, {"graph", "metis", "mgraph", "chaco"});
  if (!named && in.find_content("") && in.peek() == '#') return false;  // as SNAP's edge lists start
  MetisHeader header;
  try {
    header = read_metis_header(in);
  } catch (const Error&) {
    // With a bad header, only the name and lines of unlike length speak for the format.
    in = scan_head(source);
    return named && in.find_content(kMetisComments) && is_real(in.word()) &&
           weigh(scan_head(source), {}).changes > 1;
  }
  const Evidence seen = weigh(in, header);
  if (seen.entries == 0)
    return named || (header.edges == 0 && count_vertex_lines(in) >= header.vertices && in.more());

  const bool sound = seen.strays == 0 && seen.one_way == 0 && seen.lines <= header.vertices;
  const bool mostly_in_range = seen.strays <= 1 + seen.entries / 10;
  const bool ragged = seen.changes >= 2 + seen.lines / 50;
  if (is_one_of(extension, {"edges", "edgelist", "el", "csv", "tsv"}) &&
      seen.changes + seen.short_lines == 0) {
    return false;
  }
  const bool counted = source.head_is_all() && seen.entries == 2 * header.edges;
  if (sound && seen.two_way > (counted ? 0 : 4)) return true;
  if (counted && seen.strays == 0 && seen.changes > 0) return true;
  if (mostly_in_range && seen.two_way > 8 && seen.two_way > seen.one_way) return true;
  if (named) return ragged || seen.short_lines > 0 || (mostly_in_range && seen.lines <= header.vertices + 1);
  if (mostly_in_range && ragged && (seen.strays == 0 || seen.short_lines > 0 || seen.lines > 20)) return true;

  // A regular graph with scattered ids shows neither, but its degree fits the header.
  return sound && seen.lines > 20 &&
         __uint128_t{seen.entries} * header.vertices / seen.lines / 2 == header.edges;
}

Input read_metis(Source& source, const ReadOptions& options) {
  Comm& comm = source.comm();
  Scanner head = scan_head(source);
  const MetisHeader header = read_metis_header(head);
  const Shape shape = Shape::of_graph(header.vertices, header.line);
  check_shape(source, shape, options.side);
  Body body(source, head, count_vertex_lines);
  PairPile pairs =
      body.parse_all([&](const Piece& piece, PairList& out) { parse_lists(header, piece, out); });

  const std::uint64_t entries = comm.sum(pairs.size());
  std::uint64_t loops = 0;
  bool last_is_named = false;
  pairs.visit([&](auto all) {
    if (entries != 2 * header.edges)
      loops = sum_over(0, all.size(), [&](std::size_t i) { return all[i].from == all[i].to; });
    if (body.records() < header.vertices) {
      last_is_named =
          std::any_of(all.begin(), all.end(), [&](auto pair) { return pair.to + 1 == header.vertices; });
    }
  });
  loops = comm.sum(loops);
  const auto is_twice_edges = [&](std::uint64_t count) {
    return count % 2 == 0 && count / 2 == header.edges;
  };
  const bool all_edges =
      is_twice_edges(entries) || is_twice_edges(entries + loops) || is_twice_edges(entries - loops);

  // The empty line of a last vertex cannot be told from a missing final newline.
  if (body.records() < header.vertices &&
      (comm.any(last_is_named) || !all_edges || body.records() + 1 < header.vertices ||
       header.vertex_values > 0)) {
    if (!all_edges) throw body.wrong_count(body.records(), header.vertices, "vertex lines", header.line);
    throw body.error_at_end(
        "the file has all its edges but only {} of the {} vertex lines that line {} declares; it seems to "
        "have lost "
        "its empty lines, each of which is a vertex without neighbors",
        body.records(), header.vertices, header.line);
  }
  if (!all_edges && entries != header.edges) {
    throw error_at(source.name(), header.line,
                   "the header declares {} edges, each listed at both ends, but the lists hold {} neighbors",
                   header.edges, entries);
  }
  Input input = assemble(source, shape, std::move(pairs), options.side);
  input.repeated_edges -= std::min(input.repeated_edges, input.edges);  // both directions belong here
  return input;
}

}  // namespace motley
