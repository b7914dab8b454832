#include "io/input/declared_graph.hpp"

#include "base/parallel.hpp"
#include "io/input/named_vertices.hpp"

namespace motley {

GlobalId DeclaredGraph::mention(std::uint64_t line, std::string_view id) {
  if (const std::string fault = fault_of_name(id); !fault.empty())
    throw error_at(source_.name(), line, "{}", fault);
  const GlobalId index = is_ascii(id) ? ids_.add(id) : ids_.add(composed(as_utf8(id)));
  if (index == mentions_.size()) mentions_.push_back({line, NameTable::kUnknown});
  return index;
}

void DeclaredGraph::add_vertex(std::uint64_t line, std::string_view id, std::string_view label) {
  const GlobalId index = mention(line, id);
  if (mentions_[index].place != NameTable::kUnknown)
    throw error_at(source_.name(), line, "the vertex {} is declared twice", shown(id));
  mentions_[index].place = declared_.add(as_utf8(id));
  if (labels_.size() + 1 == declared_.size() && fault_of_name(label).empty()) labels_.add(as_utf8(label));
}

void DeclaredGraph::add_edge(std::uint64_t line, std::string_view from, std::string_view to) {
  const GlobalId first = mention(line, from);
  edges_.add(first, mention(line, to));
}

Input DeclaredGraph::finish(Side side) {
  for (GlobalId index = 0; index < mentions_.size(); ++index) {
    if (mentions_[index].place == NameTable::kUnknown)
      throw error_at(source_.name(), mentions_[index].line,
                     "an edge names the vertex {}, which is not declared", shown(ids_[index]));
  }
  PairPile pairs = edges_.take();
  pairs.visit([&](auto all) {
    for_each_index(0, all.size(), [&](std::size_t i) {
      all[i].from = mentions_[all[i].from].place;
      all[i].to = mentions_[all[i].to].place;
    });
  });
  Comm& comm = source_.comm();
  const Shape shape = Shape::of_graph(comm.sum(declared_.size()), 1);
  return assemble(source_, shape, std::move(pairs), side,
                  declared_labels(comm, std::move(labels_.size() == declared_.size() ? labels_ : declared_)));
}

}  // namespace motley
