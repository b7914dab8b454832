#include <fmt/ranges.h>
#include <memory>

#include "cli/commands.hpp"
#include "cli/wording.hpp"
#include "io/coloring_file.hpp"
#include "pipeline/job.hpp"
#include "problem/problem.hpp"

namespace motley::cli {
namespace {

std::string name_fault(Comm& comm, const ProblemRecord& problem, const Input& input, const Fault& fault) {
  if (fault.length > 0) {
    const bool cycle = problem.rivalry == Rivalry::cycles;
    std::vector<std::string> walk =
        spell_vertices(comm, input, std::span(fault.walk).first(std::min(fault.length, fault.walk.size())));
    if (fault.length > walk.size()) walk.push_back(fmt::format("({} more)", fault.length - walk.size()));
    if (cycle) walk.push_back(walk.front());
    return fmt::format("the {} {} has only two colors", cycle ? "cycle" : "path", fmt::join(walk, " - "));
  }
  const std::vector<std::string> names = spell_vertices(comm, input, std::array{fault.first, fault.second});
  if (input.sides && problem.side == Side::both) {
    const int column = input.sides->is_colored(fault.first) ? 0 : 1;
    return fmt::format("the entry in row {} and column {} stands alone in no product", names[1 - column],
                       names[column]);
  }
  if (fault.first == fault.second) return fmt::format("{} has no color", names[0]);
  return fmt::format("{} and {} {} and both have color {}", names[0], names[1], problem.tie, fault.color);
}

std::string name_faults(Comm& comm, const VerifyJob& job, const VerifyOutcome& outcome) {
  std::string text;
  for (const Fault& fault : outcome.verdict.first_faults)
    text.append(text.empty() ? "" : "; ") +=
        name_fault(comm, record_of(problem_on(outcome.input, job.settings.problem)), outcome.input, fault);
  return text;
}

void check(Session& session, const VerifyJob& job) {
  if (job.graph == "-" && job.coloring == "-")
    throw bad_input("standard input can hold the graph or the coloring, not both");
  session.use_threads(job.settings.threads);
  const VerifyOutcome outcome = run(session.comm, job, session.progress);
  if (const std::uint64_t faults = outcome.verdict.faults; faults > 0) {
    throw Error(Failure::invalid_coloring,
                fmt::format("{} is invalid, with {}: {}{}", job.coloring, counted(faults, "conflict"),
                            name_faults(session.comm, job, outcome),
                            faults > outcome.verdict.first_faults.size() ? "; ..." : ""));
  }
  session.print(describe_input(job.graph, outcome.input) +
                fmt::format("{} is valid, with {}\n", job.coloring, counted(outcome.colors, "color")));
}

}  // namespace

Action verify_command(Arguments& arguments) {
  const auto job = std::make_shared<VerifyJob>();
  arguments.text("GRAPH", "", job->graph, kGraphHelp);
  arguments.text("COLORING", "", job->coloring, "as `motley color -o` writes it, or one color on each line");
  arguments.options(job->settings, {"problem", "threads"});
  add_read_arguments(arguments, job->read);
  arguments.examples(
      "  motley verify mesh.graph mesh.colors\n  motley verify jacobian.mtx groups.csv --problem columns");
  return [job](Session& session) { check(session, *job); };
}

}  // namespace motley::cli
