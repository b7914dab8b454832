// DIMACS: `c` comments, `p edge VERTICES EDGES`, then `e U V` lines. PACE leaves out the `e`, and the binary
// form has the lower triangle as rows of bits.
#include "base/parallel.hpp"
#include "io/formats/readers.hpp"
#include "io/text/plain_pairs.hpp"

namespace motley {
namespace {

constexpr std::string_view kDimacsComments = "cC%#";

struct DimacsHeader {
  Shape shape;
  std::uint64_t edges = 0;
  bool has_order = false;  // a line for each vertex comes before the edges
};

bool is_problem_line(Scanner in) {
  const std::vector<std::string_view> words = words_of(in.rest_of_line().substr(0, 200));
  if (words.size() < 3 || !is_one_of(words[0], {"p", "P"})) return false;
  if (in.next_line(); words.size() == 3 && all_digits(words[1]) && all_digits(words[2]))
    return in.find_content(kDimacsComments) && is_one_of(in.word(), {"e", "a"}) && is_digit(in.peek());
  // `p q 3` may be a weighted edge.
  return (words.size() > 3 && is_real(words[2]) && is_real(words[3])) ||
         is_one_of(lowercase(words[1]), {"edge", "edges", "col", "tw"});
}

// Passes comments, and a few lines of prose among them that have lost their mark.
bool find_problem_line(Scanner& in) {
  for (int unmarked = 0; in.find_content(kDimacsComments); in.next_line()) {
    if (is_problem_line(in)) return true;
    if (Scanner ahead = in; ++unmarked > 3 || is_one_of(ahead.word(), {"e", "a"})) return false;
  }
  return false;
}

DimacsHeader read_dimacs_header(Scanner& in) {
  if (!find_problem_line(in)) throw in.error("the line `p edge VERTICES EDGES` is missing before this point");
  const std::uint64_t line = in.line();
  in.word();
  const std::string kind = is_digit(in.peek()) ? "" : lowercase(in.word());
  if (is_one_of(kind, {"cnf", "wcnf", "sat", "hs", "htd"})) throw in.error("`p {}` declares no graph", kind);
  GlobalId vertices = in.number("vertex count");
  if (kind == "ocr") vertices += std::min(in.number("vertex count"), ~vertices);  // two sides, numbered on
  const DimacsHeader header{Shape::of_graph(vertices, line), in.number("edge count"),
                            kind == "ocr" && is_digit(in.peek())};
  in.next_line();
  return header;
}

void parse_line(const IndexRange& vertices, Scanner in, PairList& out) {
  if (const char c = in.peek(); !is_digit(c)) {
    if (c == '\n' || kDimacsComments.find(c) != std::string_view::npos) return;
    const std::string_view line = in.rest_of_line();
    const std::string kind = lowercase(in.word());
    if (is_one_of(kind, {"n", "f", "v", "d", "x"})) return;  // weights, fixed colors, coordinates
    if (kind == "p") throw in.error("a second `p` line; are two files joined?");
    if (kind != "e" && kind != "a") throw in.error("unknown line {}", shown(line));
  }
  const GlobalId from = in.index(vertices);
  const GlobalId to = in.index(vertices);
  out.push_back({from, to});
}

void parse_edges(const DimacsHeader& header, const Scanner& lines, PairList& out) {
  const GlobalId vertices = header.shape.rows;
  const auto accept = [vertices](WidePair& edge) { return --edge.from < vertices && --edge.to < vertices; };
  const auto plain = [](const char* at, WidePair& edge) {
    if ((*at == 'e' || *at == 'a') && at[1] == ' ') at += 2;
    return take_plain_pair(at, ' ', edge) && ends_word(*at);
  };
  for_each_line(lines, out, plain, accept, [&](const Scanner& in) {
    if (!header.has_order || !all_digits(trimmed(in.rest_of_line())))
      parse_line({"vertex", vertices}, in, out);
    return true;
  });
}

// Where a row of the bit matrix starts; row i takes i / 8 + 1 bytes.
__uint128_t row_start(GlobalId row) {
  const __uint128_t eights = row / 8;
  return (eights + 1) * (4 * eights + row % 8);
}

void parse_bits(std::span<const char> bytes, std::uint64_t position, GlobalId vertices, PairList& out) {
  GlobalId row = 0;
  for (GlobalId step = std::bit_floor(vertices); step > 0; step /= 2) {
    if (row_start(row + step) <= position) row += step;
  }
  GlobalId column = 8 * (position - static_cast<std::uint64_t>(row_start(row)));
  for (const char byte : bytes) {
    for (int bit = 0; bit < 8 && column + bit <= row; ++bit) {
      if ((byte & 0x80 >> bit) != 0) out.push_back({row, column + bit});
    }
    column += 8;
    if (column > row) {
      ++row;
      column = 0;
    }
  }
}

// Files count each edge once or twice, and list it once or twice.
bool count_agrees(std::uint64_t found, std::uint64_t declared) {
  return found == declared || 2 * found == declared || (found % 2 == 0 && found / 2 == declared);
}

// Where the text of a binary file ends: its first line gives the length of the rest.
std::optional<std::size_t> preamble_end(std::string_view bytes) {
  const std::size_t end = bytes.substr(0, 16).find('\n');
  if (end == std::string_view::npos) return {};
  const std::optional<std::uint64_t> length = whole_number(trimmed(bytes.substr(0, end)));
  return length && *length < 1U << 30 ? std::optional(end + 1 + *length) : std::nullopt;
}

}  // namespace

bool is_dimacs(const Source& source) {
  Scanner in = scan_head(source);
  if (find_problem_line(in)) return true;
  // Without a whole `p` line it is damaged, not a list of edges from a vertex named e.
  in = scan_head(source);
  if (in.find_content(kDimacsComments) && !is_problem_line(in) && is_one_of(Scanner(in).word(), {"p", "P"}))
    in.next_line();
  int edges = 0;
  for (; in.find_content(kDimacsComments) && edges < 32; ++edges) {
    if (is_problem_line(in)) return true;
    const std::vector<std::string_view> words = words_of(in.take_line());
    if (words.size() < 3 || words[0] != "e" || !all_digits(words[1]) || !all_digits(words[2])) return false;
  }
  return edges > 0 || is_one_of(extension_of(source.inner_name()), {"col", "clq", "dimacs", "gr"});
}

bool is_pace(const Source& source) {
  Scanner in = scan_head(source);
  if (!find_problem_line(in)) return false;
  in.next_line();
  return in.find_content(kDimacsComments) && is_digit(in.peek());
}

Input read_dimacs(Source& source, const ReadOptions& options) {
  Scanner head = scan_head(source);
  const DimacsHeader header = read_dimacs_header(head);
  check_shape(source, header.shape, options.side);
  Body body(source, head);
  const auto parse = [&](const Piece& piece, PairList& out) { parse_edges(header, piece.lines, out); };
  EdgeCollector pairs = body.parse_all(parse, collector_for(source, options.side));
  const std::uint64_t found = source.comm().sum(pairs.size());
  const auto wrong_count = [&] { return body.wrong_count(found, header.edges, "edges", header.shape.line); };
  if (found < header.edges && !count_agrees(found, header.edges)) throw wrong_count();
  Input input = assemble(source, header.shape, std::move(pairs), options.side);
  // Lines beyond the count must be repeats or loops.
  if (found > header.edges &&
      input.edges > (input.sides ? 2 * header.edges + input.vertices() : header.edges))
    throw wrong_count();
  const std::uint64_t distinct = input.sides ? divide_up(input.edges, 2) : input.edges + input.self_loops;
  if (found - input.self_loops > header.edges && !count_agrees(found, header.edges) &&
      distinct < header.edges)
    throw body.wrong_count(distinct, header.edges, "distinct edges", header.shape.line);
  return input;
}

bool is_dimacs_binary(const Source& source) {
  const std::optional<std::size_t> end = preamble_end(source.head_bytes());
  Scanner in = scan_head(source);
  if (!end || !in.more()) return false;
  in.next_line();
  return find_problem_line(in) && in.offset() < *end;
}

Input read_dimacs_binary(Source& source, const ReadOptions& options) {
  // Each bit may become a pair of 16 bytes.
  constexpr std::size_t kBitmapPieceBytes = std::size_t{1} << 13;
  Comm& comm = source.comm();
  const std::optional<std::size_t> end = preamble_end(source.head_bytes());
  Scanner head = scan_head(source);
  if (!end || !head.more()) throw head.error("a binary DIMACS file starts with the length of its text");
  if (*end > source.head_bytes().size())
    throw head.error("the file ends within its text; is the download complete?");
  head.next_line();
  const DimacsHeader header = read_dimacs_header(head);
  check_shape(source, header.shape, options.side);
  source.start_at(*end);

  PairPile pairs;
  std::vector<PairList> lists(comm.max(4 * thread_count()));
  std::vector<char> bytes;
  const __uint128_t total = row_start(header.shape.rows);
  for (std::uint64_t done = 0; done < total;) {
    const auto round = static_cast<std::uint64_t>(
        std::min<__uint128_t>(total - done, kBitmapPieceBytes * lists.size() * comm.size()));
    const Ranges shares = Ranges::even(round, comm.size());
    bytes.resize(shares.count(comm.rank()));
    if (!source.read_runs(bytes)) {
      throw bad_input(
          "{}: the file ends before the {} rows of bits that line {} declares; is the download complete?",
          source.name(), header.shape.rows, header.shape.line);
    }
    const Ranges pieces = Ranges::even(bytes.size(), static_cast<int>(lists.size()));
    for_tasks(lists.size(), [&](int i) {
      lists[i].clear();
      parse_bits(std::span(bytes).subspan(pieces.first(i), pieces.count(i)),
                 done + shares.first(comm.rank()) + pieces.first(i), header.shape.rows, lists[i]);
    });
    pairs.append(lists);
    done += round;
  }
  if (!source.at_end()) {
    throw bad_input("{}: more follows the {} rows of bits that line {} declares; was it transferred as text?",
                    source.name(), header.shape.rows, header.shape.line);
  }
  if (const std::uint64_t found = comm.sum(pairs.size()); !count_agrees(found, header.edges)) {
    // A loop is one bit, though a count of both directions may have it twice.
    std::uint64_t loops = 0;
    pairs.visit([&](auto all) {
      loops = std::count_if(all.begin(), all.end(), [](auto p) { return p.from == p.to; });
    });
    if (loops = comm.sum(loops);
        2 * found - loops != header.edges && !count_agrees(found - loops, header.edges)) {
      throw error_at(source.name(), header.shape.line, "the header declares {} edges, but the bits hold {}",
                     header.edges, found);
    }
  }
  return assemble(source, header.shape, std::move(pairs), options.side);
}

}  // namespace motley
