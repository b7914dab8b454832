#include "io/table/sample.hpp"

#include <algorithm>

#include "io/input/body.hpp"

namespace motley {

bool is_comment_line(std::string_view line, bool marks_start_names) {
  line = trimmed(line);
  if (line.starts_with("//") || line.starts_with("```")) return true;
  if ((!line.starts_with('#') && !line.starts_with('%')) ||
      is_cell_error(line.substr(0, line.find_first_of(",;\t"))))
    return false;
  return !marks_start_names || line.size() == 1 || is_blank(line[1]) || line[1] == line[0];
}

// Prose among the opening comments is a comment that lost its mark.
TableSample sample_table(const Source& source, char separator, bool marks_start_names) {
  // Enough to show what a column holds, in about a millisecond; of a wide table, in some tens.
  constexpr std::size_t kMostRows = 2048;
  constexpr std::size_t kMostCells = std::size_t{1} << 17;
  constexpr std::size_t kFewestRows = 4;
  TableSample sample;
  std::vector<Row>& rows = sample.rows;
  std::size_t cells = 0;
  bool in_comments = false;
  Scanner in = scan_head(source);
  for (; in.more() && rows.size() < kMostRows && (cells < kMostCells || rows.size() < kFewestRows);
       in.next_line()) {
    const std::string_view line = in.rest_of_line();
    if (is_comment_line(line, marks_start_names)) {
      const auto is_prose = [&](const Row& row) {
        const std::vector<std::string_view> words = words_of(row.line().substr(0, 1024));
        return words.size() > 3 && !is_real(words[1]) && !is_real(words[2]) && words[2][0] != '{' &&
               (separator == kBlanks || row.cells.size() == 1);
      };
      if (in_comments && rows.size() < 4 && std::all_of(rows.begin(), rows.end(), is_prose)) rows.clear();
      in_comments = rows.empty();
      if (sample.comments.size() < kMostRows) sample.comments.push_back(in);
    } else if (std::vector<std::string> fields = fields_of(line, separator, 8 * kMostCells);
               !fields.empty() || line.find('"') != std::string_view::npos) {
      cells += fields.size();
      rows.push_back({in, std::move(fields)});
    }
  }
  sample.whole = source.head_is_all() && !in.find_content("");
  return sample;
}

}  // namespace motley
