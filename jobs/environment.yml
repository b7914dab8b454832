# What motley needs, for conda, mamba or micromamba. jobs/conda.sh leaves out the lines that end in "# MPI" where
# the site has its own.
name: motley
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cxx-compiler
  - c-compiler
  - cmake
  - make
  - cli11
  - expat
  - fmt
  - libarchive
  - libhwy
  - libiconv
  - libutf8proc
  - metis
  - nlohmann_json
  - zlib
  - openmpi  # MPI
