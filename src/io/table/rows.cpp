#include "io/table/rows.hpp"

#include <algorithm>

#include "io/text/plain_pairs.hpp"

namespace motley {
namespace {

class RowSplitter {
 public:
  RowSplitter(const TableLayout& layout, Skipped& skipped) : layout_(layout), skipped_(skipped) {}

  std::array<std::string_view, 2> ends;  // of the edge, valid until the next row

  // False for a line that is no edge: a comment, an empty row, a total, or the header again.
  bool split(const Scanner& in) {
    const std::string_view line = in.rest_of_line();
    if (layout_.is_comment(line)) {
      if (layout_.could_be_row(line)) skipped_.comments.add(in);
      return false;
    }
    if (trimmed(line) == layout_.header) return false;
    rest_ = line;
    const std::size_t last = std::max(layout_.columns[0], layout_.columns[1]);
    for (std::size_t column = 0; column <= last; ++column) {
      const int end = column == layout_.columns[0] ? 0 : column == layout_.columns[1] ? 1 : 2;
      std::string_view other;
      take(in, end < 2 ? ends[end] : other, scratch_[end]);
    }
    if (layout_.separator != kBlanks && rest_.find('"') != std::string_view::npos) {
      for (std::string_view cell; !rest_.empty();) take(in, cell, scratch_[2]);  // for a quote left open
    }
    if (is_total(line)) {
      skipped_.totals.add(in);
      return false;
    }
    if (layout_.exact_width && !trimmed(rest_).empty())
      throw in.error("this row has more cells than the first ones, perhaps more vertices: {}", shown(line));
    if (!ends[0].empty() && !ends[1].empty()) return true;
    if (fields_of(line, layout_.separator).empty()) return false;
    throw in.error("an edge needs two vertices, but the line is {}; is a cell empty, or the file cut short?",
                   shown(line));
  }

  // Where blanks separate, more words after two names may mean that the names have blanks in them.
  void check_tail(const Scanner& in) const {
    if (layout_.separator != kBlanks || layout_.settled) return;
    const std::string_view tail = trimmed(rest_);
    if (tail.empty() || tail[0] == '{' || tail[0] == '#' ||
        is_real(tail.substr(0, tail.find_first_of(" \t"))))
      return;
    if (!tail.ends_with('}') && fields_of(in.rest_of_line(), kBlanks).size() == layout_.words) return;
    throw in.error(
        "cannot tell which words of {} are the two vertices; quote names that have blanks, or give "
        "--separator or --columns 1,2",
        shown(in.rest_of_line()));
  }

 private:
  // A spreadsheet's sums begin with their name, and lack a vertex.
  bool is_total(std::string_view line) const {
    if (!ends[0].empty() && !ends[1].empty() &&
        (layout_.numbered ? is_digit(line[0]) : !is_digit(ends[1][0]) || layout_.header.empty()))
      return false;
    const std::vector<std::string> cells = fields_of(line, layout_.separator);
    const auto first =
        std::find_if(cells.begin(), cells.end(), [](const std::string& cell) { return !cell.empty(); });
    return first != cells.end() && is_one_of(lowercase(first->substr(0, first->find(':'))),
                                             {"total", "totals", "grand total", "sum", "summe", "gesamt"});
  }

  void take(const Scanner& in, std::string_view& cell, std::string& scratch) {
    if (!take_field(rest_, layout_.separator, cell, scratch))
      throw in.error("a quote is not closed on its line: {}", shown(in.rest_of_line()));
  }

  const TableLayout& layout_;
  Skipped& skipped_;
  std::string_view rest_;
  std::array<std::string, 3> scratch_;
};

// Two plain numbers, and then nothing that needs a closer look.
[[gnu::always_inline]] inline bool take_plain_row(const char* at, char separator, WidePair& pair) {
  if (!take_plain_pair(at, separator, pair)) return false;
  if (*at == '\n') return true;
  if (separator == kBlanks) return is_blank(*at);
  if (*at != separator) return *at == ' ' && at[1] == '\n';
  while (*at != '\n' && *at != '"') ++at;
  return *at == '\n';
}

// As %g writes 1234567. R writes 1.2e+07 too, but only where that is exact, and shorter.
bool is_rounded(std::string_view cell) {
  const std::size_t mark = cell.find("e+");
  if (mark == std::string_view::npos || mark < 3 || cell[1] != '.' || cell[mark - 1] == '0') return false;
  const std::optional<std::uint64_t> value = whole_number(cell);
  const std::size_t digits = value ? std::to_string(*value).size() : 0;
  return mark - 1 < digits && digits <= cell.size();
}

// What a spreadsheet leaves in place of a number that it has lost.
void refuse_lost_number(const Scanner& in, std::string_view cell, bool among_numbers) {
  if (is_rounded(cell))
    throw in.error("the vertex {} has lost its last digits to rounding; write the ids as integers",
                   shown(cell));
  if (cell.size() > 12) return;
  const bool rounded = cell.size() > 4 && cell.substr(cell.size() - 4).starts_with("E+") &&
                       cell.substr(cell.size() - 2) >= "11" && is_real(cell);
  if (rounded)
    throw in.error("a spreadsheet has rounded the vertex {}; export the column as text", shown(cell));
  if (is_cell_error(cell) ||
      (among_numbers && is_one_of(lowercase(cell), {"nan", "na", "n/a", "<na>", "null", "none", "inf"}))) {
    throw in.error("a vertex is missing: in its place stands {}", shown(cell));
  }
}

GlobalId read_vertex(const Scanner& in, std::string_view cell, bool among_numbers, Spelling& spelling) {
  constexpr GlobalId kNoNumber = ~GlobalId{0};
  GlobalId value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  if (error == std::errc() && end == cell.data() + cell.size()) {
    if (value == kNoNumber || (cell.size() > 1 && cell[0] == '0')) spelling = Spelling::names;
    return value;
  }
  refuse_lost_number(in, cell, among_numbers);
  value = whole_number(cell).value_or(kNoNumber);
  spelling = std::max(spelling, value == kNoNumber ? Spelling::names : Spelling::floating);
  return value;
}

}  // namespace

Spelling parse_numbered_rows(const TableLayout& layout, const Scanner& lines, PairList& out,
                             Skipped& skipped) {
  RowSplitter row(layout, skipped);
  Spelling spelling = Spelling::plain;
  const auto plain =
      [separator = layout.separator, first_two = layout.columns[0] == 0 && layout.columns[1] == 1](
          const char* at, WidePair& pair) { return first_two && take_plain_row(at, separator, pair); };
  const auto accept = [](const WidePair&) { return true; };
  for_each_line(lines, out, plain, accept, [&](const Scanner& in) {
    if (!row.split(in)) return true;
    const GlobalId from = read_vertex(in, row.ends[0], layout.numbered, spelling);
    const GlobalId to = read_vertex(in, row.ends[1], layout.numbered, spelling);
    out.push_back({from, to});
    return spelling != Spelling::names;
  });
  return spelling;
}

void parse_named_rows(const TableLayout& layout, Scanner in, NameList& out, Skipped& skipped) {
  RowSplitter row(layout, skipped);
  for (; in.more(); in.next_line()) {
    if (!row.split(in)) continue;
    if (!all_digits(row.ends[0]) || !all_digits(row.ends[1])) row.check_tail(in);
    for (const std::string_view name : row.ends) {
      if (is_digit(name[0]) || name[0] == '#' || layout.numbered)
        refuse_lost_number(in, name, layout.numbered);
      add_name(in, name, out);
    }
  }
}

}  // namespace motley
