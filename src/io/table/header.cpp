#include "io/table/header.hpp"

#include <algorithm>

namespace motley {
namespace {

using Columns = std::array<std::size_t, 2>;
using Sample = std::span<const Row>;

constexpr std::size_t kMostTitleRows = 20;  // beyond any spreadsheet's heading
constexpr std::size_t kMostColumns = 256;   // of an edge list, that are looked at

// Lower case, letters and digits only: `From Node_ID` gives fromnodeid.
std::string key_of(std::string_view cell) {
  std::string key = lowercase(cell.substr(0, cell.find_first_of("([", 1)));
  std::erase_if(key, [](char c) { return !is_digit(c) && (c < 'a' || c > 'z'); });
  return key;
}

// What is left of a column's name without the words that only say "vertex".
std::string role_of(std::string_view cell) {
  std::string key = key_of(cell);
  for (const std::string_view filler : {"node", "vertex", "name", "index", "id"}) {
    if (const std::size_t at = key.find(filler); at != std::string::npos) key.erase(at, filler.size());
  }
  return key;
}

std::optional<Columns> named_columns(const Row& row) {
  constexpr std::string_view kRoles[][2] = {{"source", "target"},
                                            {"source", "destination"},
                                            {"source", "dest"},
                                            {"source", "sink"},
                                            {"src", "dst"},
                                            {"src", "dest"},
                                            {"src", "tgt"},
                                            {"src", "trg"},
                                            {"src", "target"},
                                            {"from", "to"},
                                            {"origin", "destination"},
                                            {"origin", "dest"},
                                            {"tail", "head"},
                                            {"start", "end"},
                                            {"parent", "child"},
                                            {"row", "col"},
                                            {"row", "column"},
                                            {"rows", "cols"},
                                            {"rows", "columns"},
                                            {"sender", "receiver"},
                                            {"sender", "recipient"},
                                            {"follower", "followee"},
                                            {"citing", "cited"},
                                            {"u", "v"},
                                            {"i", "j"}};
  std::vector<std::string> roles;
  for (std::size_t c = 0; c < std::min(row.cells.size(), kMostColumns); ++c) roles.push_back(role_of(row[c]));
  const auto find = [&](std::string_view role) -> std::size_t {
    return std::find(roles.begin(), roles.end(), role) - roles.begin();
  };
  for (const auto& [from, to] : kRoles) {
    std::size_t a = find(from);
    std::size_t b = find(to);
    // As in source_city,target_city.
    for (std::size_t c = 0;
         c < roles.size() && std::max(a, b) == roles.size() && from.size() > 2 && from != "start"; ++c) {
      if (!roles[c].starts_with(from) || roles[c].size() < from.size() + 3) continue;
      a = c;
      b = find(std::string(to) + roles[c].substr(from.size()));
    }
    // After two other columns, start and end are more likely times.
    if (std::max(a, b) < roles.size() && (from != "start" || a < 2)) return Columns{a, b};
  }
  return {};
}

bool is_attribute_name(std::string_view cell) {
  return is_one_of(key_of(cell),
                   {"weight", "time", "timestamp", "date", "value", "cost", "distance", "type", "label"});
}

bool is_number(std::string_view cell) { return whole_number(cell).has_value(); }

std::size_t filled(const Row& row) {
  return std::count_if(row.cells.begin(), row.cells.end(), [](auto& cell) { return !cell.empty(); });
}

// The columns that are not empty in all of the last rows.
std::vector<std::size_t> used_columns(Sample rows) {
  rows = rows.last(divide_up(rows.size(), 2));
  std::vector<std::size_t> used;
  for (std::size_t c = 0; c < kMostColumns; ++c) {
    if (std::any_of(rows.begin(), rows.end(), [&](const Row& row) { return !row[c].empty(); }))
      used.push_back(c);
  }
  while (used.size() < 2) used.push_back(used.empty() ? 0 : used.back() + 1);
  return used;
}

// Numbers, dates or times.
bool holds_figures(Sample rows, std::size_t column) {
  return !rows.empty() && std::all_of(rows.begin(), rows.end(), [&](const Row& row) {
    return is_real(row[column]) || (!row[column].empty() && is_digit(row[column][0]));
  });
}

// Whether one of the row's two cells is a vertex of a later row. A repeat of the whole row does not count.
bool recurs(Sample rows, std::size_t r, const Columns& columns) {
  return std::any_of(rows.begin() + r + 1, rows.end(), [&](const Row& row) {
    const auto has = [&](std::string_view cell) {
      return !cell.empty() && (row[columns[0]] == cell || row[columns[1]] == cell);
    };
    return row.cells != rows[r].cells && (has(rows[r][columns[0]]) || has(rows[r][columns[1]]));
  });
}

// As in protein1,protein2 above names of another kind.
bool is_numbered_pair(Sample rows, std::size_t r, const Columns& columns) {
  const std::string a = key_of(rows[r][columns[0]]);
  const std::string b = key_of(rows[r][columns[1]]);
  if (a.size() < 3 || a.size() != b.size() || !b.starts_with(a.substr(0, a.size() - 1))) return false;
  if (!is_one_of(std::string{a.back(), b.back()}, {"12", "01", "ab", "xy"})) return false;
  if (r + 1 == rows.size()) return is_one_of(a.substr(0, a.size() - 1), {"id", "nodeid"});
  return std::none_of(rows.begin() + r + 1, rows.end(), [&](const Row& row) {
    return key_of(row[columns[0]]).starts_with(a.substr(0, a.size() - 1));
  });
}

// Text above numbers is a header if it is one row; a title is told from it by its width.
std::optional<TableStart> start_above_numbers(Sample rows, const Columns& columns) {
  const auto is_edge = [&](const Row& row) {
    return is_number(row[columns[0]]) && is_number(row[columns[1]]);
  };
  const std::size_t first = std::find_if(rows.begin(), rows.end(), is_edge) - rows.begin();
  if (first == rows.size() || first > kMostTitleRows) return {};
  if (2 * static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), is_edge)) <= rows.size() - first)
    return {};
  TableStart start{columns, {}, first};
  for (std::size_t r = first; r-- > 0;) {
    const bool text = !is_real(rows[r][columns[0]]) && !is_real(rows[r][columns[1]]);
    const bool as_wide = rows[r].cells.size() == rows[first].cells.size();
    if (text && filled(rows[r]) >= 2 && recurs(rows, r, columns)) return {};
    if (text && as_wide && filled(rows[r]) >= 2) {
      if (start.header == r + 1 && rows[r].at.line() + 1 == rows[r + 1].at.line()) {
        if (rows.size() - first < 8) return {};
        throw rows[r + 1].at.error(
            "cannot tell whether {} is a second header or an edge; remove it, or give --header yes or "
            "--header no",
            shown(rows[r + 1].at.rest_of_line()));
      }
      if (!start.header) start.header = r;
    }
    // A row like an edge, with one name or a cell missing, is one. A lone number may count the vertices.
    if (!text && !start.header && (as_wide || (filled(rows[r]) == 1 && r > 0))) start.first = r;
  }
  return start;
}

