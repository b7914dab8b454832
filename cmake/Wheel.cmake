# What pip installs. A wheel carries the libraries that a machine may lack, in motley/lib beside the program.
install(DIRECTORY ${PROJECT_BINARY_DIR}/python/ DESTINATION . FILES_MATCHING PATTERN *.py PATTERN py.typed)

# Unlike RUNPATH, the older RPATH also finds the libraries of those libraries.
foreach(target motley_python motley_program)
  target_link_options(${target} PRIVATE LINKER:--disable-new-dtags)
  set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN INSTALL_RPATH_USE_LINK_PATH ${MOTLEY_MPI})
endforeach()
install(TARGETS motley_python motley_program DESTINATION motley/lib)

# With MPI it is for this machine alone, and must share that library with mpi4py. A wheel cannot hold links, so
# each library is copied under the name that is asked for.
if(NOT MOTLEY_MPI)
  install(CODE [[
    file(GET_RUNTIME_DEPENDENCIES EXECUTABLES $<TARGET_FILE:motley_program> RESOLVED_DEPENDENCIES_VAR libraries
      PRE_EXCLUDE_REGEXES "^ld-" "^lib(c|m|dl|rt|pthread|gcc_s|stdc\\+\\+|z)\\.so")
    foreach(library ${libraries})
      get_filename_component(name ${library} NAME)
      file(REAL_PATH ${library} library)
      file(INSTALL ${library} DESTINATION ${CMAKE_INSTALL_PREFIX}/motley/lib RENAME ${name})
    endforeach()
  ]])
endif()
