#include "io/bytes/members.hpp"

#include <algorithm>
#include <filesystem>

#include "base/error.hpp"
#include "io/bytes/output_file.hpp"
#include "io/text/words.hpp"

namespace motley {

int member_score(const std::string& path) {
  const std::filesystem::path parts(lowercase(path));
  const std::string file = parts.filename();
  const std::string stem = parts.stem();
  const std::string folder = parts.parent_path().filename();
  const std::string extension = format_extension(file);
  const auto has = [&](std::string_view word) { return file.find(word) != std::string::npos; };

  if (file.starts_with("out.")) return kSureMember;  // KONECT
  if (file.starts_with('.') || path.starts_with("__MACOSX") || file.starts_with("meta.") ||
      file.starts_with("ent.") || has("readme") || has("license") || has("licence") || has("citing") ||
      is_one_of(extension,
                {"html", "htm", "md", "pdf", "json", "xml", "rels", "png", "jpg", "mat", "py", "sh"})) {
    return 0;
  }
  const bool matrix = is_one_of(extension, {"mtx", "rb"});
  if (matrix && stem == folder)
    return kSureMember;  // SuiteSparse, which puts NAME_b.mtx and the like beside it
  if (matrix && (stem.starts_with(folder + '_') || stem.ends_with("_b") || stem.ends_with("_coord")))
    return 1;
  if (matrix || is_one_of(extension, {"graph", "metis",    "col",     "b",      "clq", "gr",  "gra",
                                      "edges", "edgelist", "el",      "motley", "rsa", "rua", "psa",
                                      "pua",   "hb",       "graphml", "gml",    "net", "npz", "adjlist"}))
    return 4;
  if (has("edge") || has("link")) return 3;
  return has("target") || has("feat") || has("label") || has("node") || has("group") ? 1 : 2;
}

bool is_member(const std::string& path, const std::string& wanted) {
  return path == wanted || path.ends_with(std::string(1, '/') + wanted);
}

std::string list_members(const std::vector<std::string>& paths) {
  constexpr std::size_t kShown = 8;  // names that fit a message
  std::string list = paths.empty() ? "no file" : "";
  for (std::size_t i = 0; i < std::min(paths.size(), kShown); ++i)
    list.append(i > 0 ? ", " : "") += shown(paths[i]);
  return paths.size() > kShown ? list + ", ..." : list;
}

std::string best_member(const std::string& archive, const std::vector<std::string>& paths) {
  if (std::count(paths.begin(), paths.end(), "[Content_Types].xml") > 0) {
    throw bad_input("{}: this is an Excel or Office document; save the sheet of edges as CSV", archive);
  }
  int best = 1;
  for (const std::string& path : paths) best = std::max(best, member_score(path));
  std::vector<std::string> likely;
  std::copy_if(paths.begin(), paths.end(), std::back_inserter(likely),
               [&](auto& path) { return member_score(path) == best; });
  if (likely.size() == 1) return likely[0];
  if (likely.empty())
    throw bad_input("{}: the archive holds no graph: it has {}", archive, list_members(paths));
  throw bad_input("{}: the archive holds several graphs ({}); choose one with --member NAME", archive,
                  list_members(likely));
}

}  // namespace motley