// The first column counts the rows.
bool counts_rows(Sample rows, std::size_t column) {
  const std::uint64_t start = rows.empty() ? 2 : whole_number(rows[0][column]).value_or(2);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    if (whole_number(rows[r][column]) != start + r) return false;
  }
  return start <= 1;
}

// R writes row names, in quotes, with no cell above them.
bool has_row_names(const Row& header, Sample rows) {
  const auto has_one = [&](const Row& row) {
    return row.cells.size() == header.cells.size() + 1 && row.line().starts_with('"');
  };
  if (rows.empty() || header.cells.size() < 2 || !std::all_of(rows.begin(), rows.end(), has_one))
    return false;
  return std::all_of(rows.begin(), rows.end(), [](const Row& row) { return all_digits(row[0]); }) &&
         !is_real(header[0]) && (counts_rows(rows, 0) || header.line().starts_with('"'));
}

// pandas leaves the cell above its index empty, and calls unnamed columns 0 and 1.
bool is_above_index(const Row& row, const std::vector<std::size_t>& used) {
  if (used.size() < 3 || !row[used[0]].empty() || filled(row) < 2) return false;
  return (row[used[1]] == "0" && row[used[2]] == "1") || (!is_real(row[used[1]]) && !is_real(row[used[2]]));
}

// Below a header, a row such as `-,-` or `(id),(id)`.
bool is_units_row(const Row& row, const Columns& columns) {
  return std::all_of(columns.begin(), columns.end(), [&](std::size_t c) {
    const std::string_view cell = row[c];
    return is_one_of(cell, {"", "-", "--", "---"}) ||
           (cell.starts_with('(') && cell.ends_with(')') && !has_digit(cell));
  });
}

TableStart guess_start(Sample rows, const std::vector<std::size_t>& used, const ReadOptions& options) {
  const Columns plain{used[0], used[1]};
  std::size_t top = 0;  // the first row that is no title
  while (top + 1 < rows.size() && top < kMostTitleRows && filled(rows[top]) < 2) ++top;
  if (options.header == false) return {plain, {}, top};

  for (std::size_t r = 0; r < std::min(rows.size(), kMostTitleRows); ++r) {
    const std::optional<Columns> columns = named_columns(rows[r]);
    if (!columns || recurs(rows, r, *columns)) continue;
    const std::size_t next = std::min(r + 1, rows.size() - 1);
    // Prose such as "edges from A to B" is no header, and letters may be vertices.
    if (next > r && rows[r].cells.size() > rows[next].cells.size() &&
        std::max((*columns)[0], (*columns)[1]) > used.back())
      continue;
    if (rows[r][(*columns)[0]].size() == 1 && (r > top || rows[next][(*columns)[0]].size() == 1) &&
        !is_number(rows[next][(*columns)[0]]))
      continue;
    if (r + 1 < rows.size() && named_columns(rows[r + 1]) && !recurs(rows, r + 1, *columns)) continue;
    if (r > top + 2 && (recurs(rows, top, plain) && recurs(rows, top + 1, plain))) break;
    return {*columns, r, r + 1};
  }
  const Row& row = rows[top];
  const Sample below = rows.subspan(top + 1);
  if (options.header == true || is_above_index(row, used) || has_row_names(row, below))
    return {plain, top, top + 1};
  if (!below.empty() && is_units_row(below[0], plain) && !recurs(rows, top, plain))
    return {plain, top, top + 1};
  if (const std::optional<TableStart> start = start_above_numbers(rows, plain)) return *start;

  const bool names_numbers = std::any_of(used.begin() + 2, used.end(), [&](std::size_t c) {
    return is_attribute_name(row[c]) ||
           (!row[c].empty() && !is_real(row[c]) && !has_digit(row[c]) && holds_figures(below, c));
  });
  if ((names_numbers || is_numbered_pair(rows, top, plain)) && !recurs(rows, top, plain))
    return {plain, top, top + 1};
  return {plain, {}, top};
}

