#include "io/table/layout.hpp"

#include <algorithm>
#include <set>

#include "io/table/header.hpp"

namespace motley {
namespace {

constexpr std::size_t kSampleRows = 400;  // enough to show a column's kind, and within the file's head

bool starts_with_cell_error(std::string_view line) {
  return is_cell_error(line.substr(0, line.find_first_of(",;\t")));
}

// The number after a label, as in `# Nodes: 7115 Edges: 103689`.
std::optional<std::uint64_t> number_after(std::string_view line, std::string_view label) {
  const std::size_t at = line.find(label);
  if (at == std::string_view::npos) return {};
  const std::vector<std::string_view> words = words_of(line.substr(at + label.size()));
  return !words.empty() && all_digits(words[0]) ? whole_number(words[0]) : std::nullopt;
}

// Reads what SNAP and KONECT say in the comments that open a file.
std::optional<DeclaredCounts> read_comments(Scanner in, const ReadOptions& options) {
  bool konect = false;
  for (int unmarked = 0; unmarked < 4 && in.find_content(""); in.next_line()) {
    const std::string_view line = in.rest_of_line().substr(0, 200);
    const std::vector<std::string_view> words = words_of(line.substr(1));
    if (line[0] == '#') {
      const std::optional<std::uint64_t> vertices = number_after(line, "Nodes:");
      const std::optional<std::uint64_t> edges = number_after(line, "Edges:");
      if (vertices && edges) return DeclaredCounts{*vertices, *edges, in.line()};
    } else if (line[0] != '%') {
      ++unmarked;
    } else if (konect && words.size() == 3 && std::all_of(words.begin(), words.end(), all_digits)) {
      return DeclaredCounts{whole_number(words[1]).value_or(0), whole_number(words[0]).value_or(0),
                            in.line()};
    } else if (konect = words.size() == 2 && is_one_of(words[0], {"sym", "asym", "bip"});
               konect && words[0] == "bip" && options.columns.empty()) {
      throw in.error(
          "this KONECT network is bipartite: equal numbers in its two columns are different vertices; to "
          "take them for the same, give --columns 1,2");
    }
  }
  return {};
}

// The first rows that hold something. Prose among the opening comments is a comment that lost its mark.
std::vector<Row> sample_rows(Scanner in, const TableLayout& layout) {
  std::vector<Row> rows;
  bool in_comments = false;
  for (; in.more() && rows.size() < kSampleRows; in.next_line()) {
    const std::string_view line = in.rest_of_line();
    if (layout.is_comment(line)) {
      const auto is_prose = [&](const Row& row) {
        const std::vector<std::string_view> words = words_of(row.at.rest_of_line());
        return words.size() > 3 && !is_real(words[1]) && !is_real(words[2]) && words[2][0] != '{' &&
               (layout.separator == kBlanks || row.cells.size() == 1);
      };
      if (in_comments && rows.size() < 4 && std::all_of(rows.begin(), rows.end(), is_prose)) rows.clear();
      in_comments = rows.empty();
    } else if (std::vector<std::string> cells = fields_of(line, layout.separator);
               !cells.empty() || line.find('"') != std::string_view::npos) {
      rows.push_back({in, std::move(cells)});
    }
  }
  return rows;
}

// Rows of numbers in other layouts would pass for edges.
void refuse_lookalikes(std::span<const Row> rows) {
  std::set<std::size_t> widths;
  bool zeros_and_ones = true;
  bool zero_diagonal = true;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    const std::vector<std::string>& cells = rows[r].cells;
    if (cells.empty() || !std::all_of(cells.begin() + 1, cells.end(), is_real)) return;
    const auto is_bit = [](const std::string& cell) { return whole_number(cell).value_or(2) <= 1; };
    zeros_and_ones = zeros_and_ones && std::all_of(cells.begin() + 1, cells.end(), is_bit);
    zero_diagonal = zero_diagonal && is_zero(rows[r][r]);
    widths.insert(cells.size());
  }
  const std::size_t widest = *widths.rbegin();
  const bool square = widest == rows.size() || widest == rows.size() + 1 || widest == 256;
  if (widths.size() == 1 && square && widest > 2 && rows.size() > 2 &&
      ((zeros_and_ones && (widest > 4 || zero_diagonal)) || (zero_diagonal && widest > 3))) {
    throw rows[0].at.error(
        "this looks like a dense adjacency matrix, not a list of edges; save it as Matrix Market, or give "
        "--columns 1,2 if each row is one edge");
  }
  if (widths.size() > 3 || (widths.size() == 3 && (widest > 4 || *widths.begin() == 1))) {
    throw rows[0].at.error(
        "the rows have from {} to {} numbers, like adjacency lists; give --format metis if that is what they "
        "are, or --columns 1,2 if each row is one edge",
        *widths.begin(), widest);
  }
}

// A header of unknown words cannot be told from an edge yet, unless it is shaped like the vertices below.
bool may_be_header(std::span<const Row> rows, const TableLayout& layout) {
  const std::string_view from = rows[0][layout.columns[0]];
  const std::string_view to = rows[0][layout.columns[1]];
  if (rows.size() < 3) return false;
  const std::string_view next = rows[1][layout.columns[0]];
  if (whole_number(from) && whole_number(to)) return layout.numbered || !has_digit(next);
  if (layout.separator == kBlanks) return false;
  return !(has_digit(from) && has_digit(to) && has_digit(next)) && !(from.size() == 1 && next.size() == 1);
}

}  // namespace

