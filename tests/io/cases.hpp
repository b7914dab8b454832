// Each case is a file's content and what must come of it. Cases on ranks are split at many byte offsets.
#pragma once

#include <gtest/gtest.h>

#include "support/gathered.hpp"

namespace motley::test {

struct Case {
  std::string content;
  std::string outcome;  // the graph as describe() gives it, or part of the refusal
  ReadOptions options = {};
};

inline void expect_read(const std::vector<Case>& cases) {
  for (const Case& c : cases) {
    std::string graph;
    const std::string message =
        refusal([&] { graph = describe(read_path(world(), MemoryFile(c.content).path(), c.options)); });
    EXPECT_EQ(graph.empty() ? message : graph, c.outcome) << c.content;
  }
}

inline void expect_refused(const std::vector<Case>& cases) {
  for (const Case& c : cases) {
    const std::string message = refusal([&] { read_path(world(), MemoryFile(c.content).path(), c.options); });
    EXPECT_NE(message.find(c.outcome), std::string::npos) << c.content << "\ngave: " << message;
  }
}

// Each is read, with a warning that holds the outcome; an empty outcome means none.
inline void expect_warned(const std::vector<Case>& cases) {
  for (const Case& c : cases) {
    std::string all;
    const auto read = [&] {
      const Input input = read_path(world(), MemoryFile(c.content).path(), c.options);
      for (const std::string& text : input.warnings.texts) all += text;
    };
    EXPECT_EQ(refusal(read), "accepted") << c.content;
    broadcast_items(world(), all);
    EXPECT_TRUE(c.outcome.empty() ? all.empty() : all.find(c.outcome) != std::string::npos)
        << c.content << "\ngave: " << all;
  }
}

}  // namespace motley::test