Columns columns_under(const Row& header, Sample rows, std::vector<std::size_t> used) {
  if (const std::optional<Columns> named = named_columns(header)) {
    const std::size_t shift = has_row_names(header, rows) ? 1 : 0;
    return {(*named)[0] + shift, (*named)[1] + shift};
  }
  if (has_row_names(header, rows)) return {1, 2};
  for (bool first = true;
       used.size() > 2 && is_index_name(header[used[0]]) && !is_attribute_name(header[used[2]]);
       first = false) {
    const std::string key = key_of(header[used[0]]);
    if (!(key.empty() && first) && !key.starts_with("unnamed") && key != "edgeid" &&
        !counts_rows(rows, used[0]))
      break;
    used.erase(used.begin());
  }
  for (const std::size_t column : {used[0], used[1]}) {
    if (is_attribute_name(header[column]) || header[column].empty() != header[used[0]].empty()) {
      throw header.at.error(
          "the header {} does not tell which two columns hold the vertices; name them with --columns A,B",
          shown(header.at.rest_of_line()));
    }
  }
  return {used[0], used[1]};
}

// The user's columns. Names among them also tell the header.
TableStart given_start(Sample rows, const ReadOptions& options) {
  if (options.columns.size() != 2 || options.columns[0] == options.columns[1]) {
    throw bad_input("--columns takes two different columns, as in --columns source,target or --columns 2,3");
  }
  const auto is_place = [](const std::string& name) {
    return all_digits(name) && whole_number(name) > 0U && whole_number(name) <= kMostColumns;
  };
  if (is_place(options.columns[0]) && is_place(options.columns[1])) {
    const Columns columns{std::stoul(options.columns[0]) - 1, std::stoul(options.columns[1]) - 1};
    const TableStart start = guess_start(rows, {columns[0], columns[1]}, options);
    return {columns, start.header, start.first};
  }
  for (std::size_t r = 0; r < std::min(rows.size(), kMostTitleRows); ++r) {
    const auto find = [&](const std::string& name) -> std::size_t {
      const auto same = [&](const std::string& cell) {
        return lowercase(as_utf8(cell)) == lowercase(trimmed(name));
      };
      return std::find_if(rows[r].cells.begin(), rows[r].cells.end(), same) - rows[r].cells.begin();
    };
    const Columns columns{find(options.columns[0]), find(options.columns[1])};
    if (std::max(columns[0], columns[1]) < rows[r].cells.size()) return {columns, r, r + 1};
  }
  throw rows[0].at.error("no header names the columns {} and {}; the first row is {}",
                         shown(options.columns[0]), shown(options.columns[1]),
                         shown(rows[0].at.rest_of_line()));
}

}  // namespace

bool is_index_name(std::string_view cell) {
  const std::string key = key_of(cell);
  return key.starts_with("unnamed") ||
         is_one_of(key, {"", "index", "level0", "idx", "id", "edge", "edgeid", "no", "nr", "row", "rowid"});
}

bool names_vertex_columns(const Row& row) { return row.cells.size() <= kMostColumns && named_columns(row); }

TableStart find_start(std::span<const Row> rows, const ReadOptions& options) {
  constexpr std::size_t kMostRows = 400;  // each title is sought in all of them
  rows = rows.first(std::min(rows.size(), kMostRows));
  const bool given = !options.columns.empty();
  const std::vector<std::size_t> used = used_columns(rows);
  TableStart start = given ? given_start(rows, options) : guess_start(rows, used, options);
  if (!start.header) return start;
  const Row& header = rows[*start.header];
  start.named = names_vertex_columns(header);
  if (!given) start.columns = columns_under(header, rows.subspan(start.first), used);
  const std::size_t shift = has_row_names(header, rows.subspan(start.first)) ? 1 : 0;
  const std::string from = role_of(header[start.columns[0] - shift]);
  const std::string to = role_of(header[start.columns[1] - shift]);
  start.matrix = (from.starts_with("row") && to.starts_with("col")) || (from == "i" && to == "j");
  if (!given && start.first + 1 < rows.size() && is_units_row(rows[start.first], start.columns))
    ++start.first;
  return start;
}

}  // namespace motley
