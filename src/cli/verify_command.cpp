#include <memory>

#include "cli/commands.hpp"
#include "cli/wording.hpp"
#include "io/coloring_file.hpp"
#include "pipeline/job.hpp"
#include "problem/problem.hpp"

namespace motley::cli {
namespace {

std::string name_faults(Comm& comm, const VerifyJob& job, const VerifyOutcome& outcome) {
  const std::vector<Fault>& faults = outcome.verdict.first_faults;
  std::vector<GlobalId> ids;
  for (const Fault& fault : faults) ids.insert(ids.end(), {fault.first, fault.second});
  const std::vector<std::string> names = spell_vertices(comm, outcome.input, ids);
  std::string text;
  for (std::size_t i = 0; i < faults.size(); ++i) {
    text += i == 0 ? "" : "; ";
    text += faults[i].first == faults[i].second
                ? fmt::format("{} has no color", names[2 * i])
                : fmt::format("{} and {} {} and both have color {}", names[2 * i], names[2 * i + 1],
                              record_of(job.settings.problem).tie, faults[i].color);
  }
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
