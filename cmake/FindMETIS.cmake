# METIS ships no CMake package. METIS_ROOT or CMAKE_PREFIX_PATH points at one outside the system's folders.
find_path(METIS_INCLUDE_DIR metis.h PATH_SUFFIXES metis)
find_library(METIS_LIBRARY metis)
# From 5.2 on, upstream builds GKlib apart, and libmetis does not name it.
find_library(METIS_GKLIB_LIBRARY GKlib)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(METIS REQUIRED_VARS METIS_LIBRARY METIS_INCLUDE_DIR)

if(METIS_FOUND AND NOT TARGET METIS::METIS)
  add_library(METIS::METIS UNKNOWN IMPORTED)
  set_target_properties(METIS::METIS PROPERTIES
    IMPORTED_LOCATION ${METIS_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${METIS_INCLUDE_DIR})
  if(METIS_GKLIB_LIBRARY)
    target_link_libraries(METIS::METIS INTERFACE ${METIS_GKLIB_LIBRARY} m)
  endif()
endif()
