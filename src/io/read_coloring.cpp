// Reads `VERTEX COLOR` rows in any order, or one color per line in vertex order.
#include "graph/build/deliver.hpp"
#include "io/coloring_file.hpp"
#include "io/input/body.hpp"
#include "io/input/name_table.hpp"
#include "io/number_file.hpp"
#include "io/text/fields.hpp"

namespace motley {
namespace {

// A row travels as a pair: the vertex, and the color below the low half of the line's number.
Color color_of(const WidePair& row) { return static_cast<Color>(row.to); }
std::uint64_t line_of(const WidePair& row) { return row.to >> 32; }

struct Layout {
  char separator = kBlanks;
  bool with_vertices = true;
};

// Leaves the scanner at the first row.
Layout read_layout(Scanner& in) {
  Layout layout;
  for (int headers = 0; in.find_content("%#"); in.next_line(), ++headers) {
    const std::string_view line = in.rest_of_line();
    layout = {kBlanks, fields_of(line, kBlanks).size() > 1};
    for (const char separator : {'\t', ';', ','}) {
      if (fields_of(line, separator).size() == 2 && !fields_of(line, separator)[0].empty())
        layout = {separator, true};
    }
    const std::vector<std::string> fields = fields_of(line, layout.separator);
    if (headers > 0 || fields.empty() || is_real(fields.back())) break;
  }
  return layout;
}

class RowReader {
 public:
  RowReader(Source& source, const Input& input, char separator)
      : comm_(source.comm()),
        source_(source),
        input_(input),
        separator_(separator),
        ranges_(colored_ranges(input)) {}

  Buffer<Color> read(const Scanner& head) {
    if (named()) {
      const Names all = recut_names(comm_, input_.labels.names, comm_.rank() == 0 ? ranges_.total() : 0);
      for (std::size_t i = 0; i < all.size(); ++i) table_.add(composed(all[i]));
      // A stored graph may have two forms of one name as two vertices.
      exact_names_ = comm_.any(table_.size() < all.size());
      if (exact_names_) table_ = {};
      for (std::size_t i = 0; exact_names_ && i < all.size(); ++i) table_.add(all[i]);
    }
    const Ranges owners = input_.labels.kind == Labels::Kind::numbers ? ranges_of_numbers() : ranges_;
    colors_ = Buffer<Color>(ranges_.count(comm_.rank()));
    std::fill(colors_.begin(), colors_.end(), kNoColor);
    for (Body body(source_, head); body.next();) {
      for (const WidePair& row : deliver(comm_, read_round(body, owners.total()), owners)) place(row);
    }
    check_complete();
    return std::move(colors_);
  }

 private:
  bool named() const { return input_.labels.kind == Labels::Kind::names; }
  std::string spell(std::size_t index) const {
    return shown(input_.labels.spell(index, ranges_.first(comm_.rank()) + index));
  }
  Error unknown(std::uint64_t line, std::string_view vertex) const {
    return error_at(source_.name(), line, "the graph has no vertex {}", shown(vertex));
  }

  // Which rank to ask about a number.
  Ranges ranges_of_numbers() const {
    const Buffer<std::uint64_t>& numbers = input_.labels.numbers;
    Ranges ranges{gather_all<GlobalId>(comm_, numbers.empty() ? 0 : numbers[numbers.size() - 1] + 1)};
    ranges.starts.insert(ranges.starts.begin(), 0);
    for (int r = 0; r < comm_.size(); ++r) ranges.starts[r + 1] = std::max(ranges.first(r), ranges.last(r));
    return ranges;
  }

