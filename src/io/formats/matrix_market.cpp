// Matrix Market: a banner, comments, a size line, and then entries (coordinate) or all values (array).
#include "io/formats/readers.hpp"
#include "io/text/plain_pairs.hpp"

namespace motley {
namespace {

constexpr std::string_view kComments = "%#";

struct Header {
  bool vector = false;
  bool array = false;
  bool skew = false;
  int values = 0;  // in each entry
  Shape shape{0, 0, false};
  std::uint64_t entries = 0;
};

// Moves to the banner's first word after its name, if the comments that open the file hold one.
bool find_banner(Scanner& in) {
  for (; in.find_content("") && kComments.find(in.peek()) != std::string_view::npos; in.next_line()) {
    while (in.peek() == '%') in.advance(1);
    const std::string name = lowercase(in.word());
    Scanner ahead = in;
    const bool object = is_one_of(lowercase(ahead.word()), {"matrix", "vector"});
    if (name == "matrixmarket" && (object || in.line() == 1)) return true;
    if (in.offset() < 64 && in.line() == 1 &&
        (name.starts_with("matrixmarket") ||
         (object && is_one_of(lowercase(ahead.word()), {"coordinate", "array"})))) {
      throw in.error("the banner must start with %%MatrixMarket and a blank, not with {}", shown(name));
    }
  }
  return false;
}

void read_banner(Scanner& in, Header& header) {
  const auto choose = [&](std::string_view what, std::initializer_list<std::string_view> known) {
    std::string word = lowercase(in.word());
    if (is_one_of(word, known)) return word;
    std::string list;
    for (const std::string_view choice : known) list += fmt::format("{}{}", list.empty() ? "" : ", ", choice);
    if (word.empty()) throw in.error("the banner ends before its {} ({})", what, list);
    throw in.error("the banner has the unknown {} {}; it must be one of {}", what, shown(word), list);
  };
  header.vector = choose("object", {"matrix", "vector"}) == "vector";
  header.array = choose("format", {"coordinate", "array"}) == "array";
  const std::string field =
      choose("field", {"real", "double", "complex", "integer", "unsigned-integer", "pattern"});
  header.values = field == "pattern" ? 0 : field == "complex" ? 2 : 1;
  if (header.array && header.values == 0) throw in.error("an array cannot have the field 'pattern'");
  const std::string symmetry = choose(
      "symmetry", {"general", "symmetric", "skew-symmetric", "hermitian", "unsymmetric", "asymmetric"});
  header.skew = symmetry == "skew-symmetric";
  header.shape.symmetric = header.skew || symmetry == "symmetric" || symmetry == "hermitian";
  in.next_line();
}

// An entry in the size line's place has too few numbers or a fraction, or is exceeded by the entries after
// it.
void refuse_entry_for_size(const Scanner& in, const Header& header) {
  constexpr int kLooks = 8;
  const std::vector<std::string_view> size = words_of(in.rest_of_line());
  if (std::ssize(size) != 2 + header.values || !all_digits(size[0]) || !all_digits(size[1])) return;
  int entries = 0;
  int beyond = 0;
  Scanner rest = in;
  for (rest.next_line(); entries < kLooks && rest.find_content(kComments); rest.next_line(), ++entries) {
    const auto row = whole_number(rest.word());
    beyond += row > whole_number(size[0]) || whole_number(rest.word()) > whole_number(size[1]) ? 1 : 0;
  }
  const bool could_count =
      size.size() == 3 && (size[2].find_first_of(".eE") == std::string_view::npos || !is_real(size[2]));
  if (entries > 0 && (!could_count || (beyond > 1 && 2 * beyond > entries)))
    throw in.error("the size line `ROWS COLUMNS ENTRIES` is missing; {} looks like an entry",
                   shown(in.rest_of_line()));
}

Header read_header(Scanner& in) {
  Header header;
  if (Scanner banner = in; find_banner(banner)) read_banner(in = banner, header);
  if (!in.find_header(kComments))
    throw in.error("the file ends before the size line that gives the matrix's dimensions");
  header.shape.line = in.line();
  if (!header.array && !header.vector) refuse_entry_for_size(in, header);
  header.shape.rows = in.number("row count");
  header.shape.columns = header.vector ? 1 : in.number("column count");
  if (!header.array) header.entries = in.number("entry count");
  if (!in.at_line_end() && in.peek() != '%')
    throw in.error("the size line goes on with {}", shown(in.word()));
  in.next_line();
  return header;
}

// Some writers say `real` and store a pattern. A lone entry without its value is a cut, though.
bool lacks_values(Scanner in, std::uint64_t declared) {
  std::uint64_t entries = 0;
  for (; entries < 64 && in.find_content(kComments); ++entries) {
    if (words_of(in.take_line()).size() != 2) return false;
  }
  return entries > 3 || (entries > 1 && entries == declared);
}

void parse_entries(const Header& header, int values, const Scanner& lines, PairList& out) {
  const IndexRange rows{"row index", header.shape.rows};
  const IndexRange columns{"column index", header.shape.columns};
  const auto accept = [height = header.vector ? 0 : rows.count, width = columns.count](WidePair& entry) {
    return --entry.from < height && --entry.to < width;
  };
  const auto plain = [values](const char* at, WidePair& entry) {
    if (!take_plain_pair(at, ' ', entry)) return false;
    for (int i = 0; i < values; ++i) {
      if (!is_blank(*at)) return false;
      const char* const value = at + (at[1] == ' ' ? 2 : 1);
      at = Scanner::skip_plain_real(value);
      if (at == value) return false;
    }
    return *at == '\n' || (*at == ' ' && at[1] == '\n');
  };
  for_each_line(lines, out, plain, accept, [&](Scanner in) {
    if (in.at_line_end() || in.peek() == '%' || in.peek() == '#') return true;
    const GlobalId row = in.index(rows);
    const GlobalId column = header.vector ? 0 : in.index(columns);
    out.push_back({row, column});
    for (int i = 0; i < values; ++i) in.skip_real("value");
    while (!in.at_line_end() && in.peek() != '%') in.skip_real("value");
    return true;
  });
}

EdgeCollector read_coordinates(Source& source, const Scanner& head, const Header& header, Side side) {
  const int values = lacks_values(head, header.entries) && !header.vector ? 0 : header.values;
  Body body(source, head);
  const auto parse = [&](const Piece& piece, PairList& out) {
    parse_entries(header, values, piece.lines, out);
  };
  EdgeCollector entries = body.parse_all(parse, collector_for(source, side));
  const std::uint64_t found = source.comm().sum(entries.size());
  if (found != header.entries) throw body.wrong_count(found, header.entries, "entries", header.shape.line);
  return entries;
}

// An array is stored column by column; a symmetric one from the diagonal down, a skew one from below it.
class ArrayLayout {
 public:
  explicit ArrayLayout(const Header& header) : shape_(header.shape), skew_(header.skew ? 1 : 0) {}

