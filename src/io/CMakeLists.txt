target_sources(motley_core PRIVATE
  assemble.cpp body.cpp dimacs.cpp edge_list.cpp fields.cpp grail.cpp harwell_boeing.cpp input.cpp
  labels.cpp matrix_market.cpp members.cpp metis.cpp name_table.cpp number_file.cpp output_file.cpp
  packed_layers.cpp packer.cpp plain_pairs.cpp read_coloring.cpp read_motley.cpp scanner.cpp source.cpp
  strangers.cpp stream.cpp survey.cpp table_header.cpp table_layout.cpp table_rows.cpp table_separator.cpp
  temporary.cpp text_layers.cpp unpack.cpp words.cpp write_coloring.cpp write_graph.cpp write_motley.cpp)
target_link_libraries(motley_core PRIVATE ZLIB::ZLIB)