  void parse(Scanner in, GlobalId keys, PairList& out, NameList& names) const {
    const GlobalId base = input_.labels.kind == Labels::Kind::counted ? input_.labels.base : 0;
    std::string scratch[2];
    for (std::uint64_t line = in.line(); in.more(); in.next_line(), ++line) {
      if (in.at_line_end() || in.peek() == '#' || in.peek() == '%') continue;
      std::string_view rest = in.rest_of_line();
      std::string_view vertex;
      std::string_view color;
      if (!take_field(rest, separator_, vertex, scratch[0]) ||
          !take_field(rest, separator_, color, scratch[1]) || color.empty() ||
          !fields_of(rest, separator_).empty()) {
        if (fields_of(in.rest_of_line(), separator_).empty() && in.peek() != '"') continue;
        throw in.error("expected a vertex and its color, but the line is {}", shown(in.rest_of_line()));
      }
      const std::uint64_t value = whole_number(color).value_or(kNoColor);
      if (value >= kNoColor)
        throw in.error("the color {} is not a whole number from 0 to {}", shown(color), kNoColor - 1);
      GlobalId key = 0;
      if (named()) {
        const std::string name = as_utf8(unguard_formula(vertex, separator_ == ',' || separator_ == ';'));
        names.append(exact_names_ ? name : composed(name)) += '\n';
      } else if (key = whole_number(vertex).value_or(base + keys) - base; key >= keys) {
        throw unknown(line, vertex);
      }
      out.push_back({key, line << 32 | value});
    }
  }

  Buffer<WidePair> read_round(Body& body, GlobalId keys) {
    std::vector<NameList> names(body.pieces());
    PairPile pile;
    pile.append(body.parse(
        [&](const Piece& piece, PairList& out) { parse(piece.lines, keys, out, names[piece.index]); }));
    Buffer<WidePair> rows = pile.take<GlobalId>();
    if (!named()) return rows;
    const Buffer<GlobalId> ids = table_.look_up(comm_, names, false);
    std::size_t i = 0;
    for (const NameList& list : names) {
      for (Scanner in(list, ""); in.more(); ++i) {
        const std::string_view name = in.take_line();
        if (ids[i] == NameTable::kUnknown) throw unknown(line_of(rows[i]), name);
        rows[i].from = ids[i];
      }
    }
    return rows;
  }

  void place(const WidePair& row) {
    std::size_t index = row.from - ranges_.first(comm_.rank());
    if (input_.labels.kind == Labels::Kind::numbers) {
      const Buffer<std::uint64_t>& numbers = input_.labels.numbers;
      index = std::lower_bound(numbers.begin(), numbers.end(), row.from) - numbers.begin();
      if (numbers[index] != row.from) throw unknown(line_of(row), std::to_string(row.from));
    }
    if (colors_[index] != kNoColor)
      throw error_at(source_.name(), line_of(row), "vertex {} is listed twice", spell(index));
    colors_[index] = color_of(row);
  }

  void check_complete() const {
    const std::uint64_t missing = comm_.sum(std::count(colors_.begin(), colors_.end(), kNoColor));
    const Color* const first = std::find(colors_.begin(), colors_.end(), kNoColor);
    if (first == colors_.end()) return;
    throw bad_input("{}: no color for {} of the {} vertices; the first missing is vertex {}", source_.name(),
                    missing, ranges_.total(), spell(first - colors_.begin()));
  }

  Comm& comm_;
  Source& source_;
  const Input& input_;
  char separator_;
  Ranges ranges_;
  NameTable table_;
  bool exact_names_ = false;
  Buffer<Color> colors_;
};

}  // namespace

Buffer<Color> read_coloring(Comm& comm, const std::string& path, const Input& input) {
  Source source(comm, path);
  Scanner head = scan_head(source);
  const Layout layout = read_layout(head);
  Buffer<Color> colors = layout.with_vertices
                             ? RowReader(source, input, layout.separator).read(head)
                             : read_numbers(source, head, colored_ranges(input), kNoColor, "color");
  if (!input.sides) return colors;
  const GlobalId first = input.labels.ranges.first(comm.rank());
  Buffer<Color> spread(input.labels.ranges.count(comm.rank()));
  const Color* next = colors.data();
  for (std::size_t v = 0; v < spread.size(); ++v)
    spread[v] = input.sides->is_colored(first + v) ? *next++ : kNoColor;
  return spread;
}

}  // namespace motley
