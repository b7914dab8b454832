// How an edge list is laid out, as told from its first rows.
#pragma once

#include <array>

#include "io/input/body.hpp"
#include "io/input/input.hpp"
#include "io/text/fields.hpp"

namespace motley {

// The counts that SNAP and KONECT put in a comment.
struct DeclaredCounts {
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
  std::uint64_t line = 0;
};

struct TableLayout {
  char separator = kBlanks;
  std::array<std::size_t, 2> columns{0, 1};  // of the two vertices
  std::string header;                        // its line, which joined files repeat
  bool numbered = false;                     // the first rows hold numbers
  bool marks_start_names = false;            // #tag is a name, not a comment
  std::size_t words = 0;                     // in each row, where all have as many and blanks separate them
  bool settled = false;                      // the user named the columns
  std::string doubtful_row;                  // the first row, if it may yet turn out to be a header
  std::uint64_t first_line = 0;
  std::optional<DeclaredCounts> declared;

  bool is_comment(std::string_view line) const;
};

// The separator of the source's rows. It may make the source join the lines of quoted cells.
char find_separator(Source& source, const ReadOptions& options);

// Leaves the scanner at the first row of edges.
TableLayout read_layout(const Source& source, Scanner& head, char separator, const ReadOptions& options);

}  // namespace motley