bool TableLayout::is_comment(std::string_view line) const {
  line = trimmed(line);
  if (line.starts_with("//") || line.starts_with("```")) return true;
  if ((!line.starts_with('#') && !line.starts_with('%')) || starts_with_cell_error(line)) return false;
  return !marks_start_names || line.size() == 1 || is_blank(line[1]) || line[1] == line[0];
}

TableLayout read_layout(const Source& source, Scanner& head, char separator, const ReadOptions& options) {
  TableLayout layout{.separator = separator, .settled = !options.columns.empty()};
  layout.declared = read_comments(head, options);
  const std::vector<Row> marked = sample_rows(head, {.separator = separator, .marks_start_names = true});
  layout.marks_start_names = std::any_of(marked.begin(), marked.end(), [](const Row& row) {
    return row[1].size() > 1 && row[1][0] == '#' && !is_blank(row[1][1]) && !is_real(row[0]);
  });
  const std::vector<Row> rows = sample_rows(head, layout);
  if (rows.empty())
    throw error_at(source.name(), std::max<std::uint64_t>(1, count_lines(source.head())),
                   "the file is empty but for comments");

  const TableStart start = find_start(rows, options);
  layout.columns = start.columns;
  if (start.header) layout.header = trimmed(rows[*start.header].at.rest_of_line());
  const std::span<const Row> edges = std::span(rows).subspan(start.first);
  if (edges.empty()) throw rows.back().at.error("the file has a header but no edges");
  if (!layout.settled) refuse_lookalikes(edges);

  const auto is_numbered = [&](const Row& row) {
    return whole_number(row[layout.columns[0]]) && whole_number(row[layout.columns[1]]);
  };
  layout.numbered =
      2 * static_cast<std::size_t>(std::count_if(edges.begin(), edges.end(), is_numbered)) > edges.size();
  const auto as_wide = [&](const Row& row) { return row.cells.size() == edges[0].cells.size(); };
  if ((edges.size() > 1 || start.header) && std::all_of(edges.begin(), edges.end(), as_wide))
    layout.words = edges[0].cells.size();
  if (!start.header && !options.header && !layout.declared && may_be_header(edges, layout)) {
    layout.doubtful_row = edges[0].at.rest_of_line();
  }
  head = edges[0].at;
  // Below a header, a spreadsheet's rows of names have no comments among them.
  if (start.header && separator != kBlanks && !layout.numbered) {
    layout.marks_start_names = true;
    head = rows[start.first - 1].at;
    head.next_line();
  }
  layout.first_line = edges[0].at.line();
  return layout;
}

}  // namespace motley
