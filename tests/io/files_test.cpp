#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "base/hash.hpp"
#include "io/bytes/output_file.hpp"
#include "io/fuzz.hpp"
#include "io/number_file.hpp"
#include "io/write_graph.hpp"
#include "support/gathered.hpp"

namespace motley::test {
namespace {

namespace fs = std::filesystem;

const fs::path kSamples = SAMPLES;
const std::string kHouse = ": 1-2 1-3 2-3 2-5 3-4 4-5";

std::string content_of(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::vector<fs::path> samples(const fs::path& folder = kSamples) {
  std::vector<fs::path> paths(fs::directory_iterator(folder), {});
  std::sort(paths.begin(), paths.end());
  return paths;
}

class FilesOnRanks : public testing::Test {
 protected:
  void SetUp() override {
    std::string name = fs::temp_directory_path() / "motley-XXXXXX";
    if (comm.rank() == 0) name = mkdtemp(name.data());
    broadcast_items(comm, name);
    folder = name;
  }
  void TearDown() override {
    comm.barrier();
    if (comm.rank() == 0) fs::remove_all(folder);
  }

  // Colors each vertex by its position, and returns the file.
  std::string round_trip(const Input& input, const char* name) {
    std::vector<Color> colors(input.rows.count());
    const GlobalId first = input.rows.ranges.first(comm.rank());
    for (Color v = 0; v < colors.size(); ++v)
      colors[v] = !input.sides || input.sides->is_colored(first + v) ? first + v : kNoColor;
    write_coloring(comm, folder / name, input, colors);
    const Buffer<Color> back = read_coloring(comm, folder / name, input);
    EXPECT_EQ(std::vector(back.begin(), back.end()), colors);
    std::string content = content_of(folder / name);
    comm.barrier();
    return content;
  }

  Input read(const std::string& content, const ReadOptions& options = {}) {
    return read_path(comm, MemoryFile(content).path(), options);
  }

  Comm& comm = world();
  fs::path folder;
};

// The samples include a .motley file of version 1, which must open for good.
TEST_F(FilesOnRanks, EverySampleIsTheHouseWhateverItsName) {
  for (const fs::path& path : samples()) {
    const std::string graph = describe(read_path(comm, path));
    EXPECT_TRUE(graph.ends_with(kHouse)) << path << graph;
    EXPECT_EQ(describe(read_path(comm, MemoryFile(content_of(path)).stream_path())), graph) << path;
  }
  EXPECT_EQ(describe(read_path(comm, kSamples / "house-v1.motley")),
            "Ann Lee Zoë Roy, Jr. =Dee Eve" + kHouse);
}

TEST_F(FilesOnRanks, TheBinaryFormIsTheSameBytesAtAnyRankCount) {
  write_graph(comm, folder / "a", "motley", read_path(comm, kSamples / "house.csv"));
  EXPECT_EQ(content_of(folder / "a"), content_of(kSamples / "house-v1.motley"));
}

TEST_F(FilesOnRanks, WrittenGraphsReadBack) {
  for (const char* content :
       {"p edge 6 3\ne 2 4\ne 4 5\ne 2 5\n", "70 5\n9 9\n5 6\n", "z z\n\"a b\" #c\nd #c\nz d\ne e\n"}) {
    const Input input = read(content);
    const std::string graph = describe(input);
    for (const std::string name :
         {"g.mtx", "g.graph", "g.col.gz", "g.txt", "g.csv", "g.tsv", "g.motley", "g.motley.zst"}) {
      const std::string format = output_format(name);
      write_graph(comm, folder / name, format, input);
      const std::string back = describe(read_path(comm, folder / name));
      const bool labelled = format == "edges" || format == "motley";
      EXPECT_EQ(back.substr(labelled ? 0 : back.find(':')), graph.substr(labelled ? 0 : graph.find(':')))
          << name;
    }
  }
}

TEST(Files, AnyDamageToTheBinaryFormIsFound) {
  const std::string sound = content_of(kSamples / "house-v1.motley");
  for (std::size_t i = 0; i < sound.size(); ++i) {
    std::string flipped = sound;
    flipped[i] ^= 1;
    EXPECT_FALSE(try_bytes(flipped, "")) << i;
    EXPECT_FALSE(try_bytes(sound.substr(0, i), "")) << i;
  }
  EXPECT_FALSE(try_bytes(sound + 'x', ""));
}

TEST_F(FilesOnRanks, UnsoundListsAreRefusedDespiteTheirChecksum) {
  for (const Graph& graph : {Graph{{1}, {2}, {}}, Graph{{2, 1}, {0}, {0}}, Graph{{0}, {7}}}) {
    Input input{rows_of(comm, graph)};
    input.labels.ranges = input.rows.ranges;
    input.edges = comm.sum(input.rows.offsets[input.rows.count()]) / 2;
    write_graph(comm, folder / "g", "motley", input);
    EXPECT_NE(refusal([&] { read_path(comm, folder / "g"); }).find("is damaged: a"), std::string::npos);
  }
}

TEST_F(FilesOnRanks, ColoringsSpellVerticesAsTheInputDoes) {
  EXPECT_EQ(round_trip(read("3\n0: 1 #\n1: #\n2: #\n"), "c"), "0 0\n1 1\n2 2\n");
  EXPECT_EQ(round_trip(read("70 5\n5 6\n"), "c.CSV"), "vertex,color\n5,0\n6,1\n70,2\n");
  const Input names = read("from,to\n\"a, \"\"b\"\"\",=1+1\n'=1+1,@c\n-5,#d\n");
  EXPECT_EQ(round_trip(names, "c.csv"),
            "vertex,color\n\"a, \"\"b\"\"\",0\n'=1+1,1\n''=1+1,2\n'@c,3\n-5,4\n\"#d\",5\n");
  EXPECT_EQ(round_trip(names, "c"), "\"a, \"\"b\"\"\" 0\n'=1+1 1\n''=1+1 2\n@c 3\n-5 4\n\"#d\" 5\n");
  EXPECT_EQ(round_trip(read("a b\nb c\n", {Side::columns}), "c"), "a 1\nb 3\nc 5\n");
  EXPECT_EQ(round_trip(read("p edge 0 0\n"), "c"), "");
  round_trip(read_path(comm, "gen:grid:33"), "c");
  round_trip(names, "c.csv.gz");
}

TEST_F(FilesOnRanks, ColoringsOfOtherToolsAreReadOrRefusedByLine) {
  const Input input = read("70 5\n5 6\n");
  const auto outcome = [&](const std::string& content) {
    std::string colors;
    const std::string message = refusal([&] {
      for (const Color c :
           gather_all_items<Color>(comm, read_coloring(comm, MemoryFile(content).path(), input)))
        colors += std::to_string(c);
    });
    return colors.empty() ? message.substr(message.find(':')) : colors;
  };
  for (const char* content :
       {"1\n2\n9\n", "color\r\n1\r\n2\r\n\r\n9", "70 9\n5 1\n6 2\n", "# c\nv;c\n5;1\n6;2\n70;9.0\n"}) {
    EXPECT_EQ(outcome(content), "129");
  }
  EXPECT_EQ(outcome("1\n2\n"), ": the file has a color for 2 vertices, but the graph has 3");
  EXPECT_EQ(outcome("1\n2\n3\n4\n"), ":4: too many lines: the graph has 3 vertices");
  EXPECT_EQ(outcome("5 1\n70 2\n"), ": no color for 1 of the 3 vertices; the first missing is vertex '6'");
  EXPECT_EQ(outcome("5 1\n7 2\n"), ":2: the graph has no vertex '7'");
  EXPECT_EQ(outcome("5 1\n6 1\n5 2\n"), ":3: vertex '5' is listed twice");
  EXPECT_EQ(outcome("5 1\n6 -1\n"), ":2: the color '-1' is not a whole number from 0 to 4294967294");
}

TEST_F(FilesOnRanks, NumbersRoundTripWithinTheirBound) {
  const Ranges ranges = Ranges::even(7, comm.size());
  std::vector<std::uint32_t> mine(ranges.count(comm.rank()));
  std::iota(mine.begin(), mine.end(), ranges.first(comm.rank()));
  write_numbers(comm, folder / "p", mine);
  const Buffer<std::uint32_t> back = read_numbers(comm, folder / "p", ranges, 7, "part");
  EXPECT_EQ(std::vector(back.begin(), back.end()), mine);
  EXPECT_TRUE(refusal([&] {
                read_numbers(comm, folder / "p", ranges, 6, "part");
              }).ends_with(":7: part 6 is out of range 0 to 5"));
}

TEST_F(FilesOnRanks, AFailedWriteLeavesTheOlderFileAndNothingElse) {
  write_file(comm, folder / "out", comm.rank() == 0 ? "older" : "");
  const std::string message = refusal([&] {
    OutputFile file(comm, folder / "out");
    file.append("newer");
    if (comm.rank() + 1 == comm.size()) throw bad_input("stop");
    file.commit();
  });
  EXPECT_EQ(message, "stop");
  check_writable(comm, folder / "other");
  EXPECT_EQ(content_of(folder / "out"), "older");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 1);
  EXPECT_NE(refusal([&] { check_writable(comm, folder / "no" / "out"); }).find("No such file"),
            std::string::npos);
  EXPECT_NE(refusal([&] { check_writable(comm, folder); }).find("directory"), std::string::npos);
}

TEST_F(FilesOnRanks, ReplacingKeepsLinksAndPermissions) {
  if (comm.rank() == 0) {
    std::ofstream(folder / "real") << "older";
    fs::permissions(folder / "real", fs::perms::owner_read | fs::perms::owner_write);
    fs::create_symlink("real", folder / "link");
  }
  write_file(comm, folder / "link", "x");
  EXPECT_EQ(content_of(folder / "real"), std::string(comm.size(), 'x'));
  EXPECT_EQ(fs::status(folder / "real").permissions() & fs::perms::others_read, fs::perms::none);
}

void mutate(std::string& bytes, Random& random) {
  static constexpr std::string_view kWords[] = {
      "\n", "\r", " ", "0", "-", "\"", ",", "%", "#", "9", "e", "18446744073709551615", "4294967296"};
  const std::size_t at = random.below(bytes.size() + 1);
  const std::size_t length = random.below(12);
  switch (random.below(5)) {
    case 0:
      bytes.erase(at, length);
      break;
    case 1:
      bytes.resize(at);
      break;
    case 2:
      bytes.insert(at, bytes.substr(random.below(bytes.size() + 1), length));
      break;
    case 3:
      bytes.replace(at, 1, 1, static_cast<char>(random.next()));
      break;
    default:
      bytes.replace(at, length % 2, kWords[random.below(std::size(kWords))]);
  }
}

TEST(Files, MutatedSamplesAreSoundOrRefused) {
  Random random(1);
  std::vector<std::pair<std::string, std::string>> seeds{{"a 1\nb 2\nc 1\n", "coloring"},
                                                         {"v,c\n1,0\n5,1\n9,0\n", "coloring"}};
  for (const fs::path& path : samples()) seeds.emplace_back(content_of(path), read_path(solo(), path).format);
  for (const fs::path& path : samples(kSamples / "../meshes"))
    seeds.emplace_back(content_of(path), read_path(solo(), path).format);
  std::array<int, 2> outcomes{};
  for (const auto& [sound, format] : seeds) {
    for (int trial = 0; trial < 300; ++trial) {
      std::string bytes = sound;
      for (int i = 0; i <= trial % 3; ++i) mutate(bytes, random);
      ++outcomes[try_bytes(bytes, trial % 2 == 0 || format == "coloring" ? format : "") ? 1 : 0];
    }
  }
  EXPECT_GT(std::min(outcomes[0], outcomes[1]), 300);
}

}  // namespace
}  // namespace motley::test
