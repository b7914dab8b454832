// GraphML. The nodes of nested graphs belong to the one graph, and data is passed over.
#include "io/formats/readers.hpp"
#include "io/input/declared_graph.hpp"
#include "io/input/xml.hpp"

namespace motley {
namespace {

class GraphmlHandler final : public XmlHandler {
 public:
  GraphmlHandler(const Source& source, DeclaredGraph& graph) : source_(source), graph_(graph) {}

  void open(const XmlElement& element) override {
    const auto refuse = [&](std::string_view why) {
      return error_at(source_.name(), element.line, "{}", why);
    };
    if (++depth_ > data_depth_) return;
    if (depth_ == 1 && element.name != "graphml") throw refuse("the first element is not graphml");
    if (is_one_of(element.name, {"data", "key", "desc"})) data_depth_ = depth_;
    if (element.name == "graph" && depth_ == 2 && graphs++ > 0)
      throw refuse("the file holds a second graph; save each in a file of its own");
    if (element.name == "hyperedge")
      throw refuse("hyperedges are not read; save the hypergraph as a matrix, and use --problem columns");
    if (element.name == "locator") throw refuse("a part of the graph is in another file, which is not read");
    if (element.name == "node") graph_.add_vertex(element.line, element["id"]);
    if (element.name == "edge") graph_.add_edge(element.line, element["source"], element["target"]);
  }

  void close(std::string_view) override {
    if (depth_-- == data_depth_) data_depth_ = kOutsideData;
  }

  int graphs = 0;

 private:
  static constexpr int kOutsideData = std::numeric_limits<int>::max();

  const Source& source_;
  DeclaredGraph& graph_;
  int depth_ = 0;
  int data_depth_ = kOutsideData;
};

}  // namespace

bool is_graphml(const Source& source) { return xml_root(source.head_bytes()) == "graphml"; }

Input read_graphml(Source& source, const ReadOptions& options) {
  DeclaredGraph graph(source);
  if (Stream* const stream = source.whole_stream()) {
    GraphmlHandler handler(source, graph);
    parse_xml(*stream, source.name(), handler);
    if (handler.graphs == 0) throw error_at(source.name(), 1, "the file has no graph element");
  }
  return graph.finish(options.side);
}

}  // namespace motley
