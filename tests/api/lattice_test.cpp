// The default call takes a large lattice for a stencil on the word of a sample, and only the check reads all
// lists.
#include "api/arrays.hpp"
#include "support/pipeline.hpp"

namespace motley::test {
namespace {

bool says(const Result& result, std::string_view words) {
  return result.plan().find(words) != std::string::npos;
}

const Graph& lattice() {
  static const Graph graph = grid(40, 41, 100);
  return graph;
}

TEST(Lattice, EveryFormGetsTheFormulasColors) {
  const std::vector<Color> expected = first_fit(lattice());
  for (const Result& result : {color_rows(lattice(), {.threads = 1, .trusted = true}),
                               color_rows(lattice(), {.threads = 3, .deterministic = true}),
                               color_rows<std::int64_t>(shuffled_lists(with_diagonal(lattice())),
                                                        {.threads = 2, .index_base = 1})}) {
    EXPECT_TRUE(result.plan().starts_with("stencil") && !says(result, "again")) << result.plan();
    EXPECT_EQ(colors_of(result), expected);
  }
}

TEST(Lattice, AWrongGuessIsColoredAgainEvenInATrustedCall) {
  const Graph graph = with_crossed_edges(lattice(), 30213);
  for (const bool trusted : {false, true}) {
    const Result result = color_rows(trusted ? graph : shuffled_lists(with_diagonal(graph)),
                                     {.threads = 3, .trusted = trusted});
    EXPECT_TRUE(says(result, "colored again") && result.plan().starts_with("in-order")) << result.plan();
    EXPECT_EQ(result.report().valid, !trusted);
    EXPECT_EQ(colors_of(result), first_fit(graph));
  }
}

TEST(Lattice, ABadIdInAnUnreadListIsRefused) {
  Graph rows = lattice();
  for (const Vertex bad : {static_cast<Vertex>(rows.size()), 1U << 30}) {
    rows[8213][1] = bad;
    expect_refusal([&] { color_rows(rows, {.threads = 2}); }, fmt::format("row 8213 has the target {}", bad));
  }
}

}  // namespace
}  // namespace motley::test
