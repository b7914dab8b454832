#include "cli/commands.hpp"

#include <array>
#include "io/read_graph.hpp"

namespace motley::cli {

void add_read_arguments(Arguments& arguments, ReadOptions& options) {
  static const std::vector<std::string_view> formats = format_names();
  static constexpr std::array<std::string_view, 2> kAnswers{"yes", "no"};
  arguments.heading("Meshes");
  arguments.one("--common", "N", "only elements that share N nodes, or all but one, are neighbors",
                [&options](const std::string& word) {
                  options.common = parse_number<std::int32_t>(word, 1);
                  options.needs_mesh = "--common";
                });
  arguments.heading("Reading (the content decides unless these do)");
  arguments.one("--format", "F", list_names(formats),
                [&options](const std::string& word) { options.format = formats[parse_name(word, formats)]; });
  arguments.text("--member", "NAME", options.member, "the file to read of a tar or zip archive");
  arguments.one("--header", "yes|no", "whether a table's first row is a header",
                [&options](const std::string& word) { options.header = parse_name(word, kAnswers) == 0; });
  arguments.many("--columns", "A,B", "an edge list's two vertex columns, by name or by number from 1",
                 [&options](const std::string& word) { options.columns.push_back(word); });
  arguments.one("--separator", "S", "between a table's columns: , ; | : tab or space",
                [&options](const std::string& word) { options.separator = parse_separator(word); });
}

}  // namespace motley::cli
