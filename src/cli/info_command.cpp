#include <memory>

#include "cli/commands.hpp"
#include "cli/wording.hpp"
#include "io/survey.hpp"
#include "pipeline/job.hpp"

namespace motley::cli {
namespace {

std::string describe_degrees(const Degrees& degrees, std::uint64_t entries, std::uint64_t count) {
  if (count == 0) return "none";
  return fmt::format("{} to {}, mean {:.2f}", with_commas(degrees.least), with_commas(degrees.most),
                     static_cast<double>(entries) / static_cast<double>(count));
}

std::string describe_labels(const Input& input, const Survey& found) {
  if (input.vertices() == 0) return "none";
  const char* const text =
      input.labels.kind == Labels::Kind::names ? "names, from {} to {}" : "numbers, from {} to {}";
  return fmt::format(fmt::runtime(text), found.first_label, found.last_label);
}

void show(Session& session, const std::string& graph, const ReadOptions& options, Problem problem) {
  const Input input = read_for(session.comm, graph, options, problem, session.progress);
  const Survey found = survey(session.comm, input);
  std::string text = describe_input(graph, input);
  const auto add = [&](std::string_view key, const std::string& value) {
    text += fmt::format("{:<16}{}\n", key, value);
  };
  add("format", input.format);
  if (!input.header.empty()) add("header", input.header);
  if (input.mesh && input.sides) {
    const bool of_nodes = input.mesh->of_nodes;
    add("element sizes",
        describe_degrees(of_nodes ? found.others : found.colored, input.edges, input.mesh->elements));
    add("at a node",
        describe_degrees(of_nodes ? found.colored : found.others, input.edges, input.mesh->nodes));
  } else if (input.sides) {
    const bool columns = input.side != Side::rows;
    add(columns ? "column lengths" : "row lengths",
        describe_degrees(found.colored, input.edges, input.vertices()));
    add(columns ? "row lengths" : "column lengths",
        describe_degrees(found.others, input.edges, input.sides->others()));
  } else {
    add("vertices", with_commas(input.vertices()));
    add("edges", with_commas(input.edges));
    add("labels", describe_labels(input, found));
    add("degrees", describe_degrees(found.colored, 2 * input.edges, input.vertices()));
    add("isolated", with_commas(found.colored.zeros));
  }
  add("dropped",
      fmt::format("{}, {}", counted(input.self_loops, "self loop"), counted(input.repeated_edges, "repeat")));
  session.print(text);
}

}  // namespace

Action info_command(Arguments& arguments) {
  const auto graph = std::make_shared<std::string>();
  const auto options = std::make_shared<ReadOptions>();
  const auto settings = std::make_shared<Settings>();
  arguments.text("GRAPH", "", *graph, kGraphHelp);
  arguments.options(*settings, {"problem", "threads"});
  add_read_arguments(arguments, *options);
  arguments.examples("  motley info download.tar.gz\n  motley info jacobian.mtx --problem columns");
  return [=](Session& session) {
    session.use_threads(settings->threads);
    show(session, *graph, *options, settings->problem);
  };
}

}  // namespace motley::cli
