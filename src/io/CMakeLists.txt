target_sources(motley_core PRIVATE
  assemble.cpp body.cpp dimacs.cpp fields.cpp grail.cpp input.cpp labels.cpp matrix_market.cpp metis.cpp
  name_table.cpp number_file.cpp output_file.cpp packer.cpp read_coloring.cpp scanner.cpp source.cpp
  stream.cpp temporary.cpp unpack.cpp words.cpp write_coloring.cpp)