  GlobalId top(GlobalId column) const { return shape_.symmetric ? column + skew_ : 0; }

  __uint128_t start(GlobalId column) const {
    const __uint128_t c = column;
    return c * shape_.rows - (shape_.symmetric ? c * (c - 1) / 2 + c * skew_ : 0);
  }

  WidePair place(std::uint64_t position) const {
    GlobalId column = 0;
    for (GlobalId step = std::bit_floor(shape_.columns); step > 0; step /= 2) {
      if (column + step < shape_.columns && start(column + step) <= position) column += step;
    }
    return {top(column) + position - static_cast<std::uint64_t>(start(column)), column};
  }

 private:
  Shape shape_;
  GlobalId skew_;
};

PairPile read_array(Source& source, const Scanner& head, const Header& header) {
  const ArrayLayout layout(header);
  if (layout.start(header.shape.columns) >> 63 != 0) {
    throw error_at(source.name(), header.shape.line, "no file can hold an array of {} x {}",
                   header.shape.rows, header.shape.columns);
  }
  Body body(source, head, [&](Scanner in) {
    std::uint64_t words = 0;
    for (; in.find_content(kComments); in.next_line()) {
      while (!in.word().empty()) ++words;
    }
    return words / header.values;
  });
  PairPile entries = body.parse_all([&](const Piece& piece, PairList& out) {
    WidePair at = layout.place(piece.first_record);
    for (Scanner in = piece.lines; in.find_content(kComments); in.next_line()) {
      while (!in.at_line_end()) {
        bool zero = true;
        for (int i = 0; i < header.values; ++i) {
          const std::string_view value = in.word();
          in.check_real(value, "value");
          zero = zero && is_zero(value);
        }
        if (!zero) out.push_back(at);
        if (++at.from == header.shape.rows) at = {layout.top(at.to + 1), at.to + 1};
      }
    }
  });
  const auto declared = static_cast<std::uint64_t>(layout.start(header.shape.columns));
  if (body.records() != declared)
    throw body.wrong_count(body.records(), declared, "values", header.shape.line);
  return entries;
}

}  // namespace

bool is_matrix_market(const Source& source) {
  Scanner in = scan_head(source);
  return find_banner(in);
}

// A weighted edge list starts with three numbers too, but they seldom bound and count what follows.
bool is_bare_matrix(const Source& source) {
  Scanner in = scan_head(source);
  if (!in.find_content(kComments)) return false;
  const std::vector<std::string_view> size = words_of(in.take_line());
  if (size.size() != 3 || !std::all_of(size.begin(), size.end(), all_digits)) return false;
  const auto value = [](std::string_view word) { return whole_number(word).value_or(~std::uint64_t{0}); };
  std::uint64_t entries = 0;
  bool pattern = true;
  for (; in.find_content(kComments); ++entries) {
    const std::vector<std::string_view> words = words_of(in.take_line());
    if (words.size() < 2 || value(words[0]) > value(size[0]) || value(words[1]) > value(size[1]))
      return false;
    pattern = pattern && words.size() == 2;
  }
  const bool square = size[0] == size[1];
  const bool named = extension_of(source.inner_name()) == "mtx";
  if (entries == 0) return named && square;
  if (!source.head_is_all()) return value(size[2]) > entries && (square || (named && pattern));
  return value(size[2]) == entries ? named || square
                                   : square && (pattern || (named && value(size[2]) > entries));
}

Input read_matrix_market(Source& source, const ReadOptions& options) {
  Scanner head = scan_head(source);
  const Header header = read_header(head);
  // A vector is short, and damage in it says more than its shape does.
  check_shape(source, header.shape, header.vector ? Side::columns : options.side);
  EdgeCollector entries =
      header.array ? read_array(source, head, header) : read_coordinates(source, head, header, options.side);
  return assemble(source, header.shape, std::move(entries), options.side);
}

}  // namespace motley
