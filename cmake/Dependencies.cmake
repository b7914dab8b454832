# All that is missing is named at once, since on a cluster each may be another module.
set(missing)
macro(need package)
  find_package(${package} ${ARGN} QUIET)
  if(NOT ${package}_FOUND)
    list(APPEND missing ${package})
  endif()
endmacro()

need(OpenMP COMPONENTS CXX)
foreach(library fmt hwy LibArchive ZLIB EXPAT Iconv Utf8proc CLI11 nlohmann_json)
  need(${library})
endforeach()

if(MOTLEY_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  need(MPI COMPONENTS CXX)
  need(METIS)
endif()

if(missing)
  list(JOIN missing ", " missing)
  message(FATAL_ERROR "motley needs these, and did not find them: ${missing}. docs/building.md says what each is.")
endif()
